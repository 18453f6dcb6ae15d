package dlsm

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/dlsm/dlsm/internal/tabular"
)

// WithCovariates returns a copy with node covariates for the zero-inflation
// probit, in place of any it had. The table has the column node, perhaps time,
// and a numeric column for each covariate; the model adds the intercept. Every
// node needs a row, at every time if there is a time column. Rows of other
// nodes and times are ignored.
func (n *Network) WithCovariates(f Frame) (*Network, error) {
	return n.attach("covariates", f, (*Network).setCovariates)
}

// WithExposure returns a copy in which each expected count is multiplied by a
// known positive number, such as the votes held that year. The table has the
// column exposure, with time, or source and target, or all three. It must cover
// every count that is not missing. Rows of other nodes and times are ignored.
func (n *Network) WithExposure(f Frame) (*Network, error) {
	return n.attach("exposure", f, (*Network).setExposure)
}

// WithPresence returns a copy in which a node's counts are missing, not zero,
// while it is away. The table has the column node, and either first and last
// (the periods of a stay, inclusive; empty for no limit) or time (one period).
// A node may have several rows, and one with none is always present.
func (n *Network) WithPresence(f Frame) (*Network, error) {
	return n.attach("presence", f, (*Network).setPresence)
}

// A sideTable is a table about the nodes, times or pairs of a network.
type sideTable struct {
	inputSheet
	typed        bool // as in inputSource
	nodes, times map[string]int
}

func (n *Network) attach(what string, f Frame, set func(*Network, sideTable) error) (*Network, error) {
	source := frameSource(f, "")
	source.name = what
	grid, err := source.open()
	if err != nil {
		return nil, source.blame(err)
	}
	s, err := plainSheet(grid)
	if err != nil {
		return nil, source.blame(err)
	}
	out := *n
	if err := set(&out, sideTable{s, source.typed, labelPositions(n.nodes), labelPositions(n.times)}); err != nil {
		return nil, source.blame(err)
	}
	return &out, nil
}

func labelPositions(labels []string) map[string]int {
	positions := make(map[string]int, len(labels))
	for k, label := range labels {
		positions[label] = k
	}
	return positions
}

// column returns the column named role, or else the first with a usual name for it, or -1.
func (s sideTable) column(role string) int {
	if k := slices.IndexFunc(s.names, func(name string) bool { return tabular.Key(name) == role }); k >= 0 {
		return k
	}
	return append(s.usual(role), -1)[0]
}

func (s sideTable) lacks(columns string) error {
	return fmt.Errorf("the columns are %s, and there must be %s: rename or add them", abridge(s.names), columns)
}

// node returns the position in the network of a cell's node.
func (s sideTable) node(row, column int) (int, bool) {
	if i, ok := s.nodes[s.At(row, column)]; ok {
		return i, true
	}
	i, ok := s.nodes[nodeName(s.At(row, column))]
	return i, ok
}

// time returns the position in the network of a cell's time, and remembers that spelling.
func (s sideTable) time(row, column int) (t int, ok bool) {
	cell := s.At(row, column)
	if t, ok = s.times[cell]; !ok {
		if t, ok = s.times[canonicalTime(cell)]; !ok {
			t = -1
		}
		s.times[cell] = t
	}
	return t, t >= 0
}

// canonicalTime spells a time as a network does, so that 2004.000000 finds 2004.
func canonicalTime(cell string) string {
	if cell != "" {
		if line, err := (tabular.Calendar{}).Timeline([]string{cell}); err == nil {
			return line.Labels[0]
		}
	}
	return cell
}

// span returns the times that a row applies to: its own, none, or all if there is no time column.
func (s sideTable) span(row, column, times int) (from, to int) {
	if column < 0 {
		return 0, times
	}
	if t, ok := s.time(row, column); ok {
		return t, t + 1
	}
	return 0, 0
}

// numbers returns a reader of one column. Side tables take no options, so a
// lone point is a decimal mark and a lone comma is an error.
func (s sideTable) numbers(column int) func(row int) (float64, error) {
	mark := tabular.DecimalMark("").Infer(s.values(column))
	return func(row int) (float64, error) {
		cell := s.At(row, column)
		x, err := mark.Parse(cell)
		if err != nil && mark == "" && tabular.IsNumber(cell) {
			if x, err = strconv.ParseFloat(cell, 64); err != nil {
				err = errors.New("is ambiguous: write it with a decimal point and no thousands separator")
			}
		}
		if errors.Is(err, tabular.ErrNotNumber) {
			err = errors.New("is not a number: correct it, code a category as 0 and 1, or leave the column out")
		}
		if err != nil {
			return 0, s.badCell(row, column, s.label(column), err)
		}
		return x, nil
	}
}

func (s sideTable) spellingAdvice() string {
	if s.typed {
		return "add it, spelled as in the network; for names like NA and 007, " + keepTextAdvice
	}
	return "add it, spelled as in the network"
}

func (n *Network) setCovariates(s sideTable) error {
	node, time := s.column("node"), s.column("time")
	var columns []int
	n.covariateNames = nil
	for k, name := range s.names {
		if k != node && k != time && name != "" {
			columns, n.covariateNames = append(columns, k), append(n.covariateNames, strings.Clone(name))
		}
	}
	if node < 0 || columns == nil {
		return s.lacks("node, perhaps time, and a numeric column for each covariate")
	}
	if err := checkLabels("covariate", n.covariateNames); err != nil {
		return err
	}
	if size := len(n.times) * len(n.nodes) * len(columns); size > maxMatrixEntries {
		return fmt.Errorf("%d covariates would need %s of memory: keep fewer columns", len(columns), tabular.Bytes(8*float64(size)))
	}
	n.covariates = slices.Repeat([]float64{math.NaN()}, len(n.times)*len(n.nodes)*len(columns))
	for l, column := range columns {
		if err := n.fillCovariate(s, l, node, time, s.numbers(column)); err != nil {
			return err
		}
	}
	return nil
}

func (n *Network) fillCovariate(s sideTable, l, node, time int, read func(row int) (float64, error)) error {
	name, stride := n.covariateNames[l], len(n.covariateNames)
	for row := range s.rows() {
		i, known := s.node(row, node)
		for t, end := s.span(row, time, len(n.times)); known && t < end; t++ {
			x, err := read(row)
			if err != nil {
				return err
			}
			slot := &n.covariates[(t*len(n.nodes)+i)*stride+l]
			if !math.IsNaN(*slot) {
				return fmt.Errorf("%s repeats node %q: keep one row for each node, or for each node and time", s.Place(row), n.nodes[i])
			}
			*slot = x
		}
	}
	constant := true
	for k := range len(n.times) * len(n.nodes) {
		x := n.covariates[k*stride+l]
		if math.IsNaN(x) {
			return fmt.Errorf("node %q has no %s at time %s: %s", n.nodes[k%len(n.nodes)], name, n.times[k/len(n.nodes)], s.spellingAdvice())
		}
		constant = constant && x == n.covariates[l]
	}
	if constant {
		return fmt.Errorf("%s is %v throughout, and the model already has an intercept: leave the column out", name, n.covariates[l])
	}
	return nil
}

func (n *Network) setExposure(s sideTable) error {
	value, time, source, target := s.column("exposure"), s.column("time"), s.column("source"), s.column("target")
	if value < 0 || (source < 0) != (target < 0) || time < 0 && source < 0 {
		return s.lacks("exposure, with time, or source and target, or all three")
	}
	n.exposure = slices.Repeat([]float64{math.NaN()}, len(n.counts))
	read := s.numbers(value)
	for row := range s.rows() {
		first, count := 0, n.pairsPerTime() // the pairs that the row applies to
		if source >= 0 {
			i, knownSource := s.node(row, source)
			j, knownTarget := s.node(row, target)
			if !knownSource || !knownTarget || i == j {
				continue
			}
			first, count = n.cell(0, i, j), 1
		}
		for t, end := s.span(row, time, len(n.times)); t < end; t++ {
			x, err := read(row)
			if err != nil {
				return err
			}
			if err := n.fillExposure(t*n.pairsPerTime()+first, count, x); err != nil {
				return s.badCell(row, value, "exposure", err)
			}
		}
	}
	return n.completeExposure(s)
}

func (n *Network) fillExposure(first, count int, x float64) error {
	for c := first; c < first+count; c++ {
		switch {
		case x == 0 && math.IsNaN(n.counts[c]):
		case x <= 0:
			return errors.New("is not positive: where nothing could be counted, leave the count empty instead")
		case !math.IsNaN(n.exposure[c]) && n.exposure[c] != x:
			return fmt.Errorf("contradicts the %v of an earlier row: give each time or pair one exposure", n.exposure[c])
		default:
			n.exposure[c] = x
		}
	}
	return nil
}

// completeExposure checks that every observed count has an exposure. A missing
// count without one gets 1, and so is predicted per unit of exposure.
func (n *Network) completeExposure(s sideTable) (err error) {
	unit := 0
	n.eachCell(func(c, t, i, j int) {
		if !math.IsNaN(n.exposure[c]) || err != nil {
			return
		}
		if n.exposure[c], unit = 1, unit+1; !math.IsNaN(n.counts[c]) {
			err = fmt.Errorf("there is none for %q and %q at time %s: %s", n.nodes[i], n.nodes[j], n.times[t], s.spellingAdvice())
		}
	})
	if unit > 0 {
		n.notes = append(slices.Clone(n.notes), fmt.Sprintf("gave an exposure of 1 to %s without one", quantity(unit, "missing count")))
	}
	return err
}

func (n *Network) setPresence(s sideTable) (err error) {
	present, err := n.readStays(s)
	if err != nil {
		return err
	}
	away := func(t, i int) bool { return present[i] != nil && !present[i][t] }
	counts, hidden := slices.Clone(n.counts), 0
	n.eachCell(func(c, t, i, j int) {
		if !away(t, i) && !away(t, j) {
			return
		}
		if counts[c] > 0 && err == nil {
			if away(t, j) {
				i, j = j, i
			}
			err = fmt.Errorf("%q is away at time %s, yet has a count of %.0f with %q: extend its stay, or remove that edge", n.nodes[i], n.times[t], counts[c], n.nodes[j])
		}
		counts[c], hidden = math.NaN(), hidden+1
	})
	n.counts, n.notes = counts, append(slices.Clone(n.notes), quantity(hidden, "count")+" missing while a node is away")
	return err
}

// readStays returns when each node is present, or nil for a node with no rows.
func (n *Network) readStays(s sideTable) ([][]bool, error) {
	node, first, last := s.column("node"), s.column("first"), s.column("last")
	if first < 0 && last < 0 {
		first, last = s.column("time"), s.column("time")
	}
	if node < 0 || first < 0 && last < 0 {
		return nil, s.lacks("node, with first and last, or with time")
	}
	present := make([][]bool, len(n.nodes))
	for row := range s.rows() {
		i, known := s.node(row, node)
		if !known {
			return nil, s.badCell(row, node, "node", errors.New("is not in the network: correct its spelling, or delete the row"))
		}
		from, errFirst := n.stayLimit(s, row, first, 0)
		to, errLast := n.stayLimit(s, row, last, len(n.times)-1)
		if err := cmp.Or(errFirst, errLast); err != nil {
			return nil, err
		}
		if from > to && from < len(n.times) && to >= 0 {
			return nil, fmt.Errorf("%s: the stay ends before it starts: swap first and last", s.Place(row))
		}
		if present[i] == nil {
			present[i] = make([]bool, len(n.times))
		}
		for t := max(from, 0); t <= min(to, len(n.times)-1); t++ {
			present[i][t] = true
		}
	}
	return present, nil
}

// stayLimit returns the period of a cell: unlimited if it is empty, and just
// outside the network's periods if it is a like time before or after them.
func (n *Network) stayLimit(s sideTable, row, column, unlimited int) (int, error) {
	if column < 0 || tabular.IsMissing(s.At(row, column)) {
		return unlimited, nil
	}
	if t, ok := s.time(row, column); ok {
		return t, nil
	}
	line, err := tabular.Calendar{}.Timeline([]string{n.times[0], n.times[len(n.times)-1], s.At(row, column)})
	switch {
	case err == nil && line.Index[2] < line.Index[0]:
		return -1, nil
	case err == nil && line.Index[2] > line.Index[1]:
		return len(n.times), nil
	}
	return 0, s.badCell(row, column, "time", fmt.Errorf("is not a period of the network: use one of %s", abridge(n.times)))
}

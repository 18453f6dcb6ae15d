package dlsm

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/tabular"
)

// A Network holds a count for every pair of nodes at every time. It is
// undirected, has no self-loops, and never changes: methods return a copy.
type Network struct {
	nodes, times   []string
	counts         []float64 // indexed by cell; NaN is missing
	exposure       []float64 // indexed by cell, or nil
	covariateNames []string  // without the intercept, which the model adds
	covariates     []float64 // [(t*N+i)*len(covariateNames)+l]
	simulated      bool
	notes          []string // what reading dropped, merged or assumed
}

// The limits of a network. An entry is one element of one adjacency matrix.
const (
	maxNodes         = 10_000
	maxTimes         = 5_000
	maxMatrixEntries = 250_000_000
	bytesPerEntry    = 16 // in one chain of the sampler
	maxCount         = 1e12
)

// checkSize refuses a network that is too small or too large to fit.
func checkSize(nodes, times int) error {
	if nodes < 2 || times < 1 {
		return fmt.Errorf("a network needs at least 2 nodes and 1 period, and this has %d and %d", nodes, times)
	}
	entries := float64(nodes) * float64(nodes) * float64(times)
	if nodes <= maxNodes && times <= maxTimes && entries <= maxMatrixEntries {
		return nil
	}
	return fmt.Errorf("%d nodes over %d periods would need about %s of memory for each chain, "+
		"and the limits are %d nodes, %d periods and %d million for nodes² × periods",
		nodes, times, tabular.Bytes(entries*bytesPerEntry), maxNodes, maxTimes, maxMatrixEntries/1_000_000)
}

// emptyNetwork returns a network whose counts are all zero.
func emptyNetwork(nodes, times []string) (*Network, error) {
	if err := checkSize(len(nodes), len(times)); err != nil {
		return nil, err
	}
	if err := errors.Join(checkLabels("node", nodes), checkLabels("time", times)); err != nil {
		return nil, err
	}
	n := &Network{nodes: slices.Clone(nodes), times: slices.Clone(times)}
	n.counts = make([]float64, len(times)*n.pairsPerTime())
	return n, nil
}

func checkLabels(kind string, labels []string) error {
	seen := make(map[string]bool, len(labels))
	for k, label := range labels {
		if label == "" {
			return fmt.Errorf("%s %d has no name: give each its own", kind, k+1)
		}
		if seen[label] {
			return fmt.Errorf("%s %q is named twice: give each its own name", kind, label)
		}
		seen[label] = true
	}
	return nil
}

// checkCount accepts a whole number from 0 to maxCount, or NaN for missing.
func checkCount(y float64) error {
	switch {
	case y < 0:
		return errors.New("is negative: a count is 0 or more, or empty when it is missing")
	case y > maxCount:
		return fmt.Errorf("is above the limit of %g: count in larger units", float64(maxCount))
	case y > math.Floor(y):
		return errors.New("is not a whole number: the model is for counts, so round it or use another column")
	}
	return nil
}

// FromMatrices makes a network from one symmetric matrix for each time, with
// nodes and times in the order given. NaN is a missing count, and the diagonal
// is ignored. Nil nodes or times are numbered from 1.
func FromMatrices(nodes, times []string, counts ...mat.Matrix) (*Network, error) {
	if len(counts) == 0 || slices.Contains(counts, nil) {
		return nil, errors.New("no matrix of counts: give one for each time")
	}
	if nodes == nil {
		rows, _ := counts[0].Dims()
		nodes = numberedLabels(rows)
	}
	if times == nil {
		times = numberedLabels(len(counts))
	}
	if len(times) != len(counts) {
		return nil, fmt.Errorf("%d times but %d matrices: give one matrix for each time", len(times), len(counts))
	}
	n, err := emptyNetwork(nodes, times)
	if err != nil {
		return nil, err
	}
	loops := 0
	for t, m := range counts {
		if err := n.copyMatrix(t, m); err != nil {
			return nil, fmt.Errorf("the matrix of time %s: %w", times[t], err)
		}
		for i := range nodes {
			if m.At(i, i) > 0 {
				loops++
			}
		}
	}
	n.noteLoops(loops)
	return n, nil
}

func (n *Network) copyMatrix(t int, m mat.Matrix) error {
	if rows, columns := m.Dims(); rows != len(n.nodes) || columns != rows {
		return fmt.Errorf("it is %d×%d, and must have a row and a column for each of the %d nodes", rows, columns, len(n.nodes))
	}
	for i, a := range n.nodes {
		for j := i + 1; j < len(n.nodes); j++ {
			y, b := m.At(i, j), n.nodes[j]
			if err := checkCount(y); err != nil {
				return fmt.Errorf("the count %v of %q and %q %w", y, a, b, err)
			}
			if back := m.At(j, i); !sameValue(y, back) {
				return fmt.Errorf("%q to %q is %v but the reverse is %v: the model is undirected, so make it symmetric, "+
					"for example by adding its transpose", a, b, y, back)
			}
			n.counts[n.cell(t, i, j)] = y
		}
	}
	return nil
}

func numberedLabels(count int) []string {
	labels := make([]string, count)
	for k := range labels {
		labels[k] = strconv.Itoa(k + 1)
	}
	return labels
}

// sameValue is equality under which missing equals missing.
func sameValue(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

// Nodes returns the names of the nodes, in the order of every result.
func (n *Network) Nodes() []string { return slices.Clone(n.nodes) }

// Times returns the labels of the periods, earliest first.
func (n *Network) Times() []string { return slices.Clone(n.times) }

// Count returns the count between nodes i and j at time t, all numbered from
// 0. It is NaN when missing, and 0 when i equals j.
func (n *Network) Count(t, i, j int) float64 {
	if i == j {
		return 0
	}
	return n.counts[n.cell(t, i, j)]
}

// Simulated reports whether the counts were simulated rather than observed.
func (n *Network) Simulated() bool { return n.simulated }

// Edges lists every pair at every time, zeros included, in the columns time,
// source, target and count, and exposure if there is one. A simulated network
// adds the column simulated, so that it keeps its label when read back.
func (n *Network) Edges() *Table {
	columns := []string{"time", "source", "target", "count"}
	if n.exposure != nil {
		columns = append(columns, "exposure")
	}
	if n.simulated {
		columns = append(columns, "simulated")
	}
	table := NewTable(columns...)
	row := make([]Cell, 0, len(columns))
	n.eachCell(func(c, t, i, j int) {
		row = append(row[:0], Text(n.times[t]), Text(n.nodes[i]), Text(n.nodes[j]), Number(n.counts[c]))
		if n.exposure != nil {
			row = append(row, Number(n.exposure[c]))
		}
		if n.simulated {
			row = append(row, Text("true"))
		}
		table.Add(row...)
	})
	if n.simulated {
		table.Caption = "Simulated data"
	}
	return table
}

// HoldOut returns a copy in which a random share of the observed counts is
// missing, to be predicted by a fit that has not seen them.
func (n *Network) HoldOut(share float64, seed uint64) (*Network, error) {
	var observed []int
	for c, y := range n.counts {
		if !math.IsNaN(y) {
			observed = append(observed, c)
		}
	}
	hidden := math.Round(share * float64(len(observed)))
	if math.IsNaN(hidden) || hidden < 1 || hidden >= float64(len(observed)) {
		return nil, fmt.Errorf("a share of %v of %d counts holds out none or all: choose one between 0 and 1, such as 0.1", share, len(observed))
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(observed), func(a, b int) {
		observed[a], observed[b] = observed[b], observed[a]
	})
	out := n.copyWithNote(fmt.Sprintf("held out %s at random", quantity(int(hidden), "count")))
	for _, c := range observed[:int(hidden)] {
		out.counts[c] = math.NaN()
	}
	return out, nil
}

// Until returns the periods up to and including time.
func (n *Network) Until(time string) (*Network, error) {
	t, err := n.timeIndex(time)
	if err != nil {
		return nil, err
	}
	out, cells := *n, (t+1)*n.pairsPerTime()
	out.times, out.counts = n.times[:t+1], n.counts[:cells]
	out.covariates = n.covariates[:(t+1)*len(n.nodes)*len(n.covariateNames)]
	if n.exposure != nil {
		out.exposure = n.exposure[:cells]
	}
	return &out, nil
}

func (n *Network) pairsPerTime() int { return len(n.nodes) * (len(n.nodes) - 1) / 2 }

// cell locates a pair of distinct nodes: by time, then i < j row by row.
func (n *Network) cell(t, i, j int) int {
	if i > j {
		i, j = j, i
	}
	return t*n.pairsPerTime() + i*(2*len(n.nodes)-i-1)/2 + j - i - 1
}

// eachCell visits the cells in order.
func (n *Network) eachCell(visit func(c, t, i, j int)) {
	c := 0
	for t := range n.times {
		for i := range n.nodes {
			for j := i + 1; j < len(n.nodes); j++ {
				visit(c, t, i, j)
				c++
			}
		}
	}
}

func (n *Network) timeIndex(name string) (int, error) { return findLabel("time", n.times, name) }

func findLabel(kind string, labels []string, name string) (int, error) {
	if k := slices.Index(labels, name); k >= 0 {
		return k, nil
	}
	return 0, fmt.Errorf("the network has no %s %q: its %ss are %s", kind, name, kind, abridge(labels))
}

// withCounts returns the same nodes, times, exposure and covariates with other counts.
func (n *Network) withCounts(counts []float64) *Network {
	out := *n
	out.counts, out.notes = counts, nil
	return &out
}

// copyWithNote returns a copy whose counts may be changed.
func (n *Network) copyWithNote(note string) *Network {
	out := n.withCounts(slices.Clone(n.counts))
	out.notes = append(slices.Clone(n.notes), note)
	return out
}

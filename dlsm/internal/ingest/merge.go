package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"example.com/dlsm/dlsm/internal/netdata"
	"example.com/dlsm/dlsm/internal/tabular"
)

// network sorts the nodes and times, and merges the rows of each pair and period.
func (l *edgeListing) network() (*netdata.Network, error) {
	if len(l.nodes.labels) == 0 {
		return nil, errors.New("there is a header but no edges: add a row for each")
	}
	line, err := l.timeline()
	if err != nil {
		return nil, err
	}
	if err := l.checkNames(); err != nil {
		return nil, err
	}
	n, err := netdata.Empty(slices.SortedFunc(slices.Values(l.nodes.labels), tabular.Compare), line.Labels)
	if err != nil {
		return nil, err
	}
	rank := make([]int, len(n.Nodes))
	for i, name := range n.Nodes {
		rank[l.nodes.ids[name]] = i
	}
	cell := func(e listedEdge) int { return n.Cell(line.Index[e.time], rank[e.source], rank[e.target]) }
	slices.SortFunc(l.edges, func(a, b listedEdge) int {
		return cmp.Or(cmp.Compare(cell(a), cell(b)), cmp.Compare(a.time, b.time), cmp.Compare(a.origin.row, b.origin.row))
	})
	if err := l.merge(n, cell); err != nil {
		return nil, err
	}
	n.Simulated, n.Notes = l.simulated, slices.Concat(l.notes, line.Notes)
	n.NoteLoops(l.loops)
	return n, nil
}

// timeline turns the times into periods, and checks the size before anything of that size exists.
func (l *edgeListing) timeline() (*tabular.Timeline, error) {
	line, err := l.calendar.Timeline(l.times.labels)
	var bad *tabular.ValueError
	if errors.As(err, &bad) {
		return nil, fmt.Errorf("%s: the time %q %w", l.place(l.timeOrigins[bad.Index]), tabular.Shorten(l.times.labels[bad.Index]), err)
	}
	if err != nil {
		return nil, err
	}
	if line.HasClock && !l.hasCounts && l.calendar.Period == "" {
		return nil, fmt.Errorf("the rows have times of day and no counts, like an event list: count them into periods with %s (or week, month, year, 6h)",
			tabular.Option("Period", "day"))
	}
	advice := fmt.Sprintf("if the time column holds ids, choose another with %s; if it holds the times of events, count them into periods with %s (or a width)",
		tabular.Option("Columns", "time=NAME"), tabular.Option("Period", "month"))
	nodes, periods := len(l.nodes.labels), len(line.Labels)
	switch err := netdata.CheckSize(nodes, periods); {
	case err != nil && nodes < 2:
		return nil, fmt.Errorf("%w: list an edge between two different nodes", err)
	case err != nil && periods > nodes/100+1:
		return nil, fmt.Errorf("%w; %s", err, advice)
	case err != nil:
		return nil, fmt.Errorf("%w; check that source and target hold nodes, and keep the most active ones", err)
	case periods >= 20 && 2*periods > len(l.edges) && nodes > 2 && l.calendar.Period == "":
		l.note("most periods have one row or none; " + advice)
	}
	return line, nil
}

// checkNames looks for one node under two spellings.
func (l *edgeListing) checkNames() error {
	seen := map[string]string{}
	for _, name := range slices.SortedFunc(slices.Values(l.nodes.labels), tabular.Compare) {
		key := cmp.Or(tabular.Key(name), name)
		numeric := strings.Trim(name, "0123456789") == ""
		if numeric {
			key = strings.TrimLeft(name, "0")
		}
		other, clash := seen[key]
		if clash && numeric && l.tables[0].typed && l.inOneColumnOnly(strings.TrimLeft(name, "0")) {
			return fmt.Errorf("there are nodes %q and %q, as when gota reads one column as numbers: %s", other, name, keepTextAdvice)
		}
		if clash {
			l.note(fmt.Sprintf("kept similar names apart, such as %q and %q", tabular.Shorten(other), tabular.Shorten(name)))
			return nil
		}
		seen[key] = name
	}
	return nil
}

// inOneColumnOnly reports whether a node is never both a source and a target.
func (l *edgeListing) inOneColumnOnly(name string) bool {
	id, ok := l.nodes.ids[name]
	return ok && (!slices.ContainsFunc(l.edges, func(e listedEdge) bool { return e.source == id }) ||
		!slices.ContainsFunc(l.edges, func(e listedEdge) bool { return e.target == id }))
}

// edgeRuns yields each stretch of edges that are alike.
func edgeRuns(edges []listedEdge, alike func(a, b listedEdge) bool) iter.Seq[[]listedEdge] {
	return func(yield func([]listedEdge) bool) {
		for start, end := 0, 1; start < len(edges); end++ {
			if end == len(edges) || !alike(edges[start], edges[end]) {
				if !yield(edges[start:end]) {
					return
				}
				start = end
			}
		}
	}
}

// merge fills in the counts from the edges, which are sorted by cell and then time.
func (l *edgeListing) merge(n *netdata.Network, cell func(listedEdge) int) error {
	rule, sameCell := l.combine, func(a, b listedEdge) bool { return cell(a) == cell(b) }
	if l.calendar.Period != "" {
		if rule == "" {
			rule = "sum"
			l.dropMirrors(func(a, b listedEdge) bool { return sameCell(a, b) && a.time == b.time })
		}
		l.note(fmt.Sprintf("counted %s into periods (%s)", tabular.Quantity(len(l.edges), "row"), l.calendar.Period))
	} else if !l.hasCounts {
		l.note("no count column, so each row counts 1")
	}
	merged := 0
	for rows := range edgeRuns(l.edges, sameCell) {
		y := rows[0].count
		if len(rows) > 1 {
			merged++
			if err := l.checkMergeable(rows, rule); err != nil {
				return err
			}
			y = combineCounts(rows, rule)
		}
		if err := netdata.CheckCount(y); err != nil {
			return fmt.Errorf("%s: the %s for this pair %w", l.place(rows[0].origin), rule, err)
		}
		n.Counts[cell(rows[0])] = y
	}
	switch {
	case merged > 0 && l.combine != "":
		l.note(fmt.Sprintf("took the %s of several rows for %s", strings.Replace(rule, "mean", "rounded mean", 1), tabular.Quantity(merged, "count")))
	case merged > 0 && rule == "" && !l.hasMatrix:
		l.note(fmt.Sprintf("read %s listed in both directions as undirected", tabular.Quantity(merged, "edge")))
	}
	return nil
}

// dropMirrors keeps one direction of a list that gives every event in both.
func (l *edgeListing) dropMirrors(sameEvent func(a, b listedEdge) bool) {
	for rows := range edgeRuns(l.edges, sameEvent) {
		var counts [2][]float64
		for _, e := range rows {
			if e.source < e.target {
				counts[0] = append(counts[0], e.count)
			} else {
				counts[1] = append(counts[1], e.count)
			}
		}
		slices.Sort(counts[0])
		slices.Sort(counts[1])
		if !slices.EqualFunc(counts[0], counts[1], netdata.SameValue) {
			return
		}
	}
	l.edges = slices.DeleteFunc(l.edges, func(e listedEdge) bool { return e.source > e.target })
	l.note("every row is listed in both directions, and was counted once; to count both use " + tabular.Option("Combine", "sum"))
}

// checkMergeable accepts, when there is no rule, only two directions that agree.
func (l *edgeListing) checkMergeable(rows []listedEdge, rule string) error {
	a, b := rows[0], rows[1]
	if rule != "" || len(rows) == 2 && a.source != b.source && netdata.SameValue(a.count, b.count) {
		return nil
	}
	if len(rows) > 2 && a.source != b.source { // the third repeats one of the first two
		if a.source != rows[2].source {
			a = b
		}
		b = rows[2]
	}
	problem := "are listed twice"
	if a.source != b.source {
		problem = fmt.Sprintf("have the count %s one way and %s the other, but the model is undirected", netdata.CountText(a.count), netdata.CountText(b.count))
	}
	advice := fmt.Sprintf("merge such rows with %s (or max, or mean)", tabular.Option("Combine", "sum"))
	if len(l.times.labels) == 1 && a.source == b.source {
		advice += "; if they belong to different times, name that column with " + tabular.Option("Columns", "time=NAME")
	} else if !l.hasCounts {
		advice += "; if each row is an event, count them with " + tabular.Option("Period", "month")
	}
	return fmt.Errorf("%s and %s: %q and %q %s: %s", l.place(a.origin), l.place(b.origin),
		tabular.Shorten(l.nodes.labels[a.source]), tabular.Shorten(l.nodes.labels[a.target]), problem, advice)
}

// combineCounts is missing if any of the rows is.
func combineCounts(rows []listedEdge, rule string) float64 {
	var sum, largest float64
	for _, e := range rows {
		sum, largest = sum+e.count, max(largest, e.count)
	}
	switch rule {
	case "sum":
		return sum
	case "mean":
		return math.Round(sum / float64(len(rows)))
	}
	return largest
}

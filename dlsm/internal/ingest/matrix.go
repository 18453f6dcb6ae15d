package ingest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dlsm/dlsm/internal/netdata"
	"example.com/dlsm/dlsm/internal/tabular"
)

// A matrixSheet has a column of node names, perhaps after a column of times,
// and then a column for each node.
type matrixSheet struct {
	sheet
	nameColumn int
}

func (m matrixSheet) header() []string { return m.names[m.nameColumn+1:] }

// findMatrix looks for a header most of whose names recur down one column.
func findMatrix(grid *tabular.Grid) (matrixSheet, bool) {
	for header := range min(grid.Len()-1, maxTitleRows) {
		names := grid.Row(header)
		if last := grid.Len() - 1; grid.Width(last) == grid.Width(header)+1 && grid.Extent(last) > len(names) && names[0] != "" {
			names = slices.Insert(names, 0, "") // no cell in the corner
		}
		m := matrixSheet{sheet{grid, names, header + 1}, 0}
		for m.nameColumn+1 < len(names) && (names[m.nameColumn+1] == "" || m.nameColumn == 0 && m.isStacked()) {
			m.nameColumn++
		}
		if len(m.header()) < 2 || tabular.IsNumber(names[m.nameColumn]) {
			continue
		}
		down, matches := map[string]bool{}, 0
		for row := m.body; row < min(grid.Len(), m.body+2*len(names)); row++ {
			down[strings.ToLower(nodeName(grid.At(row, m.nameColumn)))] = true
		}
		for _, name := range m.header() {
			if down[strings.ToLower(nodeName(name))] {
				matches++
			}
		}
		if 2*matches > len(m.header()) && (names[m.nameColumn] == "" || !down[strings.ToLower(names[m.nameColumn])]) {
			return m, true
		}
		if grid.Filled(header) >= max(3, grid.Width(grid.Len()-1)) && grid.Delimiter != ' ' && !grid.IsComment(header) {
			break // as full as the data, so not a title
		}
	}
	return matrixSheet{}, false
}

// isStacked reports whether the first columns are time and node.
func (m matrixSheet) isStacked() bool {
	return slices.Contains(m.usual("time"), 0) && (m.names[1] == "" || slices.Contains(m.usual("node"), 1))
}

func (l *edgeListing) readMatrix(m matrixSheet) error {
	l.hasCounts, l.hasMatrix = true, true
	l.noteTitle(m.sheet, m.body-1)
	header := slices.Clone(m.header())
	l.keepPoints = l.keepPoints || slices.ContainsFunc(header, isFractionalName)
	for k := range header {
		header[k] = l.nodeName(header[k])
	}
	if err := netdata.CheckLabels("node", header); err != nil {
		return fmt.Errorf("the header of the matrix: %w", err)
	}
	if last := header[len(header)-1]; slices.Contains([]string{"total", "totals", "grandtotal", "sum"}, tabular.Key(last)) {
		return fmt.Errorf("the matrix ends with %q: delete that row and column, or rename it if it is a node", last)
	}
	nodes, position := make([]int32, len(header)), map[int32]int{}
	for k, name := range header {
		nodes[k] = l.nodes.id(name)
		position[nodes[k]] = k
	}
	times, rowsAt, err := l.matrixRows(m, position)
	if err != nil {
		return err
	}
	mark := l.calendar.Decimal.Infer(func(yield func(string) bool) {
		for row := range m.rows() {
			for k := range header {
				if !yield(m.At(row, m.nameColumn+1+k)) {
					return
				}
			}
		}
	})
	for _, time := range times {
		if k := slices.Index(rowsAt[time], 0); k >= 0 {
			return fmt.Errorf("the matrix of time %s has a column for %q but no row: give each node both", l.times.labels[time], header[k])
		}
		if err := l.readSquare(m, time, nodes, rowsAt[time], mark); err != nil {
			return err
		}
	}
	return nil
}

// matrixRows finds, for each time, the row of each node in the header. Row 0 means none.
func (l *edgeListing) matrixRows(m matrixSheet, position map[int32]int) (times []int32, rowsAt map[int32][]int, err error) {
	timeColumn := -1
	if m.isStacked() {
		timeColumn = 0
	}
	rowsAt = map[int32][]int{}
	for row := range m.rows() {
		time, err := l.timeOf(m.sheet, row, timeColumn)
		if err != nil {
			return nil, nil, err
		}
		node, err := l.nodeOf(m.sheet, row, m.nameColumn)
		if err != nil {
			return nil, nil, err
		}
		if rowsAt[time] == nil {
			if err := netdata.CheckSize(len(position), len(times)+1); err != nil {
				return nil, nil, err
			}
			times, rowsAt[time] = append(times, time), make([]int, len(position))
		}
		k, ok := position[node]
		if !ok || rowsAt[time][k] != 0 {
			return nil, nil, fmt.Errorf("%s: the row of %q is repeated or has no column: a matrix names each node once in its header and once in its first column",
				m.Place(row), tabular.Shorten(l.nodes.labels[node]))
		}
		rowsAt[time][k] = row
	}
	return times, rowsAt, nil
}

// readSquare lists the entries of one time. A triangle that is all empty, or
// all zero when there is no rule to combine by, stands for the other's mirror image.
func (l *edgeListing) readSquare(m matrixSheet, time int32, nodes []int32, rows []int, mark tabular.DecimalMark) error {
	size, first := len(nodes), m.nameColumn+1
	counts := make([]float64, size*size)
	var present, positive [2]bool // above and below the diagonal
	for i, row := range rows {
		for j := range size {
			y, err := m.count(row, first+j, mark)
			if i == j {
				if y > 0 {
					l.loops++
				}
				continue
			}
			if err != nil {
				return err
			}
			side := 0
			if i > j {
				side = 1
			}
			counts[i*size+j], present[side], positive[side] = y, present[side] || !math.IsNaN(y), positive[side] || y > 0
		}
	}
	var ignored [2]bool
	for side := range ignored {
		ignored[side] = !present[side] && present[1-side] || l.combine == "" && !positive[side] && positive[1-side]
		if ignored[side] {
			l.note("read a triangular matrix as symmetric")
		}
	}
	for i, row := range rows {
		least := first + size
		if !present[0] {
			least = first + i
		}
		if err := m.checkWidth(row, least); err != nil {
			return err
		}
		for j := range size {
			y := counts[i*size+j]
			bothZero := y == 0 && counts[j*size+i] == 0 && l.calendar.Period == "" // the same as absent
			if (i < j && !ignored[0] || i > j && !ignored[1]) && !bothZero {
				l.edges = append(l.edges, listedEdge{time, nodes[i], nodes[j], l.origin(row), y})
			}
		}
	}
	return nil
}

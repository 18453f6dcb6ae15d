package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dlsm/dlsm/internal/tabular"
)

// An edgeListing gathers the rows of one or more tables, before they are merged into a network.
type edgeListing struct {
	settings
	tables       []listedTable
	nodes, times labelSet
	timeOrigins  []rowOrigin // where each time first appears
	edges        []listedEdge
	loops        int
	hasCounts    bool
	hasMatrix    bool
	keepPoints   bool // in node names such as 1.0
	simulated    bool
	notes        []string
}

type listedTable struct {
	source
	grid *tabular.Grid
}

type rowOrigin struct{ table, row int32 }

// A listedEdge is one row as written, numbered by the listing's label sets.
type listedEdge struct {
	time, source, target int32
	origin               rowOrigin
	count                float64
}

// A labelSet numbers labels as they first appear.
type labelSet struct {
	labels []string
	ids    map[string]int32
}

func (s *labelSet) id(label string) int32 {
	id, ok := s.ids[label]
	if !ok {
		if s.ids == nil {
			s.ids = map[string]int32{}
		}
		// A copy, so that the network does not keep the whole file alive.
		id, label = int32(len(s.labels)), strings.Clone(label)
		s.ids[label], s.labels = id, append(s.labels, label)
	}
	return id
}

func (l *edgeListing) note(text string) {
	if !slices.Contains(l.notes, text) {
		l.notes = append(l.notes, text)
	}
}

func (l *edgeListing) origin(row int) rowOrigin {
	return rowOrigin{int32(len(l.tables) - 1), int32(row)}
}

func (l *edgeListing) place(o rowOrigin) string {
	table := l.tables[o.table]
	switch {
	case o.row < 0:
		return table.name
	case len(l.tables) > 1:
		return table.name + ", " + table.grid.Place(int(o.row))
	}
	return table.grid.Place(int(o.row))
}

// read adds one table, whatever its shape.
func (l *edgeListing) read(source source) error {
	grid, err := source.open()
	if err != nil {
		return err
	}
	if grid.Len() == 0 {
		return errors.New("the table is empty: it needs a header such as time,source,target,count and a row for each edge")
	}
	grid.DropFootnotes()
	l.tables = append(l.tables, listedTable{source, grid})
	for _, note := range grid.Notes {
		l.note(note)
	}
	if source.time != "" { // a period exists even if it has no edges
		l.timeID(source.time, -1)
	}
	if m, ok := findMatrix(grid); ok && l.columns["source"] == "" {
		return l.readMatrix(m)
	}
	s, err := l.findEdgeSheet(grid)
	if err != nil {
		return err
	}
	return l.readEdges(s)
}

func (l *edgeListing) timeID(label string, row int) int32 {
	id := l.times.id(label)
	if int(id) == len(l.timeOrigins) {
		l.timeOrigins = append(l.timeOrigins, l.origin(row))
	}
	return id
}

// timeOf returns the time of a row: its own, its table's, or 1.
func (l *edgeListing) timeOf(s sheet, row, column int) (int32, error) {
	switch table := l.tables[len(l.tables)-1]; {
	case column >= 0 && table.time != "":
		return 0, fmt.Errorf("it is one period of several, but has the time column %s: join the tables into one, or ignore the column with %s",
			s.label(column), tabular.Option("Columns", "time=none"))
	case table.time != "":
		return l.timeID(table.time, -1), nil
	case column < 0 && l.calendar.Period != "":
		return 0, fmt.Errorf("there is no time column to count into periods: name it with %s", tabular.Option("Columns", "time=NAME"))
	case column < 0:
		return l.timeID("1", row), nil
	case tabular.IsMissing(s.At(row, column)):
		return 0, fmt.Errorf("%s has no time: fill it in, or delete the row", s.Place(row))
	}
	return l.timeID(s.At(row, column), row), nil
}

func (l *edgeListing) nodeOf(s sheet, row, column int) (int32, error) {
	switch name := s.At(row, column); {
	case name == "":
		return 0, fmt.Errorf("%s has no node in column %s: fill it in, or delete the row", s.Place(row), s.label(column))
	case name == "NaN" && l.tables[len(l.tables)-1].typed:
		return 0, fmt.Errorf("%s has the node NaN, which is what gota makes of NA or an empty name: %s", s.Place(row), keepTextAdvice)
	default:
		return l.nodes.id(l.nodeName(name)), nil
	}
}

func (l *edgeListing) nodeName(cell string) string {
	if l.keepPoints {
		return cell
	}
	return nodeName(cell)
}

func (l *edgeListing) noteTitle(s sheet, titleRows int) {
	if titleRows > 0 {
		l.note("skipped the text above " + s.Place(titleRows))
	}
}

func (l *edgeListing) readEdges(s sheet) error {
	c, err := l.assignColumns(s)
	if err != nil {
		return err
	}
	unused, err := l.unusedColumns(s, c, l.tables[len(l.tables)-1].time != "")
	if err != nil {
		return err
	}
	if unused != nil {
		l.note("columns not used: " + s.labels(unused))
	}
	if s.names[c.source] == "" {
		l.noteTitle(s, s.body)
	} else {
		l.noteTitle(s, s.body-1)
	}
	for _, k := range s.usual("simulated") {
		l.simulated = l.simulated || s.holds(k, func(v string) bool { return strings.EqualFold(v, "true") })
	}
	for row := range s.rows() {
		l.keepPoints = l.keepPoints || isFractionalName(s.At(row, c.source)) || isFractionalName(s.At(row, c.target))
	}
	mark := l.calendar.Decimal
	if c.count >= 0 {
		l.hasCounts, mark = true, mark.Infer(s.values(c.count))
	}
	least := slices.Max(c.all()) + 1
	if s.Delimiter == ' ' && c.count == len(s.names)-1 { // blanks cannot show an empty last cell
		least--
	}
	l.edges = slices.Grow(l.edges, s.Len())
	for row := range s.rows() {
		if err := s.checkWidth(row, least); err != nil {
			return err
		}
		if err := l.readEdge(s, row, c, mark); err != nil {
			return err
		}
	}
	return nil
}

func (l *edgeListing) readEdge(s sheet, row int, c edgeColumns, mark tabular.DecimalMark) (err error) {
	e := listedEdge{origin: l.origin(row), count: 1}
	if e.source, err = l.nodeOf(s, row, c.source); err != nil {
		return err
	}
	if e.target, err = l.nodeOf(s, row, c.target); err != nil {
		return err
	}
	if e.time, err = l.timeOf(s, row, c.time); err != nil {
		return err
	}
	if e.source == e.target {
		l.loops++
		return nil
	}
	if c.count >= 0 {
		e.count, err = s.count(row, c.count, mark)
	}
	l.edges = append(l.edges, e)
	return err
}

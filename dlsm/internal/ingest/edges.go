package ingest

import (
	"cmp"
	"slices"
	"strings"
)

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
	l.noteTitle(s)
	for _, k := range s.usual("simulated") {
		l.simulated = l.simulated || s.holds(k, func(v string) bool { return strings.EqualFold(v, "true") })
	}
	for row := range s.rows() {
		l.keepPoints = l.keepPoints || isFractionalName(s.At(row, c.source)) || isFractionalName(s.At(row, c.target))
	}
	var counts countReader
	if c.count >= 0 {
		l.hasCounts, counts = true, l.newCountReader(s, s.values(c.count))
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
		if err := l.readEdge(s, row, c, counts); err != nil {
			return err
		}
	}
	return nil
}

func (l *edgeListing) readEdge(s sheet, row int, c edgeColumns, counts countReader) (err error) {
	if err := cmp.Or(l.checkNode(s, row, c.source), l.checkNode(s, row, c.target)); err != nil {
		return err
	}
	e := listedEdge{origin: l.origin(row), count: 1}
	e.source, e.target = l.nodeID(l.nodeName(s.At(row, c.source)), 0), l.nodeID(l.nodeName(s.At(row, c.target)), 1)
	if e.time, err = l.timeOf(s, row, c.time); err != nil {
		return err
	}
	if e.source == e.target {
		l.loops++
		return nil
	}
	if c.count >= 0 {
		e.count, err = counts.read(row, c.count)
	}
	l.edges = append(l.edges, e)
	return err
}

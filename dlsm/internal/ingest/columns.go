package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dlsm/dlsm/internal/tabular"
)

var edgeRoles = []string{"source", "target", "time", "count"}

// edgeColumns gives the column of each role, or -1.
type edgeColumns struct{ source, target, time, count int }

func (c edgeColumns) all() []int { return []int{c.source, c.target, c.time, c.count} }

// candidates returns the columns that could play a role.
func (set settings) candidates(s sheet, role string) (columns []int) {
	wanted, given := set.columns[role]
	if !given {
		columns = slices.DeleteFunc(s.usual(role), func(k int) bool {
			return slices.ContainsFunc(edgeRoles, func(other string) bool {
				return set.columns[other] != "" && slices.Contains(set.candidates(s, other), k)
			})
		})
		// "time" has no such priority, since it is often the clock beside a date.
		exact := slices.DeleteFunc(slices.Clone(columns), func(k int) bool { return tabular.Key(s.names[k]) != role })
		if role != "time" && len(exact) > 0 {
			return exact
		}
		return columns
	}
	for k, name := range s.names {
		if strings.EqualFold(name, wanted) && !tabular.IsNumber(name) {
			columns = append(columns, k)
		}
	}
	if k, err := strconv.Atoi(wanted); err == nil && k >= 1 && k <= len(s.names) {
		return []int{k - 1}
	}
	if k := slices.Index(s.names, wanted); columns == nil && k >= 0 {
		return []int{k}
	}
	return columns
}

// findEdgeSheet finds the header of an edge list below any title, or decides that it has none.
func (set settings) findEdgeSheet(grid *tabular.Grid) (sheet, error) {
	for row := range min(grid.Len(), maxTitleRows) {
		s := sheet{grid, grid.Row(row), row + 1}
		named := func(role string) bool {
			return slices.ContainsFunc(set.candidates(s, role), func(k int) bool {
				return strings.EqualFold(s.names[k], set.columns[role]) && !tabular.IsNumber(s.names[k]) || slices.Contains(s.usual(role), k)
			})
		}
		// Among blanks, a title such as "Trade from 2004 to 2020" also holds the words.
		prose := grid.Delimiter == ' ' && len(s.names) > grid.Width(grid.Len()-1)+1
		if named("source") && named("target") && !prose && !s.headerIsData() {
			return newSheet(grid, row), nil
		}
	}
	first := firstFullRow(grid)
	return set.unnamedEdgeSheet(sheet{grid, grid.Row(first), first + 1})
}

// namesEnds reports whether the header surely names a source and a target,
// and not nodes such as id1, id2 and id3, or a to z.
func (s sheet) namesEnds() bool {
	source, target := s.usual("source"), s.usual("target")
	if source == nil || target == nil {
		return false
	}
	stem := func(name string) string { return strings.TrimRight(name, "0123456789") }
	series := len(s.names) > 2 && all(s.names, func(name string) bool { return name == "" || stem(name) == stem(s.names[source[0]]) })
	return !series && (len(s.names) < wideSquare || len(s.names[source[0]]) > 1)
}

// headerIsData catches a row whose nodes happen to be called i and j, or u and v.
func (s sheet) headerIsData() bool {
	letter := slices.ContainsFunc(s.usual("source"), func(k int) bool { return len(s.names[k]) == 1 })
	below := s.body > 1 && s.Filled(s.body-2) == s.Filled(s.body-1) && !s.IsComment(s.body-2)
	return letter && (below || slices.ContainsFunc(s.names, isNumberOrDate))
}

func isNumberOrDate(s string) bool { return tabular.IsNumber(s) || tabular.IsDate(s) }

// unnamedEdgeSheet decides whether a first row with no usual names is a header or data.
func (set settings) unnamedEdgeSheet(s sheet) (sheet, error) {
	if len(s.names) == 1 {
		return s, fmt.Errorf("the table has one column (%s): separate the columns with commas, semicolons, tabs or spaces; "+
			"gota needs dataframe.WithDelimiter for all but commas", tabular.Abridge(s.names))
	}
	var header, data bool
	for k, name := range s.names {
		header = header || s.body < s.Len() && !isNumberOrDate(name) && !tabular.IsMissing(name) && s.holds(k, isNumberOrDate)
		data = data || isNumberOrDate(name)
		for row := s.body; row < s.Len() && !data && name != ""; row++ {
			data = slices.Contains(s.Row(row), name)
		}
	}
	source, target := set.candidates(s, "source"), set.candidates(s, "target")
	located := len(source) > 0 && len(target) > 0 && set.columns["source"] != ""
	switch {
	case located && header && (!data || s.Delimiter == 0):
		return newSheet(s.Grid, s.body-1), nil
	case data && (located || len(s.names) == 2 && len(set.columns) == 0):
		return sheet{s.Grid, make([]string, max(len(s.names), s.Width(s.body-1))), s.body - 1}, nil
	case located:
		return s, fmt.Errorf("%s (%s) could be a header or data: if a header, give its columns by name in %s; if data, add a header above it",
			s.Place(s.body-1), tabular.Abridge(s.names), tabular.Option("Columns", "source=NAME,target=NAME"))
	case data && !header:
		return s, fmt.Errorf("%s (%s) is not a header: give the columns by number, as in %s; a matrix needs the nodes' names as its header and first column",
			s.Place(s.body-1), tabular.Abridge(s.names), tabular.Option("Columns", "time=1,source=2,target=3"))
	}
	return s, fmt.Errorf("found no source and target among the columns %s: name them as in %s; a matrix needs the same names in its header and first column",
		tabular.Abridge(s.names), tabular.Option("Columns", "source=NAME,target=NAME"))
}

// assignColumns gives each role its column, and refuses to guess between two.
func (set settings) assignColumns(s sheet) (edgeColumns, error) {
	found := []int{-1, -1, -1, -1}
	for r, role := range edgeRoles {
		wanted, columns := set.columns[role], set.candidates(s, role)
		switch optional := r >= 2; {
		case optional && (wanted == "none" || wanted == "" && len(columns) == 0):
		case len(columns) == 0 && wanted == "": // two columns and no header
			found[r] = r
		case len(columns) == 0:
			return edgeColumns{}, fmt.Errorf("%s: there is no such column among the %d (%s)",
				tabular.Option("Columns", role+"="+wanted), len(s.names), tabular.Abridge(s.Row(max(s.body-1, 0))))
		case len(columns) > 1:
			return edgeColumns{}, fmt.Errorf("the %s could be any of the columns %s: choose one by name or number, as in %s",
				role, s.labels(columns), tabular.Option("Columns", role+"="+s.label(columns[0])))
		case slices.Contains(found, columns[0]):
			return edgeColumns{}, errors.New("one column has two roles: give each its own in " + tabular.Option("Columns", strings.Trim(set.Columns, ",")))
		default:
			found[r] = columns[0]
		}
	}
	return edgeColumns{found[0], found[1], found[2], found[3]}, nil
}

// unusedColumns lists the columns with no role. It refuses to ignore one that
// may be the count or the time under an unusual name.
func (set settings) unusedColumns(s sheet, c edgeColumns, timeKnown bool) (unused []int, err error) {
	for k, name := range s.names {
		rowNames := name == "" && s.hasHeader() || slices.Contains([]string{"id", "x0", "unnamed0", "index"}, tabular.Key(name))
		if slices.Contains(c.all(), k) || rowNames && k < c.source || tabular.Key(name) == "simulated" || !s.holds(k, func(string) bool { return true }) {
			continue
		}
		unused = append(unused, k)
		var role string
		switch needsTime := c.time < 0 && !timeKnown && set.columns["time"] == ""; {
		case c.count < 0 && set.columns["count"] == "" && set.calendar.Period == "" && s.holds(k, tabular.IsNumber):
			role = "count"
		case needsTime && s.holds(k, func(v string) bool { return tabular.IsDate(v) || looksLikeYear(v) }):
			role = "time"
		default:
			continue
		}
		return nil, fmt.Errorf("there is no %s column, but column %s could be it: say so with %s, or write %[1]s=none to ignore it",
			role, s.label(k), tabular.Option("Columns", role+"="+s.label(k)))
	}
	return unused, nil
}

func looksLikeYear(s string) bool {
	year, err := strconv.Atoi(nodeName(s))
	return err == nil && year >= 1800 && year <= 2200
}

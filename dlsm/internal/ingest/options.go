package ingest

import (
	"fmt"
	"slices"
	"strings"

	"example.com/dlsm/dlsm/internal/tabular"
)

// Options holds the text of each option, as package dlsm describes them.
type Options struct{ Columns, Period, Combine, Dates, Decimal string }

type settings struct {
	columnText string
	columns    map[string]string // from role to name or number
	combine    string
	calendar   tabular.Calendar
}

func newSettings(o Options) (settings, error) {
	s := settings{
		columnText: o.Columns, columns: map[string]string{}, combine: strings.ToLower(o.Combine),
		calendar: tabular.Calendar{Period: strings.ToLower(o.Period), Order: strings.ToLower(o.Dates), Decimal: tabular.DecimalMark(o.Decimal)},
	}
	for item := range strings.SplitSeq(s.columnText, ",") {
		if item = strings.TrimSpace(item); item == "" {
			continue
		}
		role, name, _ := strings.Cut(item, "=")
		role, name = strings.ToLower(strings.TrimSpace(role)), tabular.Clean(name)
		if name == "" || !slices.Contains(edgeRoles, role) {
			return s, fmt.Errorf("%q does not give a column to source, target, time or count: write it as in %s",
				item, tabular.Option("Columns", "source=buyer,target=seller"))
		}
		s.columns[role] = name
	}
	if !slices.Contains([]string{"", "sum", "max", "mean"}, s.combine) {
		return s, fmt.Errorf("%s: use sum, max or mean", tabular.Option("Combine", s.combine))
	}
	return s, s.calendar.Check()
}

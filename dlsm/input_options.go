package dlsm

import (
	"fmt"
	"slices"
	"strings"

	"example.com/dlsm/dlsm/internal/tabular"
)

// An Option settles something that a table leaves open. Each takes the text of
// the dlsm fit flag of the same name, and "" leaves it at its default.
type Option func(*inputSettings)

// Columns says which columns hold the source, target, time and count, by name
// or by number from 1, as in "source=buyer, target=seller" or, for a file with
// no header, "time=1, source=2, target=3". "time=none" and "count=none" ignore
// a column. Roles that are left out are found by their usual names.
func Columns(roles string) Option {
	return func(s *inputSettings) { s.columnText += "," + roles }
}

// Period counts rows into periods: "day", "week", "month", "quarter" or "year",
// a duration such as "6h" or "14d", or, for times that are numbers, a width
// such as "86400". Periods with no rows are left out, and the gap is reported.
func Period(width string) Option {
	return func(s *inputSettings) { s.calendar.Period = strings.ToLower(width) }
}

// Combine merges the rows of one pair and period, in either direction, by
// "sum", "max" or "mean" (rounded). Without it, repeated rows and directions
// that disagree are an error, except under [Period], which sums.
func Combine(rule string) Option {
	return func(s *inputSettings) { s.combine = strings.ToLower(rule) }
}

// Dates gives the order of day, month and year in dates like 03/04/2020: "dmy", "mdy" or "ymd".
func Dates(order string) Option {
	return func(s *inputSettings) { s.calendar.Order = strings.ToLower(order) }
}

// Decimal gives the decimal mark, "." or ",", which settles numbers like 1,234.
func Decimal(mark string) Option {
	return func(s *inputSettings) { s.calendar.Decimal = tabular.DecimalMark(mark) }
}

type inputSettings struct {
	columnText string
	columns    map[string]string // from role to name or number
	combine    string
	calendar   tabular.Calendar
}

func newInputSettings(options []Option) (inputSettings, error) {
	s := inputSettings{columns: map[string]string{}}
	for _, option := range options {
		if option != nil {
			option(&s)
		}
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

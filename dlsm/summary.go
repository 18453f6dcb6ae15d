package dlsm

import (
	"html"
	"math"
	"slices"
	"strings"
)

// A Summary says whether a run can be trusted. Its table has a row for each kind
// of parameter: parameter, count, mean, max_rhat, min_ess_bulk, median_ess_bulk
// and min_ess_tail.
type Summary struct {
	*Table
	// Warnings says in plain words what is wrong and what to do. It is empty when all is well.
	Warnings []string
}

const allIsWell = "No warnings: the chains agree and have enough effective draws."

// String returns the table and then the warnings.
func (s *Summary) String() string {
	verdict := allIsWell
	if len(s.Warnings) > 0 {
		verdict = "Warning: " + strings.Join(s.Warnings, "\nWarning: ")
	}
	return strings.TrimRight(s.Table.String(), "\n") + "\n" + verdict
}

// HTML returns the table and then the warnings.
func (s *Summary) HTML() string {
	if len(s.Warnings) == 0 {
		return s.Table.HTML() + "<p>" + allIsWell + "</p>"
	}
	var page strings.Builder
	page.WriteString(s.Table.HTML())
	for _, warning := range s.Warnings {
		page.WriteString("<p><strong>Warning:</strong> " + html.EscapeString(warning) + "</p>")
	}
	return page.String()
}

// Summary condenses [Posterior.Diagnostics], and warns of chains that have not
// converged and of a model that plainly does not fit.
func (p *Posterior) Summary() (*Summary, error) {
	series, err := p.diagnose()
	if err != nil {
		return nil, err
	}
	s := &Summary{Table: p.table("Summary", "parameter", "count", "mean", "max_rhat", "min_ess_bulk", "median_ess_bulk", "min_ess_tail")}
	for rest := series; len(rest) > 0; {
		count := slices.IndexFunc(rest, func(d *diagnosed) bool { return d.name != rest[0].name })
		if count < 0 {
			count = len(rest)
		}
		s.addGroup(rest[:count])
		rest = rest[count:]
	}
	s.Warnings, err = p.warnings(series)
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Summary) addGroup(group []*diagnosed) {
	// sorted returns the measures that are defined, or a lone NaN.
	sorted := func(measure func(*diagnosed) float64) (values []float64) {
		for _, d := range group {
			if v := measure(d); !math.IsNaN(v) {
				values = append(values, v)
			}
		}
		if slices.Sort(values); values == nil {
			return []float64{math.NaN()}
		}
		return values
	}
	bulk := sorted(func(d *diagnosed) float64 { return math.Round(d.ESSBulk) })
	s.Add(append([]Cell{Text(group[0].name)}, numbers(
		float64(len(group)), describe(sorted(func(d *diagnosed) float64 { return d.Mean })).mean,
		slices.Max(sorted(func(d *diagnosed) float64 { return d.RHat })), bulk[0], bulk[len(bulk)/2],
		sorted(func(d *diagnosed) float64 { return math.Round(d.ESSTail) })[0],
	)...)...)
}

package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/dlsm/dlsm"
)

type partner struct {
	name   string
	amount float64
}

// Partners ranks the top partners of each country in one year, as the paper's
// Table D.4 does, by the column "count" or "value" of a table like [Trade].
// The result has the columns country, rank, partner, that column, and tied.
// Partners with equal amounts share a rank and are listed by name, and tied
// says how many they are, including any beyond the top.
func Partners(trade dlsm.Frame, year int, column string, top int, countries ...string) (*dlsm.Table, error) {
	if top < 1 || len(countries) == 0 {
		return nil, errors.New(`nothing to rank: ask for 1 partner or more, of countries such as "CHN", "USA", "GBR"`)
	}
	partners, err := partnersIn(trade, year, column)
	if err != nil {
		return nil, err
	}
	table := dlsm.NewTable("country", "rank", "partner", column, "tied")
	for _, country := range countries {
		list := partners[country]
		if list == nil {
			return nil, fmt.Errorf("there are no rows for %q in %d: give an ISO3 code and a year that the table has", country, year)
		}
		slices.SortFunc(list, func(a, b partner) int { return cmp.Or(cmp.Compare(b.amount, a.amount), cmp.Compare(a.name, b.name)) })
		for _, p := range list[:min(top, len(list))] {
			above := slices.IndexFunc(list, func(q partner) bool { return q.amount == p.amount })
			tied := 1
			for above+tied < len(list) && list[above+tied].amount == p.amount {
				tied++
			}
			table.Add(dlsm.Text(country), whole(above+1), dlsm.Text(p.name), dlsm.Number(p.amount), whole(tied))
		}
	}
	return table, nil
}

func partnersIn(trade dlsm.Frame, year int, column string) (map[string][]partner, error) {
	if trade == nil {
		return nil, errors.New("the table is nil: pass datasets.Trade() or the result of ImportBACI")
	}
	if table, ok := trade.(*dlsm.Table); ok && table.Error() != nil {
		return nil, table.Error()
	}
	records := trade.Records()
	var at [4]int
	for k, name := range []string{"year", "source", "target", column} {
		if len(records) == 0 || !slices.Contains(records[0], name) {
			return nil, fmt.Errorf("the table has no column %q: it needs year, source, target, and count or value to rank by", name)
		}
		at[k] = slices.Index(records[0], name)
	}
	partners := map[string][]partner{}
	for k, record := range records[1:] {
		if y, err := strconv.ParseFloat(record[at[0]], 64); err != nil || y != float64(year) {
			continue
		}
		amount, err := strconv.ParseFloat(record[at[3]], 64)
		if err != nil || math.IsNaN(amount) {
			return nil, fmt.Errorf("row %d: the %s %q is not a number: correct it, or drop the row", k+2, column, record[at[3]])
		}
		source, target := record[at[1]], record[at[2]]
		partners[source] = append(partners[source], partner{target, amount})
		partners[target] = append(partners[target], partner{source, amount})
	}
	return partners, nil
}

package figures

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/dlsm/datasets"
	"example.com/dlsm/dlsm"
)

const topPartners = 5

var rankedCountries = []string{"CHN", "USA", "GBR"}

// flows returns the table to rank, and its year: the paper's 2023, or else the last.
func (j *job) flows() (flows dlsm.Frame, year int) {
	if flows = j.Flows; flows == nil {
		flows = datasets.Trade()
		j.state("Partners: %s.", atlasSource)
	} else {
		j.state("Partners: data supplied by the caller.")
	}
	records := flows.Records()
	if len(records) == 0 || !slices.Contains(records[0], "year") {
		j.fail(errors.New(`the table in Paper.Flows has no column "year"; it needs year, source, target, count and value`))
		return nil, 0
	}
	column := slices.Index(records[0], "year")
	for _, row := range records[1:] {
		if y, err := strconv.ParseFloat(row[column], 64); err == nil && year != 2023 && (y == 2023 || int(y) > year) {
			year = int(y)
		}
	}
	return flows, year
}

// rankings returns the top partners by variety and by value.
func (j *job) rankings() (byVariety, byValue *dlsm.Table, year int) {
	flows, year := j.flows()
	rank := func(column string) *dlsm.Table {
		return get(j, func() (*dlsm.Table, error) {
			return datasets.Partners(flows, year, column, topPartners, rankedCountries...)
		})
	}
	return rank("count"), rank("value"), year
}

func tradePartners(j *job) Exhibit {
	byVariety, byValue, year := j.rankings()
	country, rank, tied := j.strings(byVariety, "country"), j.floats(byVariety, "rank"), j.floats(byVariety, "tied")
	varied, count := j.strings(byVariety, "partner"), j.floats(byVariety, "count")
	valuable, value, valueRank := j.strings(byValue, "partner"), j.floats(byValue, "value"), j.floats(byValue, "rank")
	if j.err != nil {
		return Exhibit{}
	}
	table := dlsm.NewTable("country", "variety_rank", "variety_partner", "products", "tied", "value_rank", "value_partner", "value")
	for k := range country {
		table.Add(dlsm.Text(country[k]), dlsm.Number(rank[k]), dlsm.Text(varied[k]), dlsm.Number(count[k]), dlsm.Number(tied[k]),
			dlsm.Number(valueRank[k]), dlsm.Text(valuable[k]), dlsm.Number(math.Round(value[k])))
	}
	return Exhibit{
		Tables: []*dlsm.Table{table},
		Caption: fmt.Sprintf("The top partners of China, the United States and Britain in %d, by the number of kinds of goods traded and by "+
			"value in both directions. Partners that tie share a rank and are listed by name; tied says how many they are. The paper counts "+
			"HS6 products in 2023. There are only 96 HS2 chapters, so many partners tie when those are counted. No model is fitted.", year),
	}
}

// percentReordered is the percentage of the ranked countries whose partners, in
// order of value, are not also in order of variety. It is NaN if the
// top places by variety are all one tie, as they then have no order.
func (a application) percentReordered() float64 {
	flows, year := a.flows()
	return 100 * average(rankedCountries, func(country string) float64 {
		rank := func(column string, top int) *dlsm.Table {
			return get(a.job, func() (*dlsm.Table, error) { return datasets.Partners(flows, year, column, top, country) })
		}
		all := rank("count", math.MaxInt)
		names, counts := a.strings(all, "partner"), a.floats(all, "count")
		if a.err != nil || counts[0] == counts[min(topPartners, len(counts))-1] {
			return math.NaN()
		}
		for k, partner := range a.strings(rank("value", topPartners), "partner") {
			if counts[slices.Index(names, partner)] != counts[k] {
				return 1
			}
		}
		return 0
	})
}

package figures

import (
	"fmt"

	"example.com/dlsm/datasets"
	"example.com/dlsm/dlsm/plots"
)

const atlasSource = "the Atlas of Economic Complexity (Growth Lab, Harvard), 2010-2020, in place of the paper's BACI, 2004-2024"

func (j *job) trade() application {
	a := application{job: j, name: "trade", dim: 1, maxDim: 4, run: j.countryRun, comparison: j.countryDimension}
	data := j.Trade
	if data == (Data{}) && j.Flows != nil {
		data.Network = j.network(j.Flows)
	}
	return a.load(data, atlasSource, datasets.Trade())
}

func (a application) tradeMovers() plots.Option { return plots.Highlight(a.present("IRN", "RUS")...) }

func tradePlane(j *job) Exhibit {
	a := j.trade()
	post, year := a.posterior(), a.year("2024", 1)
	return Exhibit{
		Figure: plots.Grid(2, plots.Plane(post, year, a.tradeMovers()), plots.Trajectories(post, plots.Coordinates(1), a.tradeMovers())),
		Caption: fmt.Sprintf("A pair's count is the number of kinds of goods it trades. Left: each country's latent coordinate in %s against its α, "+
			"with 95%% ellipses. Countries near the top trade widely with everyone. Right: the coordinate's posterior mean in every year, "+
			"lighter when more recent. Iran and Russia are ringed.", year),
	}
}

func tradeOverview(j *job) Exhibit {
	plane := tradePlane(j)
	return Exhibit{
		Figure:  plots.Grid(1, j.trade().dimensionPanels(), plane.Figure),
		Caption: "Top: the posterior of d and the criterion behind it, from a run in which d is unknown. Bottom, at a fixed d: as Figure 2. " + plane.Caption,
	}
}

func tradeFans(j *job) Exhibit {
	return Exhibit{
		Figure: plots.Grid(2, j.trade().fans("CHN", "IRN", "RUS", "USA")...),
		Caption: "The latent coordinate over time for four countries across the world (left) and four in Europe (right): " +
			"posterior means inside 50%, 90% and 95% credible bands.",
	}
}

func tradeYears(j *job) Exhibit {
	a := j.trade()
	post := a.posterior()
	return Exhibit{
		Figure:  plots.Grid(2, panels(a.sixYears(), func(year string) *plots.Figure { return plots.Plane(post, year, a.tradeMovers()) })...).SameAxes(),
		Caption: "Each country's latent coordinate against its α: posterior means inside 95% ellipses, on common axes.",
	}
}

func tradeZeros(j *job) Exhibit {
	a := j.trade()
	post := a.posterior()
	return Exhibit{
		Figure: plots.Grid(2, panels(a.sixYears(), func(year string) *plots.Figure { return plots.StructuralZeros(post, year).Titled(year) })...),
		Caption: "The posterior probability that a pair's zero is structural; darker is more probable. It is 0 for every pair that traded. " +
			"A zero means that no trade was recorded, which is not always no trade.",
	}
}

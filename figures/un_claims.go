package figures

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// unStudy is the UN fit seen along the line that joins the two blocs.
type unStudy struct {
	estimates
	west, union, brics []string
	correlation        func(a, b string) float64
}

// side is 0 at the centroid of BRICS and 1 at that of NATO and the EU.
func (u unStudy) side(year, node string) float64 {
	origin, axis, x := u.centroid(year, u.brics...), u.centroid(year, u.west...), u.centroid(year, node)
	floats.Sub(axis, origin)
	floats.Sub(x, origin)
	return floats.Dot(x, axis) / floats.Dot(axis, axis)
}

// fromUnion is a node's distance from the EU, in units of the distance between the blocs.
func (u unStudy) fromUnion(year, node string) float64 {
	return u.distance(year, node, u.union...) / floats.Distance(u.centroid(year, u.west...), u.centroid(year, u.brics...), 2)
}

// loyal is the percentage of the nodes and years on their own bloc's side of the midpoint.
func (u unStudy) loyal(years []string, nodes ...string) float64 {
	return 100 * average(years, func(year string) float64 {
		return average(nodes, func(node string) float64 {
			side := u.side(year, node)
			if math.IsNaN(side) {
				return side
			}
			return indicator((side > 0.5) == slices.Contains(u.west, node))
		})
	})
}

func (u unStudy) clusterClaim(paper string, group, among []string) claim {
	within := overPairs(among, both(group), u.correlation)
	across := overPairs(among, func(a, b string) bool { return slices.Contains(group, a) != slices.Contains(group, b) }, u.correlation)
	return claim{
		paper: paper, format: "Mean correlation is %.2f within the group and %.2f with the rest.", numbers: []float64{within, across},
		test: "it is at least 0.1 higher within", holds: within >= across+0.1,
		context: "All countries move together as the number of votes changes, which lifts every correlation; Figure 1 takes that out. " +
			"Our prior on the precision's diagonal is also exponential, as the paper's flat one gives an improper posterior.",
	}
}

func unClaims(j *job) Exhibit {
	a := j.un()
	post, dimension := a.posterior(), a.dimension()
	if j.err != nil {
		return Exhibit{}
	}
	u := unStudy{a.estimates(post), a.present(natoOrEU...), a.present(europeanUnion...), a.present(brics...), a.correlations(post)}
	if j.err != nil {
		return Exhibit{}
	}
	members := slices.Concat(u.west, u.brics)
	early, late := u.loyal([]string{"2014"}, members...), u.loyal([]string{"2024"}, members...)
	usa, israel, canada := u.fromUnion("2014", "USA"), u.fromUnion("2014", "ISR"), u.fromUnion("2014", "CAN")
	typical := average(u.union, func(node string) float64 { return u.fromUnion("2014", node) })
	usaLate := u.fromUnion("2024", "USA")
	before, after := u.side("2022", "ARG"), u.side("2024", "ARG")
	steady := u.loyal(u.times, "DEU", "GBR", "CHN", "IRN", "RUS")
	apart := func(a, b string) float64 {
		return average(years(2011, 2024), func(year string) float64 { return u.distance(year, a, b) })
	}
	paired := (apart("DEU", "ITA") + apart("FRA", "GBR")) / 2
	crossed := (apart("DEU", "FRA") + apart("DEU", "GBR") + apart("ITA", "FRA") + apart("ITA", "GBR")) / 4
	latinOrAsian := a.present("BRA", "CHL", "COL", "MEX", "PER", "BGD", "IDN", "MYS", "PHL", "SGP", "THA", "VNM")
	return a.claims("The paper names neither its 50 countries nor its chain lengths, and does not say how it aligned its draws.",
		dimensionClaim(dimension, 2, "The criterion charges for every coordinate of every node at every time, and on these data that "+
			"charge can outweigh what a second dimension gains. Held-out pairs give a second opinion."),
		claim{
			paper:  "NATO and the EU form one cluster and BRICS another.",
			format: "%.0f%% of their members are on their own bloc's side in 2014, and %.0f%% in 2024.", numbers: []float64{early, late},
			test: "both are at least 90%", holds: min(early, late) >= 90,
		},
		claim{
			paper:   "The US, Israel and Canada stand apart from the rest of NATO in 2014.",
			format:  "They are %.2f, %.2f and %.2f bloc widths from the EU's centre; its members average %.2f.",
			numbers: []float64{usa, israel, canada, typical}, test: "each is over 3 times that average", holds: min(usa, israel, canada) > 3*typical,
		},
		claim{
			paper:  "The US then moves back towards the rest of NATO.",
			format: "It is %.2f bloc widths from the EU's centre in 2014 and %.2f in 2024.", numbers: []float64{usa, usaLate},
			test: "the distance falls", holds: usaLate < usa,
		},
		claim{
			paper:  "Argentina crosses from BRICS to the US and NATO in 2023-2024.",
			format: "From 0 (BRICS) to 1 (NATO and EU), it is at %.2f in 2022 and %.2f in 2024.", numbers: []float64{before, after},
			test: "it passes 0.5", holds: before < 0.5 && after > 0.5,
		},
		claim{
			paper:  "Germany, Britain, China, Iran and Russia stay with their blocs.",
			format: "They are on their own side in %.0f%% of years.", numbers: []float64{steady}, test: "that is at least 95%", holds: steady >= 95,
		},
		claim{
			paper:  "After 2010 Germany pairs with Italy, and France with Britain.",
			format: "The mean distance is %.3f within those pairs and %.3f across them.", numbers: []float64{paired, crossed},
			test: "it is smaller within", holds: paired < crossed,
		},
		u.clusterClaim("China, Iran and Russia move together more tightly than with the rest of BRICS.", a.present("CHN", "IRN", "RUS"), u.brics),
		u.clusterClaim("The EU's members move together.", u.union, u.nodes),
		u.clusterClaim("A Latin American and Asian group moves together.", latinOrAsian, u.nodes),
	)
}

package figures

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm"
)

func brainClaims(j *job) Exhibit {
	a := j.brain()
	regions := a.atlas()
	post, dimension := a.posterior(), a.dimension()
	if j.err != nil {
		return Exhibit{}
	}
	e, means, correlation := a.estimates(post), a.hemisphereMeans(post, regions), a.correlations(post)
	structural := j.floats(get(j, post.Edges), "p_structural_zero")
	if j.err != nil {
		return Exhibit{}
	}
	lead := floats.SubTo(make([]float64, len(means[0].Values)), means[0].Values, means[1].Values)
	leftAhead := share(lead, func(gap float64) bool { return gap > 0 })
	sameSide := func(a, b string) bool {
		return regions.hemisphere[slices.Index(e.nodes, a)] == regions.hemisphere[slices.Index(e.nodes, b)]
	}
	strength := func(a, b string) float64 { return math.Abs(correlation(a, b)) }
	within, between := overPairs(e.nodes, sameSide, strength), overPairs(e.nodes, not(sameSide), strength)
	separated := 100 * regions.separation(e)
	motor := motorRank(e)
	return a.claims("The paper's scans are of subject 0025982, months apart, in 200 cortical regions. "+
		"Another person, atlas or interval need not show the same.", slices.Concat([]claim{
		dimensionClaim(dimension, 6, "Fibre counts vary far more than a Poisson allows, so a further dimension may always pay for itself."),
		{
			paper:  "Regions of the left hemisphere are more central.",
			format: "Its average α is ahead by %.3f at the median, and ahead at all with probability %.2f.", numbers: []float64{quantile(0.5, lead), leftAhead},
			test: "that probability is at least 0.95", holds: leftAhead >= 0.95,
		},
		{
			paper:  "The motor cortices are the best connected.",
			format: "The best motor region ranks %.0f of %.0f by α.", numbers: []float64{motor, float64(len(e.nodes))},
			test: "it is in the top tenth", holds: motor <= float64(len(e.nodes))/10,
		},
		{
			paper:  "Regions move together more within a hemisphere than between the two.",
			format: "Mean absolute correlation is %.3f within and %.3f between.", numbers: []float64{within, between},
			test: "it is higher within", holds: within > between,
		},
		{
			paper:  "The latent space separates the hemispheres in every scan.",
			format: "In the worst scan, %.0f%% of regions are nearer their own hemisphere's centre.", numbers: []float64{separated},
			test: "that is at least 90%", holds: separated >= 90,
		},
	}, regions.zeroClaims(a.net, structural))...)
}

// separation is the share of regions nearer their own hemisphere's centroid, in the worst scan.
func (r atlas) separation(e estimates) float64 {
	members := map[string][]string{}
	for i, side := range r.hemisphere {
		members[side] = append(members[side], e.nodes[i])
	}
	left, right := members[r.sides[0]], members[r.sides[1]]
	worst := 1.0
	for _, scan := range e.times {
		worst = min(worst, share(e.nodes, func(node string) bool {
			return (e.distance(scan, node, left...) < e.distance(scan, node, right...)) == slices.Contains(left, node)
		}))
	}
	return worst
}

// motorRank finds the motor cortex by its name in the Desikan or Schaefer atlas.
func motorRank(e estimates) float64 {
	for k, node := range e.byAlpha() {
		if name := strings.ToLower(node); strings.Contains(name, "precentral") || strings.Contains(name, "sommot") {
			return float64(k + 1)
		}
	}
	return math.NaN()
}

func (r atlas) zeroClaims(net *dlsm.Network, structural []float64) []claim {
	var zeros, expected, between float64
	for row, c := range cells(net) {
		if net.Count(c.t, c.i, c.j) == 0 {
			zeros++
			expected += structural[row]
			between += structural[row] * indicator(r.hemisphere[c.i] != r.hemisphere[c.j])
		}
	}
	return []claim{
		{
			paper: "The vast majority of zeros are structural.", format: "%.1f%% of them are.", numbers: []float64{100 * expected / zeros},
			test: "that is at least 80%", holds: expected >= 0.8*zeros,
		},
		{
			paper:  "Structural zeros reflect the separation of the hemispheres.",
			format: "%.0f%% of them lie between the hemispheres, as about half of all pairs do.", numbers: []float64{100 * between / expected},
			test: "that is at least 60%", holds: between >= 0.6*expected,
		},
	}
}

package plots

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg/draw"

	"example.com/dlsm/dlsm"
)

// Map draws the nodes at known places, such as on a map or in a brain, coloured
// by their posterior mean α. x and y follow the order of Network.Nodes; a node
// whose place is NaN is left out. A directed network needs each place only once, and gets a
// panel for each role, as does a two-mode one.
func Map(post *dlsm.Posterior, x, y []float64, options ...Option) *Figure {
	v := viewOf(post, options)
	if v.Directed && len(x) == v.Sources {
		x, y = slices.Concat(x, x), slices.Concat(y, y)
	}
	if len(x) != len(v.nodes) || len(y) != len(v.nodes) {
		v.fail(fmt.Errorf("plots: a map needs a place for each of the %d nodes, but x has %d values and y has %d", len(v.nodes), len(x), len(y)))
	}
	v.chooseCentring("α is centred.")
	mean := v.mean()
	if v.err != nil {
		return failed(v.err)
	}
	alpha, order := slices.Clone(mean.Alpha), make([]int, len(x))
	floats.ArgsortStable(alpha, order)
	label := v.axisName(alphaAxis)
	low, high := fenced(alpha)
	if low > alpha[0] || high < alpha[len(alpha)-1] {
		label += " (capped)"
	}
	var panels []*Figure
	for _, side := range v.Sides() {
		places := slices.Repeat([]r2.Vec{{X: math.NaN()}}, len(x))
		copy(places[side.From:side.To], zip(x, y)[side.From:])
		p := newPanel("", "")
		p.equalUnits, p.bar = true, newScale(label, darkToLight, low, high)
		for k, i := range order {
			radius := 2.6 * v.dotRadius()
			p.Add(dots(p.bar.color(alpha[k]), radius, places[i]), glyphs(draw.RingGlyph{}, grey, radius, places[i]))
		}
		v.addNames(p, places)
		panels = append(panels, p.figure(v.Role(side.From), 380, 320))
	}
	return v.sign(gathered(2, panels).Titled("Node effects"))
}

// fenced returns the range of the values inside Tukey's fences, so that a few outliers do not take all the colours.
func fenced(sorted []float64) (low, high float64) {
	first, third := sorted[len(sorted)/4], sorted[len(sorted)*3/4]
	reach := 1.5 * (third - first)
	inside := slices.DeleteFunc(slices.Clone(sorted), func(v float64) bool { return v < first-reach || v > third+reach })
	return inside[0], inside[len(inside)-1]
}

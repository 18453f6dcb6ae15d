package search

import (
	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/model"
)

// Where some periods are busier than others, the cloud stands away from the origin,
// and steps towards or away from it make a period quiet or busy. The cloud then fits
// almost as well with its near and far sides exchanged, and no chain or anneal gets
// from one of these modes to the other.

// mirror exchanges the two sides. It keeps every step, and the log λ of the nodes' mean positions.
func mirror(p *model.Params) {
	axes, n := min(p.Dim, p.Positive), p.Nodes
	centre, depth := make([]float64, axes), make([]float64, n)
	for l := range axes {
		for s := range p.Steps {
			centre[l] += floats.Sum(p.Axis(s, l)) / float64(n*p.Steps)
		}
		for s := range p.Steps {
			floats.AddScaled(depth, centre[l]/float64(p.Steps), p.Axis(s, l)[:n])
		}
	}
	distance := floats.Dot(centre, centre)
	floats.AddConst(-distance, depth)
	floats.AddScaled(p.Alpha[:n], 2, depth)
	for l := range axes {
		for s := range p.Steps {
			floats.AddScaled(p.Axis(s, l)[:n], -2*centre[l]/max(distance, 1e-100), depth)
		}
	}
}

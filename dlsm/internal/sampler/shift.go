package sampler

import "math"

// shift slides a static cloud along each axis while α takes up the change, so
// that no intensity moves and only the priors matter.
func (f *fit) shift() {
	if f.steps > 1 {
		return
	}
	spec, alpha := f.spec, f.Alpha[:f.Nodes]
	for l := range f.Dim {
		x, sign := f.axis(0, l), spec.Sign(l)
		width := 3 * math.Sqrt(spec.InitialVariance/float64(f.Nodes))
		by := f.rng.Slice(0, width, func(by float64) float64 {
			positions, effects := 0.0, 0.0
			for i, a := range alpha {
				moved := x[i] + by - spec.InitialMean
				a -= sign * by * (x[i] + by/2)
				positions, effects = positions+moved*moved, effects+a*a
			}
			return -(positions/spec.InitialVariance + effects/spec.AlphaVariance) / 2
		})
		for i := range alpha {
			alpha[i] -= sign * by * (x[i] + by/2)
			x[i] += by
		}
	}
}

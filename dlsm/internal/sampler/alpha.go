package sampler

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// drawAlpha draws every α at once from their Gaussian full conditional, given
// the auxiliary variables.
func (f *fit) drawAlpha() error {
	gradient := f.moved[:f.Nodes]
	f.expandAlpha(f.square, gradient)
	factor, ok := lapack64.Potrf(symmetric(f.square, f.Nodes).RawSymmetric())
	if !ok {
		return errLostPrecision
	}
	drawGaussian(f.rng, factor, gradient)
	floats.Add(f.Alpha[:f.Nodes], gradient)
	return nil
}

// expandAlpha computes the precision of α and the gradient of its log density.
func (f *fit) expandAlpha(precision, gradient []float64) {
	clear(precision)
	for i := range f.Nodes {
		f.predictNode(i)
		f.differentiate(gaussian, i)
		row := f.row(precision, i)
		for t := range f.Times {
			floats.Add(row, f.row(f.curvature, t))
		}
		row[i] = floats.Sum(row) + 1/f.spec.AlphaVariance
		gradient[i] = floats.Sum(f.slope) - f.Alpha[i]/f.spec.AlphaVariance
	}
}

package search

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/sampler"
)

// The first search adds one axis at a time. It seeds the axis, fits all axes to the
// log counts by least squares, which has few local optima, and then to the counts.
const (
	firstPasses   = 5
	squaresPasses = 12
	axisPasses    = squaresPasses + 6
	lastPasses    = 10
)

func spectralPasses(dim int) int { return firstPasses + dim*axisPasses + lastPasses }

// spectralPass makes one of those passes, counted from 0.
func (f *fit) spectralPass(ctx context.Context, pass int) error {
	defer f.likelihood.Evaluate(f.Params)
	f.DrawZeros(f.likelihood)
	axis, stage := (pass-firstPasses)/axisPasses, (pass-firstPasses)%axisPasses
	if pass < firstPasses || axis == f.Dim || stage >= squaresPasses {
		f.beta.Draw(sampler.Phase{Tuning: 1})
		err := f.ascend(ctx, f.Target, min((pass+axisPasses-firstPasses)/axisPasses, f.Dim))
		sampler.NewDispersionMove(f.Target).Draw()
		return err
	}
	if stage == 0 {
		if err := f.seedAxis(ctx, axis); err != nil {
			return err
		}
	}
	return f.ascend(ctx, logCounts{f.Target, make([]float64, f.Data.Span()), make([]float64, f.Data.Span())}, axis+1)
}

// logCounts observes log λ through the log of each count that is not a structural zero.
type logCounts struct {
	*sampler.Target
	response, precision []float64
}

func (o logCounts) Focus(i int) {
	const misfit = 0.1 // a floor on the variance of a log count
	counts := o.Data.OfNode(o.Data.Y, i)
	for k, weight := range o.Data.OfNode(o.W.Weight, i) {
		o.response[k], o.precision[k] = 1, 0
		if y := counts[k] + 0.5; weight > 0 {
			o.response[k], o.precision[k] = y/weight, 1/(1/y+misfit)
		}
	}
	kernel.Log(o.response, o.response)
}

func (o logCounts) Expand(c *model.Cells, _ int) float64 { return c.Gaussian(o.response, o.precision) }

// seedAxis sets axis l, which must be zero, to the leading eigenvector of the log
// residuals at each time.
func (f *fit) seedAxis(ctx context.Context, l int) error {
	cells := model.NewCells(f.Params, f.Data.Times)
	n := f.Nodes
	residuals := make([]float64, f.Steps*n*f.Stride) // a matrix for each step
	for i := range n {
		cells.PredictNode(f.Params, i)
		counts := f.Data.OfNode(f.Data.Y, i)
		model.Poisson.Expand(&cells.Cells, counts, f.Data.OfNode(f.W.Weight, i), 0)
		for k, y := range counts {
			cells.Total[k] = (y + 0.5) / (cells.Curvature[k] + 0.5)
		}
		kernel.Log(cells.Total, cells.Total)
		for t := range f.Data.Times {
			share := float64(max(f.Steps-1, 1)) / float64(f.Data.Times)
			floats.AddScaled(f.Row(residuals, f.Step(t)*n+i), f.Sign(l)*share, f.Row(cells.Total, t))
		}
	}
	for s := f.Step(0); s < f.Steps; s++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.leadingAxis(f.Axis(s, l), residuals[s*n*f.Stride:])
	}
	copy(f.Axis(0, l), f.Axis(f.Step(0), l))
	return nil
}

// leadingAxis sets x so that xxᵀ is close to the symmetric matrix m. Power
// iteration first finds the spectral radius, then, shifted by it, the largest
// eigenvalue.
func (f *fit) leadingAxis(x, m []float64) {
	next := make([]float64, len(x))
	iterate := func(shift float64, rounds int) (norm float64) {
		for i := range f.Nodes {
			x[i] = f.Rand.NormFloat64()
		}
		for range rounds {
			floats.ScaleTo(next, shift, x)
			kernel.Combine(next, next, m, x[:f.Nodes])
			norm = floats.Norm(next, 2)
			floats.ScaleTo(x, 1/max(norm, 1e-100), next)
		}
		return norm
	}
	radius := iterate(0, 8)
	floats.Scale(math.Sqrt(max(iterate(radius, 40)-radius, 0.01)), x)
}

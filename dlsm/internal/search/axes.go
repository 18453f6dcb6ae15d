package search

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/align"
	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/model"
)

// seedLastAxis sets the last axis, which must be zero, to the leading
// eigenvector of the log residuals: at each time, or pooled over all times.
func (f *fit) seedLastAxis(ctx context.Context, pooled bool) error {
	f.DrawZeros(f.likelihood)
	cells := model.NewCells(f.Params, f.Data.Times)
	l, n := f.Dim-1, f.Nodes
	pooled = pooled || f.Steps == 1
	residuals := make([]float64, f.Data.Times*n*f.Stride) // a matrix for each time
	for i := range n {
		cells.PredictNode(f.Params, i)
		counts := f.Data.OfNode(f.Data.Y, i)
		model.Poisson.Expand(cells, counts, f.Data.OfNode(f.W.Weight, i), 0)
		for k, y := range counts {
			cells.Spare[k] = (y + 0.5) / (cells.Curvature[k] + 0.5)
		}
		kernel.Log(cells.Spare, cells.Spare)
		for t := range f.Data.Times {
			if pooled {
				floats.AddScaled(f.Row(residuals, i), f.Sign(l)/float64(f.Data.Times), f.Row(cells.Spare, t))
			} else {
				floats.ScaleTo(f.Row(residuals, t*n+i), f.Sign(l), f.Row(cells.Spare, t))
			}
		}
	}
	for t := range f.Data.Times {
		if err := ctx.Err(); err != nil {
			return err
		}
		if x := f.Axis(f.Step(t), l); pooled && t > 0 {
			copy(x, f.Axis(f.Step(0), l))
		} else {
			f.leadingAxis(x, residuals[t*n*f.Stride:])
		}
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

// untwist rotates each step onto the one before.
func (f *fit) untwist() {
	var cross mat.Dense
	padded := func(s int) *mat.Dense { return mat.NewDense(f.Dim, f.Stride, f.Slab(f.X, s)[:f.Dim*f.Stride]) }
	for s := 1; s < f.Steps; s++ {
		cross.Mul(padded(s), padded(s-1).T())
		f.Rotate(s, align.Rotation(&cross, f.Positive))
	}
}

// turnToPrincipalAxes puts the widest spread of the nodes on the first axis.
func (f *fit) turnToPrincipalAxes() {
	d := f.Dim
	spread, rotation := mat.NewSymDense(d, nil), mat.NewDense(d, d, nil)
	for t := range f.Data.Times {
		centred := mat.DenseCopyOf(f.Positions(f.Step(t)))
		for l := range d {
			floats.AddConst(-floats.Sum(centred.RawRowView(l))/float64(f.Nodes), centred.RawRowView(l))
		}
		spread.SymRankK(spread, 1, centred)
	}
	for from, to := range align.Groups(d, f.Positive) {
		var svd mat.SVD
		if !svd.Factorize(spread.SliceSym(from, to), mat.SVDFull) {
			return
		}
		svd.UTo(rotation.Slice(from, to, from, to).(*mat.Dense))
	}
	for s := range f.Steps {
		f.Rotate(s, rotation)
	}
}

package sampler

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/align"
	"example.com/dlsm/dlsm/internal/kernel"
)

// seedLastAxis sets the last axis, which must be zero, to the leading
// eigenvector of the log residuals: at each time, or pooled over all times.
func (f *fit) seedLastAxis(ctx context.Context, pooled bool) error {
	f.drawZeros()
	l, n := f.Dim-1, f.Nodes
	pooled = pooled || f.steps == 1
	residuals := make([]float64, f.Times*n*f.stride) // a matrix for each time
	for i := range n {
		f.predictNode(i)
		f.differentiate(Poisson, i)
		for k, y := range f.ofNode(f.counts, i) {
			f.spare[k] = (y + 0.5) / (f.curvature[k] + 0.5)
		}
		kernel.Log(f.spare, f.spare)
		for t := range f.Times {
			if pooled {
				floats.AddScaled(f.row(residuals, i), f.spec.Sign(l)/float64(f.Times), f.row(f.spare, t))
			} else {
				floats.ScaleTo(f.row(residuals, t*n+i), f.spec.Sign(l), f.row(f.spare, t))
			}
		}
	}
	for t := range f.Times {
		if err := ctx.Err(); err != nil {
			return err
		}
		if x := f.axis(f.step(t), l); pooled && t > 0 {
			copy(x, f.axis(f.step(0), l))
		} else {
			f.leadingAxis(x, residuals[t*n*f.stride:])
		}
	}
	copy(f.axis(0, l), f.axis(f.step(0), l))
	return nil
}

// leadingAxis sets x so that xxᵀ is close to the symmetric matrix m. Power
// iteration first finds the spectral radius, then, shifted by it, the largest
// eigenvalue.
func (f *fit) leadingAxis(x, m []float64) {
	next := make([]float64, len(x))
	iterate := func(shift float64, rounds int) (norm float64) {
		for i := range f.Nodes {
			x[i] = f.rng.NormFloat64()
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

// positions returns step s of x, which is shaped like X, as a d×N matrix.
func (f *fit) positions(x []float64, s int) *mat.Dense {
	return mat.NewDense(f.Dim, f.stride, f.slab(x, s)[:f.Dim*f.stride])
}

func (f *fit) turnStep(s int, rotation mat.Matrix) {
	f.positions(f.moved, s).Mul(rotation.T(), f.positions(f.X, s))
	f.positions(f.X, s).Copy(f.positions(f.moved, s))
}

// untwist rotates each step onto the one before.
func (f *fit) untwist() {
	var cross mat.Dense
	for s := 1; s < f.steps; s++ {
		cross.Mul(f.positions(f.X, s), f.positions(f.X, s-1).T())
		f.turnStep(s, align.Rotation(&cross, f.spec.Positive))
	}
}

// turnToPrincipalAxes puts the widest spread of the nodes on the first axis.
func (f *fit) turnToPrincipalAxes() {
	d := f.Dim
	spread, rotation := mat.NewSymDense(d, nil), mat.NewDense(d, d, nil)
	for t := range f.Times {
		centred := mat.DenseCopyOf(f.positions(f.X, f.step(t)).Slice(0, d, 0, f.Nodes))
		for l := range d {
			floats.AddConst(-floats.Sum(centred.RawRowView(l))/float64(f.Nodes), centred.RawRowView(l))
		}
		spread.SymRankK(spread, 1, centred)
	}
	for from, to := range align.Groups(d, f.spec.Positive) {
		var svd mat.SVD
		if !svd.Factorize(spread.SliceSym(from, to), mat.SVDFull) {
			return
		}
		svd.UTo(rotation.Slice(from, to, from, to).(*mat.Dense))
	}
	for s := range f.steps {
		f.turnStep(s, rotation)
	}
}

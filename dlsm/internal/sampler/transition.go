package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/kernel"
)

// drawTransition draws Φ or Φ̃ by regressing each state on the one before.
func (f *fit) drawTransition() error {
	if f.Phi == nil {
		return nil
	}
	k, spec := f.side, f.spec
	lagged, cross := newSquare(k), newSquare(k)
	f.crossProducts(lagged, f.X, f.X, 0, f.steps-2, 0)
	f.crossProducts(cross, f.X, f.X, 1, f.steps-1, 1)
	var linear mat.Dense
	linear.Mul(dense(f.Precision, k), dense(cross, k))
	for a := range k {
		linear.Set(a, a, linear.At(a, a)+spec.PhiMean/spec.PhiVariance)
	}
	if spec.Transition == DiagonalAR {
		return f.drawDiagonalTransition(lagged, &linear)
	}
	return f.drawFullTransition(lagged, &linear)
}

func (f *fit) drawDiagonalTransition(lagged []float64, linear *mat.Dense) error {
	k := f.side
	precision, diagonal := dense(lagged, k), make([]float64, k)
	precision.MulElem(precision, dense(f.Precision, k))
	for a := range k {
		precision.Set(a, a, precision.At(a, a)+1/f.spec.PhiVariance)
		diagonal[a] = linear.At(a, a)
	}
	factor, ok := lapack64.Potrf(symmetric(lagged, k).RawSymmetric())
	if !ok {
		return errLostPrecision
	}
	drawGaussian(f.rng, factor, diagonal)
	for a, v := range diagonal {
		dense(f.Phi, k).Set(a, a, v)
	}
	return nil
}

// drawFullTransition works in the eigenvectors of the two factors of the
// precision Q ⊗ Σxxᵀ + I/variance, where the entries are independent.
func (f *fit) drawFullTransition(lagged []float64, linear *mat.Dense) error {
	k := f.side
	var left, right mat.EigenSym
	if !left.Factorize(symmetric(f.Precision, k), true) || !right.Factorize(symmetric(lagged, k), true) {
		return errLostPrecision
	}
	var turned, phi mat.Dense
	turned.Product(left.RawQ().T(), linear, right.RawQ())
	turned.Apply(func(a, b int, v float64) float64 {
		precision := max(left.RawValues()[a]*right.RawValues()[b], 0) + 1/f.spec.PhiVariance
		return v/precision + f.rng.NormFloat64()/math.Sqrt(precision)
	}, &turned)
	phi.Product(left.RawQ(), &turned, right.RawQ().T())
	dense(f.Phi, k).Copy(&phi)
	return nil
}

// alternate offers to change the sign of Φ and of the positions at every other
// time. Only Φ's prior can tell the two apart, and no other step joins them.
// Axes that evolve independently are offered one at a time.
func (f *fit) alternate() {
	if f.Phi == nil {
		return
	}
	phi, axes := dense(f.Phi, f.side), f.Dim
	if f.spec.Dynamics == NodeWise && f.spec.Transition == DiagonalAR && !f.spec.FullCovariance {
		axes = 1
	}
	for first := 0; first < f.Dim; first += axes {
		if axes < f.Dim {
			phi = dense(f.Phi[first*kernel.Pad(f.side)+first:], 1)
		}
		if !f.rng.Switch(-2 * f.spec.PhiMean * phi.Trace() / f.spec.PhiVariance) {
			continue
		}
		phi.Scale(-1, phi)
		for s := 1; s < f.steps; s += 2 {
			floats.Scale(-1, f.slab(f.X, s)[first*f.stride:][:axes*f.stride])
		}
	}
}

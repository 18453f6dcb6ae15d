package dlsm

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/dist"
)

// A motion is one value of the dynamics.
type motion struct {
	dynamics Dynamics
	phi      mat.Matrix // nil for the identity
	root     mat.Matrix // root·rootᵀ is Υ or Υ̃
}

func newMotion(dynamics Dynamics, phi mat.Matrix, upsilon mat.Symmetric) (motion, error) {
	var eigen mat.EigenSym // unlike a Cholesky factor, it survives rounding to a singular matrix
	if !eigen.Factorize(upsilon, true) {
		return motion{}, errors.New("the covariance of the steps is not finite")
	}
	var root mat.Dense
	root.Apply(func(_, k int, v float64) float64 { return v * math.Sqrt(max(eigen.RawValues()[k], 0)) }, eigen.RawQ())
	return motion{dynamics, phi, &root}, nil
}

// advance sets next to the positions one period after last.
func (m motion) advance(r dist.Rand, next, last *mat.Dense) {
	if m.dynamics == Static {
		next.Copy(last)
		return
	}
	apply := func(matrix mat.Matrix, x *mat.Dense) *mat.Dense {
		var out mat.Dense
		switch {
		case matrix == nil:
			return x
		case m.dynamics == NodeWise:
			out.Mul(x, matrix.T())
		default:
			out.Mul(matrix, x)
		}
		return &out
	}
	var noise mat.Dense
	noise.Apply(func(_, _ int, _ float64) float64 { return r.NormFloat64() }, last)
	next.Add(apply(m.phi, last), apply(m.root, &noise))
}

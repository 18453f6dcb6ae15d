package sampler

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/kernel"
)

// Square matrices are kept with padded rows for the kernels. These functions
// make them, and show them to gonum without a copy.

func newSquare(k int) []float64 { return make([]float64, k*kernel.Pad(k)) }

func scaledIdentity(k int, scale float64) []float64 {
	m := newSquare(k)
	for a := range k {
		m[a*kernel.Pad(k)+a] = scale
	}
	return m
}

func dense(m []float64, k int) *mat.Dense {
	var view mat.Dense
	view.SetRawMatrix(blas64.General{Rows: k, Cols: k, Stride: kernel.Pad(k), Data: m})
	return &view
}

func symmetric(m []float64, k int) *mat.SymDense {
	var view mat.SymDense
	view.SetRawSymmetric(blas64.Symmetric{Uplo: blas.Upper, N: k, Stride: kernel.Pad(k), Data: m})
	return &view
}

// drawGaussian replaces b by a draw with precision P = UᵀU and mean P⁻¹b.
func drawGaussian(r dist.Rand, u blas64.Triangular, b []float64) {
	v := blas64.Vector{N: len(b), Inc: 1, Data: b}
	blas64.Trsv(blas.Trans, u, v)
	for k := range b {
		b[k] += r.NormFloat64()
	}
	blas64.Trsv(blas.NoTrans, u, v)
}

// Package align finds the rotations that the likelihood cannot see.
package align

import "gonum.org/v1/gonum/mat"

// Rotation returns the orthogonal R that brings X·R closest to Y, given XᵀY.
// The first positive axes turn only among themselves, as do the rest, since
// only such a rotation keeps a signed inner product.
func Rotation(cross *mat.Dense, positive int) *mat.Dense {
	d, _ := cross.Dims()
	rotation := mat.NewDense(d, d, nil)
	for from, to := range Groups(d, positive) {
		var svd mat.SVD
		if !svd.Factorize(cross.Slice(from, to, from, to), mat.SVDFull) {
			for l := from; l < to; l++ {
				rotation.Set(l, l, 1)
			}
			continue
		}
		var u, v mat.Dense
		svd.UTo(&u)
		svd.VTo(&v)
		rotation.Slice(from, to, from, to).(*mat.Dense).Mul(&u, v.T())
	}
	return rotation
}

// Groups yields the ranges of axes that share a sign.
func Groups(d, positive int) func(yield func(from, to int) bool) {
	split := min(d, positive)
	return func(yield func(from, to int) bool) {
		if (split == 0 || yield(0, split)) && split < d {
			yield(split, d)
		}
	}
}

package draws

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/model"
)

// Matrices is a reader whose rows are those of the second log.
type Matrices struct{ r Reader }

// Matrices returns the records of Υ̃ and Φ̃ among the draws in view.
func (r Reader) Matrices() (Matrices, error) {
	r.Views = slices.Clone(r.Views)
	total := 0
	for c, v := range r.Views {
		r.Views[c].Rows = nil
		for _, row := range v.Rows {
			if kept := row - r.Warmup; kept >= 0 && kept%MatrixInterval == 0 {
				r.Views[c].Rows = append(r.Views[c].Rows, kept/MatrixInterval)
				total++
			}
		}
	}
	if total == 0 {
		return Matrices{}, fmt.Errorf("too few draws have d = %d: sample more", r.Dim)
	}
	return Matrices{r}, nil
}

// Read returns count columns.
func (m Matrices) Read(first, count int) ([]Series, error) { return m.r.read(1, first, count) }

// Each visits every record of Υ̃, with the stored entries of Φ̃. The next overwrites them.
func (m Matrices) Each(visit func(upsilon *mat.SymDense, phi []float32)) error {
	r := m.r
	upsilon := mat.NewSymDense(r.Data.Nodes, nil)
	return r.scan(1, r.NodeUpsilon, r.NodeEnd-r.NodeUpsilon, func(_ int, stored []float32) {
		for i := range r.Data.Nodes {
			for j, v := range stored[i*(i+1)/2:][:i+1] {
				upsilon.SetSym(i, j, float64(v))
			}
		}
		visit(upsilon, stored[r.NodePhi-r.NodeUpsilon:])
	})
}

// Last returns count draws at the last time, each with its Φ, and a root of each
// one's Υ. Draws are used again when there are fewer.
func (r Reader) Last(count int) (all []*model.Params, roots []*mat.Dense, err error) {
	var phis [][]float64
	var failure error
	add := func(upsilon *mat.SymDense, phi []float32) {
		root, err := model.Root(upsilon)
		roots, phis, failure = append(roots, root), append(phis, squareOf(phi, upsilon.SymmetricDim())), cmp.Or(failure, err)
	}
	switch r.Spec.Dynamics {
	case model.FeatureWise:
		r, err = r.eachThinnedMatrix(count, add)
	case model.NodeWise:
		r = r.Thin(count)
		upsilon := mat.NewSymDense(r.Dim, nil)
		err = r.scan(0, r.Upsilon, r.End-r.Upsilon, func(_ int, stored []float32) {
			widen(upsilon.RawSymmetric().Data, stored)
			add(upsilon, stored[r.Phi-r.Upsilon:])
		})
	case model.Static:
		r = r.Thin(count)
	}
	if err = cmp.Or(err, failure); err != nil {
		return nil, nil, err
	}
	if all, err = r.At(r.Data.Times - 1); err != nil {
		return nil, nil, err
	}
	for k, phi := range phis {
		all[k].Phi = phi
	}
	roots = append(roots, make([]*mat.Dense, len(all)-len(roots))...) // a static model has none
	for k := 0; len(all) < count; k++ {
		all, roots = append(all, all[k].Clone()), append(roots, roots[k])
	}
	return all, roots, nil
}

// eachThinnedMatrix visits up to count records, and returns a reader of the draws that they belong to.
func (r Reader) eachThinnedMatrix(count int, visit func(*mat.SymDense, []float32)) (Reader, error) {
	m, err := r.Matrices()
	if err != nil {
		return r, err
	}
	const budget = 200 << 20 / 16
	m.r = m.r.Thin(min(count, max(budget/(r.Data.Nodes*r.Data.Nodes), len(r.Views))))
	err = m.Each(visit)
	for _, v := range m.r.Views {
		for k, row := range v.Rows {
			v.Rows[k] = r.Warmup + row*MatrixInterval
		}
	}
	return m.r, err
}

// squareOf returns the matrix that is stored whole, as its diagonal, or not at all.
func squareOf(stored []float32, side int) []float64 {
	if len(stored) == 0 {
		return nil
	}
	square := model.Square(side)
	for k, v := range stored {
		if len(stored) == side {
			k *= side + 1
		}
		model.Dense(square, side).Set(k/side, k%side, float64(v))
	}
	return square
}

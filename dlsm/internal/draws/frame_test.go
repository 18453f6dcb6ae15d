package draws

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/netdata"
)

// Each time is turned, boosted if the signs allow, and shifted, and α takes up the
// shift. A static cloud is the one case in which that leaves every log λ as it is.
func TestCentredValuesDependOnLogLambdaAlone(t *testing.T) {
	const nodes, d = 6, 3
	rng := dist.New(1)
	for positive := range d + 1 {
		spec, data := &model.Spec{Dynamics: model.Static, Positive: positive}, &model.Observations{Pairing: netdata.Pairing{Nodes: nodes}, Times: 1}
		random := func(rows, columns int) *mat.Dense {
			m := mat.NewDense(rows, columns, nil)
			m.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, m)
			return m
		}
		reference := spec.NewPositions(data, d, 1)
		reference.Positions(0).Copy(random(d, nodes))
		r := Reader{Columns: Columns{Dim: d}, Spec: spec, Data: data, Frame: CentredFrame(reference)}

		var generator, g, moved mat.Dense // exp(AΞ) keeps the signed inner product if A is skew
		a := random(d, d)
		generator.Apply(func(i, j int, v float64) float64 { return (v - a.At(j, i)) * spec.Sign(j) / 2 }, a)
		g.Exp(&generator)
		x, alpha, shift := random(nodes, d), random(1, nodes).RawRowView(0), random(1, d).RawRowView(0)
		moved.Mul(x, &g)
		shifted := slices.Clone(alpha)
		moved.Apply(func(i, l int, v float64) float64 {
			shifted[i] -= spec.Sign(l) * shift[l] * (v + shift[l]/2)
			return v + shift[l]
		}, &moved)

		before := alpha[0] + alpha[1]
		for l := range d {
			before += spec.Sign(l) * x.At(0, l) * x.At(1, l)
		}
		r.reframe(alpha, x.RawMatrix().Data, 0)
		r.reframe(shifted, moved.RawMatrix().Data, 0)
		after := alpha[0] + alpha[1]
		for l := range d {
			after += spec.Sign(l) * x.At(0, l) * x.At(1, l)
		}
		if !floats.EqualApprox(alpha, shifted, 1e-9) || !mat.EqualApprox(x, &moved, 1e-9) || math.Abs(after-before) > 1e-9 {
			t.Errorf("%d positive axes: α is %.3f and %.3f, and log λ went from %v to %v", positive, alpha, shifted, before, after)
		}

		// The same map, without the shift, is undone by the alignment of stored draws.
		p := reference.Clone()
		p.Rotate(0, &g)
		if p.Rotate(0, alignment(p, reference)); !floats.EqualApprox(p.X, reference.X, 1e-9) {
			t.Errorf("%d positive axes: the draw was not laid on the reference", positive)
		}
	}
}

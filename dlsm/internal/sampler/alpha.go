package sampler

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"example.com/dlsm/dlsm/internal/model"
)

// alphaMove draws every α at once from their Gaussian full conditional, given
// the auxiliary variables.
type alphaMove struct {
	*Target
	pseudo              *PseudoObservations
	cells               *model.Cells
	precision, gradient []float64
}

func newAlphaMove(t *Target, pseudo *PseudoObservations) *alphaMove {
	return &alphaMove{t, pseudo, t.newCells(), model.Square(t.Nodes), make([]float64, t.Nodes)}
}

func (m *alphaMove) draw() error {
	clear(m.precision)
	for i := range m.Nodes {
		m.cells.PredictNode(m.Params, i)
		m.pseudo.Expand(m.cells, i)
		row := m.Row(m.precision, i)
		for t := range m.Data.Times {
			floats.Add(row, m.Row(m.cells.Curvature, t))
		}
		row[i] = floats.Sum(row) + 1/m.AlphaVariance
		m.gradient[i] = floats.Sum(m.cells.Slope) - m.Alpha[i]/m.AlphaVariance
	}
	factor, ok := lapack64.Potrf(model.Symmetric(m.precision, m.Nodes).RawSymmetric())
	if !ok {
		return errLostPrecision
	}
	drawGaussian(m.Rand, factor, m.gradient)
	floats.Add(m.Alpha[:m.Nodes], m.gradient)
	return nil
}

package sampler

import (
	"math"

	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/model"
)

// DispersionMove draws a family's dispersion r, by a slice step on log r given w.
type DispersionMove struct {
	*Target
	cells         *model.Cells
	means, counts []float64 // of each cell that is not structural, padded with zeros
}

// NewDispersionMove returns the move, which does nothing if the family has no dispersion.
func NewDispersionMove(t *Target) *DispersionMove {
	return &DispersionMove{Target: t, cells: t.newCells()}
}

// Draw updates r.
func (m *DispersionMove) Draw() {
	family, ok := m.Family.(model.Dispersed)
	if !ok {
		return
	}
	m.collect()
	width, scratch := 0.2+20/math.Sqrt(float64(len(m.means)+1)), m.cells.Total
	m.Dispersion = math.Exp(m.Rand.Slice(math.Log(m.Dispersion), width, func(logR float64) float64 {
		r := math.Exp(logR)
		sum := m.LogPriorDispersion(logR) + m.Data.Normaliser(family, r)
		for from := 0; from < len(m.means); from += len(scratch) {
			to := min(from+len(scratch), len(m.means))
			sum += family.Profile(m.counts[from:to], m.means[from:to], scratch[:to-from], r)
		}
		return sum
	}))
}

func (m *DispersionMove) collect() {
	m.means, m.counts = m.means[:0], m.counts[:0]
	for i := range m.Leaders() {
		m.cells.PredictNode(m.Params, i)
		lambda, y, weight := m.cells.Eta, m.Data.OfNode(m.Data.Y, i), m.Data.OfNode(m.W.Weight, i)
		kernel.Exp(lambda, lambda)
		later := m.Later(i)
		for t := range m.Data.Times {
			first := t*m.cells.Lanes.Len() + later.From - m.cells.Lanes.From
			for k := first; k < first+later.Len(); k++ {
				if weight[k] > 0 {
					m.means, m.counts = append(m.means, weight[k]*lambda[k]), append(m.counts, y[k])
				}
			}
		}
	}
	for len(m.means)%kernel.Lanes != 0 {
		m.means, m.counts = append(m.means, 0), append(m.counts, 0)
	}
}

package sampler

import (
	"sync"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/mixture"
	"example.com/dlsm/dlsm/internal/model"
)

// Data adds to the model's data what moves compute from them once, for all chains.
type Data struct {
	*model.Data
	probit   func() *probitDesign
	mixtures func() []mixture.Mixture
}

// NewData lays out the observations.
func NewData(o *model.Observations, spec *model.Spec) *Data {
	d := model.NewData(o, spec.Family)
	return &Data{
		d, sync.OnceValue(func() *probitDesign { return newProbitDesign(d, spec.BetaVariance) }),
		sync.OnceValue(func() []mixture.Mixture { return chooseMixtures(d) }),
	}
}

// A Target is what all the moves at one dimension share: the parameters that
// they change, the data, and the chain's generator and structural zeros.
type Target struct {
	*model.Params
	Data *Data
	W    *Allocation
	Rand dist.Rand
}

// An Observer gives the log-likelihood of node i's cells at their Eta, up to a
// constant, and sets their slopes and curvatures.
type Observer interface {
	Expand(c *model.Cells, i int) float64
}

// Expand makes a Target the [Observer] of the counts, given w.
func (t *Target) Expand(c *model.Cells, i int) float64 {
	return t.Family.Expand(c, t.Data.OfNode(t.Data.Y, i), t.Data.OfNode(t.W.Weight, i), t.Dispersion)
}

func (t *Target) newCells() *model.Cells { return model.NewCells(t.Params, t.Data.Times) }

// sumOverPairs returns the log-likelihood of every cell, up to a constant.
func (t *Target) sumOverPairs(observer Observer, c *model.Cells) (sum float64) {
	for i := range t.Nodes {
		c.PredictNode(t.Params, i)
		sum += observer.Expand(c, i) / 2 // each pair is met twice
	}
	return sum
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

package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/model"
)

// Criterion returns the Laplace approximation to the log marginal likelihood of
// this dimension. It charges each coordinate half the log of the paper's Q*: the
// number of cells that are not structural zeros, with positive counts taken twice.
func (t *Target) Criterion(logLikelihood float64, prior *model.Prior) float64 {
	size := 2*t.Data.Positives + t.Data.ZeroCount - t.W.total
	return logLikelihood + prior.LogDensity() - float64(t.Steps*t.Nodes*t.Dim)/2*math.Log(float64(max(size, 2)))
}

// weigh computes a candidate's criterion. Under IAMS the likelihood is that of the
// auxiliary variables, less a term that all candidates share.
func (c *Chain) weigh(k *candidate) {
	if len(c.candidates) == 1 {
		return
	}
	logLikelihood := k.likelihood.Value
	if c.settings.IAMS {
		logLikelihood = k.sumOverPairs(c.pseudo, k.alpha.cells)
	}
	k.criterion = k.Criterion(logLikelihood, k.dynamics.prior)
}

// drawDimension draws d given the criteria, and returns its candidate.
func (c *Chain) drawDimension() *candidate {
	for k, candidate := range c.candidates {
		c.chances[k] = candidate.criterion + math.Log(candidate.DimPrior[k])
	}
	total := floats.LogSumExp(c.chances)
	for k, v := range c.chances {
		c.chances[k] = math.Exp(v - total)
	}
	c.active = c.rand.Category(c.chances)
	return c.candidates[c.active]
}

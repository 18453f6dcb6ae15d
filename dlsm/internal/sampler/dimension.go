package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// weigh computes candidate k's criterion: the Laplace approximation to its log
// marginal likelihood. Under IAMS the likelihood is that of the auxiliary
// variables, less a term that all candidates share.
func (c *Chain) weigh(k int) {
	f := c.fits[k]
	if len(c.fits) == 1 {
		return
	}
	logLikelihood := f.logLikelihood
	if c.spec.IAMS {
		logLikelihood = 0
		for i := range f.Nodes {
			f.predictNode(i)
			logLikelihood += f.differentiate(gaussian, i) / 2
		}
	}
	c.criteria[k] = logLikelihood + f.logPrior() - f.penalty()
}

// penalty charges each coordinate half the log of the paper's Q*: the number of
// cells that are not structural zeros, with positive counts taken twice.
func (f *fit) penalty() float64 {
	size := 2*f.positives + len(f.countChance) - f.structuralTotal
	return float64(f.steps*f.Nodes*f.Dim) / 2 * math.Log(float64(max(size, 2)))
}

// drawDimension draws d given the criteria, and returns its fit.
func (c *Chain) drawDimension() *fit {
	for k, criterion := range c.criteria {
		c.chances[k] = criterion + math.Log(c.spec.DimPrior[k])
	}
	total := floats.LogSumExp(c.chances)
	for k, v := range c.chances {
		c.chances[k] = math.Exp(v - total)
	}
	c.state.Active = c.rng.Category(c.chances)
	return c.fits[c.state.Active]
}

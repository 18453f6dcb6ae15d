package sampler

import (
	"math"

	"example.com/dlsm/dlsm/internal/dist"
)

// drawBeta draws the zero-inflation coefficients given w.
func (f *fit) drawBeta() {
	switch {
	case !f.spec.ZeroInflated:
	case f.spec.IAMS || f.Covariates != nil:
		f.drawBetaThroughUtilities()
	default:
		for i := range f.Nodes {
			f.sliceBeta(i)
		}
	}
}

// sliceBeta draws βᵢ with the utilities integrated out. Without covariates a
// pair matters only through its number of structural zeros, whatever the times.
func (f *fit) sliceBeta(i int) {
	n, beta := f.Nodes, f.Beta
	trials, structural := f.trials[i*n:][:len(beta)], f.structural[i*n:][:len(beta)]
	before := beta[i]
	beta[i] = f.rng.SliceWithin(before, f.BetaWidth[i], func(b float64) float64 {
		sum := -b * b / (2 * f.spec.BetaVariance)
		for j, other := range beta {
			if counted := trials[j] - structural[j]; counted > 0 {
				sum += counted * dist.LogPhi(b+other)
			}
			if structural[j] > 0 {
				sum += structural[j] * dist.LogPhi(-b-other)
			}
		}
		return sum
	})
	if f.warming > 0 {
		const jumpsPerWidth = 8
		f.BetaWidth[i] += (jumpsPerWidth*math.Abs(beta[i]-before) - f.BetaWidth[i]) / 20
	}
}

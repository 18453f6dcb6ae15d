package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/dist"
)

// drawBeta draws the zero-inflation coefficients given w.
func (f *fit) drawBeta() {
	if !f.spec.ZeroInflated {
		return
	}
	if f.spec.IAMS || f.Covariates != nil {
		f.drawBetaThroughUtilities()
	}
	// With hardly a structural zero, βᵢ has a long tail that the utilities cross too slowly.
	const hardlyAny = 5
	for i := 0; f.Covariates == nil && i < f.Nodes; i++ {
		if !f.spec.IAMS || floats.Sum(f.structural[i*f.Nodes:][:f.Nodes]) < hardlyAny {
			f.sliceBeta(i)
		}
	}
}

// sliceBeta draws βᵢ with the utilities integrated out. Without covariates a
// pair matters only through its number of structural zeros, whatever the times.
func (f *fit) sliceBeta(i int) {
	n, beta := f.Nodes, f.Beta
	counted, structural := f.spare[:n], f.structural[i*n:][:n]
	floats.SubTo(counted, f.trials[i*n:][:n], structural)
	before := beta[i]
	beta[i] = f.rng.SliceWithin(before, f.BetaWidth[i], func(b float64) float64 {
		return dist.SumLogPhi(b, beta, counted, structural) - b*b/(2*f.spec.BetaVariance)
	})
	if f.warming > 0 {
		const jumpsPerWidth = 8
		f.BetaWidth[i] += (jumpsPerWidth*math.Abs(beta[i]-before) - f.BetaWidth[i]) / 20
	}
}

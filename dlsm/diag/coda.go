package diag

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// CodaESS is the effective sample size of one chain from a fitted
// autoregression, as coda's effectiveSize gives it: 0 for a constant chain.
func CodaESS(x []float64) float64 {
	switch {
	case len(x) < minDraws:
		return math.NaN()
	case constant(x):
		return 0
	}
	return stat.Variance(x, nil) / varianceOfMean(x)
}

// GewekeZ compares the means of the first tenth and the last half of a chain,
// as coda's geweke.diag does. It is standard normal for a stationary chain.
func GewekeZ(x []float64) float64 {
	if len(x) < minDraws || !varies(x) {
		return math.NaN()
	}
	last := float64(len(x) - 1)
	early, late := x[:int(math.Ceil(1+0.1*last))], x[int(last/2):]
	return (stat.Mean(early, nil) - stat.Mean(late, nil)) / math.Sqrt(varianceOfMean(early)+varianceOfMean(late))
}

// varianceOfMean is the spectral density at zero, over len(x), of the
// Yule-Walker autoregression with the least AIC (Levinson-Durbin recursion).
func varianceOfMean(x []float64) float64 {
	if constant(x) {
		return 0
	}
	n := float64(len(x))
	covariance := autocovariances(x, min(len(x)-1, int(10*math.Log10(n)))+1)
	var coefficients []float64
	noise, leastAIC, result := covariance[0], math.Inf(1), math.NaN()
	for order := range covariance {
		if order > 0 {
			partial := covariance[order]
			for j, c := range coefficients {
				partial -= c * covariance[order-1-j]
			}
			partial /= noise
			reversed := slices.Clone(coefficients)
			slices.Reverse(reversed)
			floats.AddScaled(coefficients, -partial, reversed)
			coefficients = append(coefficients, partial)
			noise *= 1 - partial*partial
		}
		if aic := n*math.Log(noise) + 2*float64(order); aic < leastAIC {
			gain := 1 - floats.Sum(coefficients)
			leastAIC, result = aic, noise/(n-float64(order+1))/(gain*gain)
		}
	}
	return result
}

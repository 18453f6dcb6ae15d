package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/kernel"
)

// negBin counts have variance μ + μ²/r.
type negBin struct{}

func init() { Families["negbin"] = negBin{} }

func (negBin) String() string      { return "negative binomial" }
func (negBin) Check(float64) error { return nil }
func (negBin) Inflatable() bool    { return true }

func (negBin) Base(y float64) float64 { return -dist.LogGamma(y + 1) }

func (negBin) Normaliser(y, times []float64, r float64) (sum float64) {
	base, logR := dist.LogGamma(r), math.Log(r)
	for k, count := range y {
		sum += times[k] * (dist.LogGamma(count+r) - base - count*logR)
	}
	return sum
}

func (negBin) Expand(c *kernel.Cells, y, weight []float64, r float64) float64 {
	return c.Logistic(y, weight, r, 1)
}

func (negBin) NormaliserSlope(y, times []float64, r float64) (sum float64) {
	base := mathext.Digamma(r)
	for k, count := range y {
		sum += times[k] * (r*(mathext.Digamma(count+r)-base) - count)
	}
	return sum
}

func (negBin) DispersionSlope(c *kernel.Cells, total, r float64) float64 {
	if c.Chance == nil {
		return total - floats.Sum(c.Slope) - r*floats.Sum(c.Logs)
	}
	return total - floats.Sum(c.Slope) - r*floats.Dot(c.Chance, c.Logs)
}

func (negBin) Profile(y, means, logs []float64, r float64) (sum float64) {
	for k, mean := range means {
		logs[k] = 1 + mean/r
	}
	kernel.Log(logs, logs)
	for k, v := range logs {
		sum -= (y[k] + r) * v
	}
	return sum
}

func (negBin) LogZero(mean, r float64) float64 { return -r * math.Log1p(mean/r) }

func (f negBin) LogProb(y, mean, r float64) float64 {
	return f.Base(y) + f.Normaliser([]float64{y}, []float64{1}, r) + y*math.Log(mean) - (y+r)*math.Log1p(mean/r)
}

func (negBin) Moments(mean, r float64) (expected, variance float64) { return mean, mean + mean*mean/r }

func (negBin) Draw(rng dist.Rand, mean, r float64) float64 {
	return rng.Poisson(mean * rng.Gamma(r, r))
}

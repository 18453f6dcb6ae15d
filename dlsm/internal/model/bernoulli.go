package model

import (
	"fmt"
	"math"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/kernel"
)

// bernoulli edges are 0 or 1, and μ is their odds.
type bernoulli struct{}

func init() { Families["bernoulli"] = bernoulli{} }

func (bernoulli) String() string   { return "Bernoulli" }
func (bernoulli) Inflatable() bool { return false }

func (bernoulli) Check(largest float64) error {
	if largest > 1 {
		return fmt.Errorf("the bernoulli family needs counts of 0 or 1, and the largest is %.0f: recode them, or choose another Family (-family)", largest)
	}
	return nil
}

func (bernoulli) Base(float64) float64 { return 0 }

func (bernoulli) Expand(c *kernel.Cells, y, weight []float64, _ float64) float64 {
	return c.Logistic(y, weight, 1, 0)
}

func (bernoulli) LogZero(odds, _ float64) float64 { return -math.Log1p(odds) }

func (bernoulli) LogProb(y, odds, _ float64) float64 { return y*math.Log(odds) - math.Log1p(odds) }

func (bernoulli) Moments(odds, _ float64) (expected, variance float64) {
	p := odds / (1 + odds)
	return p, p * (1 - p)
}

func (bernoulli) Draw(rng dist.Rand, odds, _ float64) float64 {
	if rng.Float64()*(1+odds) < odds {
		return 1
	}
	return 0
}

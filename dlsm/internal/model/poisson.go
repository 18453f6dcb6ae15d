package model

import (
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/kernel"
)

// poisson counts have variance μ.
type poisson struct{}

// Poisson is the paper's family.
var Poisson Family = poisson{}

func init() { Families["poisson"] = Poisson }

func (poisson) String() string      { return "Poisson" }
func (poisson) Check(float64) error { return nil }
func (poisson) Inflatable() bool    { return true }

func (poisson) Base(y float64) float64 { return -dist.LogGamma(y + 1) }

func (poisson) Expand(c *kernel.Cells, y, weight []float64, _ float64) float64 {
	return c.Poisson(y, weight)
}

func (poisson) LogZero(mean, _ float64) float64 { return -mean }

func (poisson) LogProb(y, mean, _ float64) float64 { return distuv.Poisson{Lambda: mean}.LogProb(y) }

func (poisson) Moments(mean, _ float64) (expected, variance float64) { return mean, mean }

func (poisson) Draw(rng dist.Rand, mean, _ float64) float64 { return rng.Poisson(mean) }

package model

import (
	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/kernel"
)

// A Family is the distribution of a count that is not a structural zero, given
// its mean μ, which is λ times the exposure, and a dispersion r if it has one.
// Each is a file that adds itself to [Families].
type Family interface {
	// String names it in prose.
	String() string
	// Check refuses data whose largest count it cannot give.
	Check(largest float64) error
	// Inflatable reports whether structural zeros can be told from its own.
	Inflatable() bool

	// The log probability of y is Base(y) + y·log(exposure) + what Expand returns
	// for its cell, and the Normaliser of a [Dispersed] family.
	Base(y float64) float64
	// Expand sums the part that depends on log λ over cells with the counts y and
	// the exposures weight, and sets their slopes and curvatures. A cell with no
	// weight, and so no count, adds nothing.
	Expand(c *Cells, y, weight []float64, r float64) float64

	LogZero(mean, r float64) float64
	LogProb(y, mean, r float64) float64
	Moments(mean, r float64) (expected, variance float64)
	Draw(rng dist.Rand, mean, r float64) float64
}

// A Dispersed family has a dispersion to estimate.
type Dispersed interface {
	Family
	// Normaliser sums the part of the log probability that depends on r and not
	// on the mean, over the counts y, which each occur so many times.
	Normaliser(y, times []float64, r float64) float64
	// Profile sums the part that depends on both. The slices are padded, and of one length.
	Profile(y, means, scratch []float64, r float64) float64
}

// Families holds every family, under the name by which a user chooses it.
var Families = map[string]Family{}

// HasDispersion reports whether the family is [Dispersed].
func (s *Spec) HasDispersion() bool {
	_, ok := s.Family.(Dispersed)
	return ok
}

// expandLogistic serves the families whose log-likelihood is
// y·η − trials·log(1 + μ/size), where trials is size + counted·y.
func expandLogistic(c *Cells, y, weight []float64, size, counted float64) (sum float64) {
	eta, slope, odds, logs := c.Eta[:len(y)], c.Slope[:len(y)], c.Curvature[:len(y)], c.Spare[:len(y)]
	kernel.Exp(odds, eta)
	for k, w := range weight[:len(y)] {
		odds[k] *= w / size
		logs[k] = 1 + odds[k]
	}
	kernel.Log(logs, logs)
	for k, count := range y {
		trials, rest := size+counted*count, 1/(1+odds[k])
		expected := trials * odds[k] * rest
		sum += count*eta[k] - trials*logs[k]
		slope[k], odds[k] = count-expected, expected*rest
	}
	return sum
}

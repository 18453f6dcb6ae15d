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
	// the exposures weight, and sets their values, slopes and curvatures. A cell with no
	// weight, and so no count, adds nothing.
	Expand(c *kernel.Cells, y, weight []float64, r float64) float64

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
	// NormaliserSlope is its slope in log r.
	NormaliserSlope(y, times []float64, r float64) float64
	// DispersionSlope is the slope in log r of what Expand returned, for cells whose
	// counts have the given total. It weights each by its Chance, unless that is nil.
	DispersionSlope(c *kernel.Cells, total, r float64) float64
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

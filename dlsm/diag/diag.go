// Package diag measures the convergence and precision of Markov chains.
//
// Most functions take the draws of one quantity as chains[chain][draw] and
// follow Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), as R's
// posterior package does. As a rule of thumb, trust a quantity whose [RHat] is
// at most 1.01 and whose [ESSBulk] and [ESSTail] are at least 400. [CodaESS]
// and [GewekeZ] are the older single-chain measures of R's coda package.
//
// Chains of unequal length are cut to the shortest. A diagnostic is NaN where
// it is undefined: for draws that are constant or not all finite, and for
// chains of fewer than six draws.
package diag

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Stats summarises the draws of one quantity.
type Stats struct {
	Mean, SD float64
	MCSE     float64 // see MCSEMean
	ESSBulk  float64
	ESSTail  float64
	RHat     float64
	Constant bool // all draws are equal, so the four diagnostics are NaN
}

// Summarize returns all of Stats, faster than the separate functions would.
func Summarize(chains [][]float64) Stats {
	s, nan := newSample(chains), math.NaN()
	stats := Stats{Mean: nan, SD: nan, MCSE: nan, ESSBulk: nan, ESSTail: nan, RHat: nan, Constant: constant(s.values)}
	if stats.Constant {
		stats.Mean, stats.SD = s.values[0], 0
	} else if len(s.values) > 0 {
		stats.Mean, stats.SD = stat.MeanStdDev(s.values, nil)
	}
	if s.usable() {
		r := rank(s)
		stats.MCSE, stats.ESSBulk, stats.ESSTail, stats.RHat = s.mcse(), r.essBulk(), r.essTail(), r.rHat()
	}
	return stats
}

// RHat compares the spread between half-chains with that within them, on
// ranks, for both location and scale. It nears 1 as the chains come to agree.
func RHat(chains [][]float64) float64 { return onRanks(chains, ranking.rHat) }

// ESSBulk is the number of independent draws that would locate the centre of
// the distribution as well as these do.
func ESSBulk(chains [][]float64) float64 { return onRanks(chains, ranking.essBulk) }

// ESSTail is the smaller of the effective sample sizes of the 5% and 95%
// quantiles. It is NaN if the top 5% of the draws are all equal.
func ESSTail(chains [][]float64) float64 { return onRanks(chains, ranking.essTail) }

// MCSEMean is the Monte Carlo standard error of the mean of the draws.
func MCSEMean(chains [][]float64) float64 {
	if s := newSample(chains); s.usable() {
		return s.mcse()
	}
	return math.NaN()
}

// Constant reports whether there are draws and all are equal.
func Constant(chains [][]float64) bool { return constant(newSample(chains).values) }

func onRanks(chains [][]float64, measure func(ranking) float64) float64 {
	if s := newSample(chains); s.usable() {
		return measure(rank(s))
	}
	return math.NaN()
}

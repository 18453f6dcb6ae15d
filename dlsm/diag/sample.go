package diag

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const minDraws = 6

// A sample holds chains split in halves, which makes a trend look like
// disagreement between chains.
type sample struct {
	values []float64 // the halves, then the middle draws of odd-length chains
	half   int       // draws in one half
	split  int       // draws in all the halves
}

func newSample(chains [][]float64) sample {
	if len(chains) == 0 {
		return sample{}
	}
	n := len(chains[0])
	for _, chain := range chains {
		n = min(n, len(chain))
	}
	s := sample{values: make([]float64, 0, n*len(chains)), half: n / 2}
	for _, chain := range chains {
		s.values = append(append(s.values, chain[:s.half]...), chain[n-s.half:n]...)
	}
	s.split = len(s.values)
	for _, chain := range chains {
		s.values = append(s.values, chain[s.half:n-s.half]...)
	}
	return s
}

func (s sample) usable() bool { return 2*s.half >= minDraws && varies(s.values) }

func (s sample) mcse() float64 {
	return stat.StdDev(s.values, nil) / math.Sqrt(ess(s.values[:s.split], s.half))
}

func constant(x []float64) bool {
	return len(x) > 0 && !slices.ContainsFunc(x, func(v float64) bool { return v != x[0] })
}

// varies reports whether x is finite and holds two different values.
func varies(x []float64) bool {
	sum := floats.Sum(x)
	return len(x) > 1 && !constant(x) && !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// centre returns a copy of x in which each run of n draws has mean zero, and
// the variance of the means that it removed.
func centre(x []float64, n int) (centred []float64, between float64) {
	centred = slices.Clone(x)
	var means []float64
	for chain := range slices.Chunk(centred, n) {
		mean := stat.Mean(chain, nil)
		floats.AddConst(-mean, chain)
		means = append(means, mean)
	}
	return centred, stat.Variance(means, nil)
}

// scaleReduction is the classic R-hat of chains of n draws laid end to end.
func scaleReduction(x []float64, n int) float64 {
	centred, between := centre(x, n)
	within := floats.Dot(centred, centred) / float64(len(x)/n*(n-1))
	return math.Sqrt(between/within + float64(n-1)/float64(n))
}

// ess is the effective sample size of chains of n draws laid end to end. It
// sums autocorrelations in pairs while these are positive, forcing them to
// decrease (Geyer's initial monotone sequence).
func ess(x []float64, n int) float64 {
	if constant(x) {
		return math.NaN()
	}
	centred, between := centre(x, n)
	covariance := autocovariance{centred: centred, n: n}
	variance := covariance.at(0)
	within := variance * float64(n) / float64(n-1)
	correlation := func(lag int) float64 { return 1 - (within-covariance.at(lag))/(variance+between) }

	even, odd := 1.0, correlation(1)
	sum, ceiling := 0.0, math.Inf(1)
	for lag := 2; lag < n-3 && even+odd > 0; lag += 2 {
		ceiling = min(ceiling, even+odd)
		sum += ceiling
		even, odd = correlation(lag), correlation(lag+1)
	}
	if sum == 0 {
		sum = 1 // with no pair to go by, claim only half the draws
	}
	if even+odd < 0 {
		even = max(even, 0)
	}
	draws := float64(len(x))
	return draws / max(2*sum-1+even, 1/math.Log10(draws))
}

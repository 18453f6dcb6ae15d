package sampler

import (
	"math"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/kernel"
)

// largestDispersion cuts the prior off where counts are as good as Poisson and
// the log-likelihood would lose its precision.
const largestDispersion = 1e7

// drawDispersion draws the negative binomial's size r, for which a count has
// variance μ + μ²/r, by a slice step on log r given w.
func (f *fit) drawDispersion() {
	if f.spec.Family != NegBin {
		return
	}
	means, counts := f.collectMeans()
	width := 0.2 + 20/math.Sqrt(float64(len(means)+1))
	f.Dispersion = math.Exp(f.rng.Slice(math.Log(f.Dispersion), width, func(logSize float64) float64 {
		size, z := math.Exp(logSize), (logSize-math.Log(f.spec.DispersionMedian))/f.spec.DispersionSpread
		if size > largestDispersion {
			return math.Inf(-1)
		}
		sum := f.dispersionTerm(size) - z*z/2
		for from := 0; from < len(means); from += len(f.spare) {
			logs := f.spare[:min(len(f.spare), len(means)-from)]
			for k := range logs {
				logs[k] = 1 + means[from+k]/size
			}
			kernel.Log(logs, logs)
			for k, v := range logs {
				sum -= (counts[from+k] + size) * v
			}
		}
		return sum
	}))
}

// collectMeans lists the mean and count of each cell that is not structural,
// padded with zeros.
func (f *fit) collectMeans() (means, counts []float64) {
	means, counts = f.cellMeans[:0], f.cellCounts[:0]
	for i := range f.Nodes {
		f.predictNode(i)
		f.differentiate(Poisson, i)
		for t := range f.Times {
			for j := i + 1; j < f.Nodes; j++ {
				if mean := f.curvature[t*f.stride+j]; mean > 0 {
					means, counts = append(means, mean), append(counts, f.counts[f.at(t, i, j)])
				}
			}
		}
	}
	for len(means)%kernel.Lanes != 0 {
		means, counts = append(means, 0), append(counts, 0)
	}
	f.cellMeans, f.cellCounts = means, counts
	return means, counts
}

// dispersionTerm is the part of the log-likelihood that depends on the size but
// not on the means.
func (d *Data) dispersionTerm(size float64) (sum float64) {
	base, logSize := dist.LogGamma(size), math.Log(size)
	for k, y := range d.values {
		sum += d.tally[k] * (dist.LogGamma(y+size) - base - y*logSize)
	}
	return sum
}

package sampler

import (
	"math"

	"example.com/dlsm/dlsm/internal/kernel"
)

// predict sets eta to log λ for every cell of a node whose path and α are theta.
func (f *fit) predict(theta []float64) {
	d, coef := f.Dim, f.node.coef
	coef[d] = theta[f.steps*d]
	for t := range f.Times {
		s := f.step(t)
		for l, x := range theta[s*d:][:d] {
			coef[l] = f.spec.Sign(l) * x
		}
		kernel.Combine(f.row(f.eta, t), f.Alpha, f.slab(f.X, s), coef)
	}
}

// predictNode is predict at node i's present value.
func (f *fit) predictNode(i int) {
	f.readNode(f.node.now.theta, i)
	f.predict(f.node.now.theta)
}

// differentiate returns the log-likelihood of node i's cells at eta, up to a
// constant, and sets each cell's slope and curvature with respect to log λ.
func (f *fit) differentiate(family Family, i int) float64 {
	y, weight := f.ofNode(f.counts, i), f.ofNode(f.weight, i)
	switch family {
	case gaussian:
		return kernel.Gaussian(f.slope, f.curvature, f.eta, f.ofNode(f.response, i), f.ofNode(f.certainty, i))
	case NegBin:
		return f.logisticCells(y, weight, f.Dispersion, 1)
	case Bernoulli:
		return f.logisticCells(y, weight, 1, 0)
	default:
		return kernel.Poisson(f.slope, f.curvature, f.eta, y, weight)
	}
}

// logisticCells serves the two families whose log-likelihood is
// y·η − trials·log(1 + μ/size), where trials is size + counted·y.
func (f *fit) logisticCells(y, weight []float64, size, counted float64) (sum float64) {
	odds, logs := f.curvature[:len(y)], f.spare[:len(y)]
	kernel.Exp(odds, f.eta)
	for k, w := range weight[:len(y)] {
		odds[k] *= w / size
		logs[k] = 1 + odds[k]
	}
	kernel.Log(logs, logs)
	for k, count := range y {
		trials, rest := size+counted*count, 1/(1+odds[k])
		expected := trials * odds[k] * rest
		sum += count*f.eta[k] - trials*logs[k]
		f.slope[k], f.curvature[k] = count-expected, expected*rest
	}
	return sum
}

// LogZero returns the log probability that a count of the family is zero.
func (family Family) LogZero(mean, dispersion float64) float64 {
	switch family {
	case NegBin:
		return -dispersion * math.Log1p(mean/dispersion)
	case Bernoulli:
		return -math.Log1p(mean)
	default:
		return -mean
	}
}

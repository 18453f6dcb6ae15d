package sampler

import (
	"math"

	"example.com/dlsm/dlsm/internal/dist"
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

// certain is the log odds beyond which a probability rounds to 0 or 1.
const certain = 40

// StructuralChance returns the probability that an observed zero is structural.
func StructuralChance(utility, logZero float64) float64 {
	logOdds := dist.LogPhi(utility) + logZero - dist.LogPhi(-utility)
	if logOdds < -certain {
		return 1
	}
	return 1 / (1 + math.Exp(logOdds))
}

// score computes the observed-data log-likelihood and, for the next sweep, each
// zero's chance of being a count.
func (f *fit) score() {
	spec := f.spec
	f.logLikelihood = f.constant
	if spec.Family == NegBin {
		f.logLikelihood += f.dispersionTerm(f.Dispersion)
	}
	if spec.ZeroInflated {
		f.computeUtilities()
		f.logLikelihood += f.logChanceOfPositives()
	}
	first := 0
	for i := range f.Nodes {
		f.predictNode(i)
		if spec.ZeroInflated {
			f.logLikelihood += f.scoreZeros(i, first)
			first += len(f.zeros[i])
		}
		f.logLikelihood += f.differentiate(spec.Family, i) / 2 // each pair is met twice
	}
}

// scoreZeros takes node i's zeros with later nodes out of the count likelihood,
// and returns their log probability under the mixture. It works
// on the log odds of a count, as [StructuralChance] does, but in batches.
func (f *fit) scoreZeros(i, first int) (sum float64) {
	zeros, chance := f.zeros[i], f.countChance[first:]
	size := kernel.Pad(len(zeros))
	odds, logs := f.slope[:size], f.spare[:size]
	clear(odds)
	for k, z := range zeros {
		odds[k] = f.eta[int(z.t)*f.stride+int(z.j)]
	}
	kernel.Exp(odds, odds)
	for k, z := range zeros {
		t, j := int(z.t), int(z.j)
		f.setCounted(first+k, i, z, false)
		utility := f.utility[t*f.stride+i] + f.utility[t*f.stride+j]
		structural := dist.LogPhi(-utility)
		odds[k] = dist.LogPhi(utility) + f.spec.Family.LogZero(z.exposure*odds[k], f.Dispersion) - structural
		sum += structural + max(odds[k]-certain, 0)
		odds[k] = min(odds[k], certain)
	}
	kernel.Exp(odds, odds)
	for k, v := range odds {
		logs[k] = 1 + v
	}
	kernel.Log(logs, logs)
	for k := range zeros {
		sum, chance[k] = sum+logs[k], odds[k]/(1+odds[k])
	}
	return sum
}

func (f *fit) computeUtilities() {
	for t := range f.Times {
		if f.Covariates == nil {
			copy(f.row(f.utility, t), f.Beta)
			continue
		}
		for i := range f.Nodes {
			f.utility[t*f.stride+i] = f.Utility(f.Beta, t, i)
		}
	}
}

// logChanceOfPositives sums log Φ(utility) over the positive counts.
func (f *fit) logChanceOfPositives() (sum float64) {
	n := f.Nodes
	for i := range n {
		if f.Covariates == nil {
			clear(f.spare[:n])
			sum += dist.SumLogPhi(f.Beta[i], f.Beta[i+1:], f.positive[i*n+i+1:], f.spare)
			continue
		}
		for t := range f.Times {
			u, y := f.row(f.utility, t), f.counts[f.at(t, i, 0):]
			for j := i + 1; j < n; j++ {
				if y[j] > 0 {
					sum += dist.LogPhi(u[i] + u[j])
				}
			}
		}
	}
	return sum
}

package sampler

import (
	"math"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/kernel"
)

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

package model

import (
	"math"

	"example.com/dlsm/dlsm/internal/dist"
)

// certain is the log odds beyond which a probability rounds to 0 or 1.
const certain = 40

// A Law is the distribution of one count.
type Law struct {
	family     Family
	mean       float64 // μ
	dispersion float64
	utility    float64 // the probit of not being a structural zero
}

// Law returns the distribution of the count of nodes i < j at time t, given their log λ.
func (p *Params) Law(o *Observations, t, i, j int, logLambda float64) Law {
	const ceiling = 200 // keeps sums of squared means finite
	l := Law{p.Family, math.Exp(min(logLambda, ceiling)), p.Dispersion, math.Inf(1)}
	if o.Exposure != nil {
		l.mean *= o.Exposure[o.Cell(t, i, j)]
	}
	if p.ZeroInflated {
		l.utility = o.Utility(p.Beta, t, i) + o.Utility(p.Beta, t, j)
	}
	return l
}

// EachLaw visits the cells in order.
func (p *Params) EachLaw(o *Observations, visit func(c, t, i, j int, l Law)) {
	cells, c := NewCells(p, 1), 0
	for t := range o.Times {
		for i := range o.Nodes {
			eta := cells.LogLambda(p, t, i)
			for j := i + 1; j < o.Nodes; j, c = j+1, c+1 {
				visit(c, t, i, j, p.Law(o, t, i, j, eta[j]))
			}
		}
	}
}

// EachPairLaws visits the wanted cells of time t in order, each with its law under every draw.
func EachPairLaws(draws []*Params, o *Observations, t int, wanted func(c int) bool, visit func(c, i, j int, laws []Law)) {
	n := o.Nodes
	cells, laws, eta := NewCells(draws[0], 1), make([]Law, len(draws)), make([]float64, len(draws)*n)
	for i := range n {
		for k, p := range draws {
			copy(eta[k*n:], cells.LogLambda(p, t, i))
		}
		for j := i + 1; j < n; j++ {
			if c := o.Cell(t, i, j); wanted(c) {
				for k, p := range draws {
					laws[k] = p.Law(o, t, i, j, eta[k*n+j])
				}
				visit(c, i, j, laws)
			}
		}
	}
}

// Moments returns the mean and variance of a count that is not a structural zero.
func (l Law) Moments() (mean, variance float64) { return l.family.Moments(l.mean, l.dispersion) }

// Draw returns a count, and whether it is a structural zero.
func (l Law) Draw(rng dist.Rand) (count float64, structural bool) {
	switch {
	case math.IsNaN(l.mean):
		return math.NaN(), false
	case l.utility+rng.NormFloat64() <= 0:
		return 0, true
	}
	return l.family.Draw(rng, l.mean, l.dispersion), false
}

// LogProb returns the log probability of the count y.
func (l Law) LogProb(y float64) float64 {
	if y == 0 {
		return dist.LogAdd(l.logCountedZero(), dist.LogPhi(-l.utility))
	}
	return dist.LogPhi(l.utility) + l.family.LogProb(y, l.mean, l.dispersion)
}

func (l Law) logCountedZero() float64 {
	return dist.LogPhi(l.utility) + l.family.LogZero(l.mean, l.dispersion)
}

// StructuralChance returns the probability of a structural zero, given a count
// that is zero or missing.
func (l Law) StructuralChance(y float64) float64 {
	if math.IsNaN(y) {
		return 1 - math.Exp(dist.LogPhi(l.utility))
	}
	logOdds := l.logCountedZero() - dist.LogPhi(-l.utility)
	if logOdds < -certain {
		return 1
	}
	return 1 / (1 + math.Exp(logOdds))
}

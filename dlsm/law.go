package dlsm

import (
	"math"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/netdata"
	"example.com/dlsm/dlsm/internal/sampler"
)

// A cellModel turns parameters into the distribution of each count of a network.
type cellModel struct {
	net          *netdata.Network
	spec         *sampler.Spec
	observations sampler.Observations
}

func newCellModel(net *netdata.Network, spec *sampler.Spec) cellModel {
	return cellModel{net, spec, observations(net)}
}

func (p *Posterior) cellModel() cellModel { return newCellModel(p.run.net, p.run.spec) }

// A law is the distribution of one count.
type law struct {
	family     sampler.Family
	mean       float64 // of the count component; the odds, for Bernoulli edges
	dispersion float64
	utility    float64 // the probit of not being a structural zero
}

func (m cellModel) law(v *Parameters, t, i, j int) law {
	const ceiling = 200 // keeps sums of squared means finite
	l := law{m.spec.Family, math.Exp(min(v.logLambda(m.spec.Positive, t, i, j), ceiling)), v.Dispersion, math.Inf(1)}
	if m.net.Exposure != nil {
		l.mean *= m.net.Exposure[m.net.Cell(t, i, j)]
	}
	if v.Beta != nil {
		beta := v.Beta.RawMatrix().Data
		l.utility = m.observations.Utility(beta, t, i) + m.observations.Utility(beta, t, j)
	}
	return l
}

func (l law) countChance() float64 { return math.Exp(dist.LogPhi(l.utility)) }

// countMoments returns the mean and variance of a count that is not structural.
func (l law) countMoments() (mean, variance float64) {
	switch l.family {
	case sampler.NegBin:
		return l.mean, l.mean + l.mean*l.mean/l.dispersion
	case sampler.Bernoulli:
		p := l.mean / (1 + l.mean)
		return p, p * (1 - p)
	default:
		return l.mean, l.mean
	}
}

func (l law) draw(r dist.Rand) (count float64, structural bool) {
	switch {
	case math.IsNaN(l.mean):
		return math.NaN(), false
	case l.utility+r.NormFloat64() <= 0:
		return 0, true
	case l.family == sampler.NegBin:
		return r.Poisson(l.mean * r.Gamma(l.dispersion, l.dispersion)), false
	case l.family == sampler.Poisson:
		return r.Poisson(l.mean), false
	case r.Float64()*(1+l.mean) < l.mean:
		return 1, false
	}
	return 0, false
}

// logKernel is the log probability of y, plus log y!.
func (l law) logKernel(y float64) float64 {
	logZero := l.family.LogZero(l.mean, l.dispersion)
	if y == 0 {
		return dist.LogAdd(dist.LogPhi(l.utility)+logZero, dist.LogPhi(-l.utility))
	}
	sum := dist.LogPhi(l.utility) + logZero + y*math.Log(l.mean)
	if l.family == sampler.NegBin {
		sum += dist.LogGamma(y+l.dispersion) - dist.LogGamma(l.dispersion) - y*math.Log(l.mean+l.dispersion)
	}
	return sum
}

package model

import (
	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/kernel"
)

// Likelihood evaluates the likelihood of the observed counts, with the
// structural zeros summed out.
type Likelihood struct {
	// Value is the log-likelihood. CountChance is, for each observed zero, the
	// probability that it is not structural. Evaluate sets both.
	Value       float64
	CountChance []float64

	data    *Data
	cells   *Cells
	utility []float64 // βᵢᵀvᵢₜ, by time and node
}

// NewLikelihood returns the likelihood at p.
func NewLikelihood(data *Data, p *Params) *Likelihood {
	l := &Likelihood{
		CountChance: make([]float64, data.ZeroCount), data: data, cells: NewCells(p, data.Times),
		utility: make([]float64, data.Span()),
	}
	l.Evaluate(p)
	return l
}

// Evaluate moves to p.
func (l *Likelihood) Evaluate(p *Params) {
	data := l.data
	l.Value = data.constant
	if family, ok := p.Family.(Dispersed); ok {
		l.Value += data.Normaliser(family, p.Dispersion)
	}
	if p.ZeroInflated {
		data.Utilities(l.utility, p)
		l.Value += l.logChanceOfPositives(p)
	}
	chances := l.CountChance
	for i := range p.Nodes {
		l.cells.PredictNode(p, i)
		y, weight := data.OfNode(data.Y, i), data.OfNode(data.Weight, i)
		if p.ZeroInflated {
			l.Value += l.sumZeros(p, i, chances)
			chances = chances[len(data.Zeros[i]):]
			weight = data.OfNode(data.positiveWeight, i)
		}
		l.Value += p.Family.Expand(l.cells, y, weight, p.Dispersion) / 2 // each pair is met twice
	}
}

// sumZeros returns the log probability of node i's zeros with later nodes. It
// works on the log odds of a count, as [Law.StructuralChance] does, but in batches.
func (l *Likelihood) sumZeros(p *Params, i int, chance []float64) (sum float64) {
	zeros := l.data.Zeros[i]
	size := kernel.Pad(len(zeros))
	odds, logs := l.cells.Slope[:size], l.cells.Spare[:size]
	clear(odds)
	for k, z := range zeros {
		odds[k] = l.cells.Eta[int(z.T)*p.Stride+int(z.J)]
	}
	kernel.Exp(odds, odds)
	for k, z := range zeros {
		u := l.utility[int(z.T)*p.Stride:]
		utility := u[i] + u[z.J]
		structural := dist.LogPhi(-utility)
		odds[k] = dist.LogPhi(utility) + p.Family.LogZero(z.Exposure*odds[k], p.Dispersion) - structural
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

// Utilities sets dst, a padded row for each time, to each node's βᵢᵀvᵢₜ.
func (d *Data) Utilities(dst []float64, p *Params) {
	for t := range d.Times {
		for i := range d.Nodes {
			dst[t*p.Stride+i] = d.Utility(p.Beta, t, i)
		}
	}
}

// logChanceOfPositives sums log Φ(utility) over the positive counts.
func (l *Likelihood) logChanceOfPositives(p *Params) (sum float64) {
	data, n := l.data, p.Nodes
	for i := range n {
		if data.Covariates == nil {
			clear(l.cells.Spare[:n])
			sum += dist.SumLogPhi(p.Beta[i], p.Beta[i+1:], data.positive[i*n+i+1:], l.cells.Spare)
			continue
		}
		for t := range data.Times {
			u, y := p.Row(l.utility, t), data.Y[data.At(t, i, 0):]
			for j := i + 1; j < n; j++ {
				if y[j] > 0 {
					sum += dist.LogPhi(u[i] + u[j])
				}
			}
		}
	}
	return sum
}

package model

import (
	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/kernel"
)

// Likelihood evaluates the likelihood of all the observed counts, with the
// structural zeros summed out. It meets each pair once.
type Likelihood struct {
	// Value is the log-likelihood. CountChance is, for each observed zero, the
	// probability that it is not structural. Evaluate sets both.
	Value       float64
	CountChance []float64

	data               *Data
	cells              *Cells
	inflation          *inflation
	coefficients, sums []float64
}

// NewLikelihood returns the likelihood at p.
func NewLikelihood(data *Data, p *Params) *Likelihood {
	l := &Likelihood{
		CountChance: make([]float64, data.ZeroCount), data: data, cells: data.NewCells(p), inflation: newInflation(data),
		coefficients: make([]float64, p.Dim+1), sums: make([]float64, p.Dim+1),
	}
	l.Evaluate(p)
	return l
}

// Evaluate moves to p.
func (l *Likelihood) Evaluate(p *Params) { l.Value = l.pass(p, nil, true, l.CountChance) }

// At returns the log-likelihood at p, less some terms that depend on none of X, α
// and γ. It leaves Value and CountChance alone.
func (l *Likelihood) At(p *Params) float64 { return l.pass(p, nil, true, nil) }

// Gradient sets g to the gradient in X, α, β, γ and log r. It also returns the
// log-likelihood if asked to, which takes longer.
func (l *Likelihood) Gradient(p, g *Params, withValue bool) float64 {
	clear(g.X)
	clear(g.Alpha)
	clear(g.Beta)
	clear(g.Gamma)
	g.Dispersion = 0
	value := l.pass(p, g, withValue, nil)
	for s := range g.Steps { // α is the coefficient of the row of ones
		floats.Add(g.Alpha, g.Axis(s, g.Dim))
		clear(g.Axis(s, g.Dim))
	}
	return value
}

func (l *Likelihood) pass(p, g *Params, withValue bool, chances []float64) float64 {
	data, sum := l.data, l.data.constant
	family, dispersed := p.Family.(Dispersed)
	whole := g != nil || chances != nil
	if dispersed && withValue && whole {
		sum += data.Normaliser(family, p.Dispersion)
	}
	if dispersed && g != nil {
		g.Dispersion = family.NormaliserSlope(data.values, data.tally, p.Dispersion)
	}
	if p.ZeroInflated {
		data.Utilities(l.inflation.utility, p)
	}
	for i := range data.later {
		later, c := &data.later[i], &l.cells.Cells
		p.ReadNode(l.cells.theta, i)
		l.cells.predict(p, l.cells.theta, later)
		value := p.Family.Expand(c, later.y, later.weight, p.Dispersion)
		inflated := p.ZeroInflated && len(data.Zeros[i]) > 0
		if inflated || p.ZeroInflated && whole {
			sum += l.inflation.set(i, data.Later(i), inflated)
		}
		if inflated {
			c.Inflate(later.zero, l.inflation.odds[:l.inflation.size])
			if withValue {
				value = c.InflatedSum(later.zero)
			}
			if chances != nil {
				for k, z := range data.Zeros[i] {
					chances[k] = c.Chance[int(z.T)*later.Len()+int(z.J)-later.From]
				}
				chances = chances[len(data.Zeros[i]):]
			}
		}
		sum += value
		if g == nil {
			continue
		}
		l.addSlopes(p, g, c.Slope, i)
		var chance []float64
		if inflated {
			chance = c.Chance
		}
		if p.ZeroInflated {
			l.inflation.addSlopes(g.Beta, chance, i)
		}
		if dispersed {
			g.Dispersion += family.DispersionSlope(c, chance, later.total, p.Dispersion)
		}
	}
	return sum
}

// addSlopes carries the slopes of node i's cells with later nodes over to both nodes of each, and to γ.
func (l *Likelihood) addSlopes(p, g *Params, slopes []float64, i int) {
	later, d, theta := &l.data.later[i], p.Dim, l.cells.theta
	from, width := later.From, later.Len()
	for k := range p.PairCovariates {
		g.Gamma[k] += floats.Dot(slopes, later.covariates[k*len(slopes):][:len(slopes)])
	}
	l.coefficients[d] = 1
	for t := range l.data.Times {
		s := p.Step(t)
		for a, x := range theta[s*d:][:d] {
			l.coefficients[a] = p.Sign(a) * x
		}
		out := g.Slab(g.X, s)
		kernel.Exchange(l.sums, out[from:], p.Slab(p.X, s)[from:], slopes[t*width:][:width], l.coefficients, p.Stride)
		for a, v := range l.sums[:d] {
			out[a*p.Stride+i] += p.Sign(a) * v
		}
		if out[d*p.Stride+i] += l.sums[d]; p.PeriodEffects {
			g.Periods()[t] += l.sums[d]
		}
	}
}

// NodeLikelihood is the part of [Likelihood] that one node's parameters touch.
type NodeLikelihood struct {
	data      *Data
	p         *Params
	inflation *inflation
	logChance float64
}

// NewNodeLikelihood returns an evaluator that follows p as it changes.
func NewNodeLikelihood(data *Data, p *Params) *NodeLikelihood {
	return &NodeLikelihood{data: data, p: p, inflation: newInflation(data)}
}

// Focus turns to node i, at the present β.
func (l *NodeLikelihood) Focus(i int) {
	if l.p.ZeroInflated {
		l.data.Utilities(l.inflation.utility, l.p)
		l.logChance = l.inflation.set(i, l.data.Partners(i), true)
	}
}

// Expand returns the log-likelihood of the cells of the node in focus, at their
// Eta and up to a constant. It sets their slopes, and the curvatures that they
// have on average over w.
func (l *NodeLikelihood) Expand(c *Cells, i int) float64 {
	own, p := &l.data.own[i], l.p
	value := p.Family.Expand(&c.Cells, own.y, own.weight, p.Dispersion)
	if !p.ZeroInflated {
		return value
	}
	c.Inflate(own.zero, l.inflation.odds[:l.inflation.size])
	return l.logChance + c.InflatedSum(own.zero)
}

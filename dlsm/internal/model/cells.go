package model

import "example.com/dlsm/dlsm/internal/kernel"

// Cells holds a value for each of one node's pairs: a padded row for each time.
type Cells struct {
	Eta              []float64 // log λ
	Slope, Curvature []float64 // of the log-likelihood in log λ; the curvature with its sign changed
	Spare            []float64

	theta, coefficients []float64
}

// NewCells returns cells for parameters shaped like p, over so many times.
func NewCells(p *Params, times int) *Cells {
	c := &Cells{theta: make([]float64, p.NodeSize()), coefficients: make([]float64, p.Dim+1)}
	for _, cells := range []*[]float64{&c.Eta, &c.Slope, &c.Curvature, &c.Spare} {
		*cells = make([]float64, times*p.Stride)
	}
	return c
}

// logLambda sets dst[j] to α + αⱼ + xᵀΞxⱼ, for every node j at step s.
func (c *Cells) logLambda(dst []float64, p *Params, s int, x []float64, alpha float64) {
	for l, v := range x {
		c.coefficients[l] = p.Sign(l) * v
	}
	c.coefficients[len(x)] = alpha // meets the row of ones
	kernel.Combine(dst, p.Alpha, p.Slab(p.X, s), c.coefficients)
}

// Predict sets Eta for a node whose path and α are theta.
func (c *Cells) Predict(p *Params, theta []float64) {
	d, alpha := p.Dim, theta[len(theta)-1]
	for t := range len(c.Eta) / p.Stride {
		s := p.Step(t)
		c.logLambda(p.Row(c.Eta, t), p, s, theta[s*d:][:d], alpha)
	}
}

// PredictNode sets Eta for node i.
func (c *Cells) PredictNode(p *Params, i int) {
	p.ReadNode(c.theta, i)
	c.Predict(p, c.theta)
}

// LogLambda returns log λ between node i and every node at time t, in Eta's first row.
func (c *Cells) LogLambda(p *Params, t, i int) []float64 {
	s, x := p.Step(t), c.theta[:p.Dim]
	for l := range x {
		x[l] = p.Axis(s, l)[i]
	}
	c.logLambda(p.Row(c.Eta, 0), p, s, x, p.Alpha[i])
	return c.Eta[:p.Nodes]
}

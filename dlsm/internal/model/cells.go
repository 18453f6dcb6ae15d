package model

import "example.com/dlsm/dlsm/internal/kernel"

// Cells holds a value for each of one node's pairs: a padded row for each time.
type Cells struct {
	kernel.Cells

	times               int
	theta, coefficients []float64
}

// NewCells returns cells for parameters shaped like p, over so many times.
func NewCells(p *Params, times int) *Cells {
	return &Cells{kernel.NewCells(times * p.Stride), times, make([]float64, p.NodeSize()), make([]float64, times*(p.Dim+1))}
}

// logLambda sets Eta to α + αⱼ + xᵀΞxⱼ at so many times from t, for a node whose path
// and α are theta. The rows start at the node from, which is at a whole lane.
func (c *Cells) logLambda(p *Params, theta []float64, t, times, from int) {
	d, first, next := p.Dim, p.Step(t), min(p.Steps-1, 1)
	coefficients := c.coefficients[:times*(d+1)]
	for k := range times {
		own := coefficients[k*(d+1):][:d+1]
		for l, x := range theta[(first+k*next)*d:][:d] {
			own[l] = p.Sign(l) * x
		}
		own[d] = theta[len(theta)-1]
	}
	slab := p.Rows * p.Stride
	kernel.Products(c.Eta, p.Alpha[from:], p.X[first*slab+from:], coefficients, d, p.Stride, next*slab)
}

// Predict sets Eta for a node whose path and α are theta.
func (c *Cells) Predict(p *Params, theta []float64) { c.logLambda(p, theta, 0, c.times, 0) }

// PredictNode sets Eta for node i.
func (c *Cells) PredictNode(p *Params, i int) {
	p.ReadNode(c.theta, i)
	c.Predict(p, c.theta)
}

// predictFrom returns node i's cells with the nodes from a whole lane on, with their Eta.
func (c *Cells) predictFrom(p *Params, i, from int) kernel.Cells {
	p.ReadNode(c.theta, i)
	c.logLambda(p, c.theta, 0, c.times, from)
	return c.First(c.times * (p.Stride - from))
}

// EachLater visits log λ between node i and each later node, at each time.
func (c *Cells) EachLater(p *Params, i int, visit func(t int, logLambda []float64)) {
	from := (i + 1) &^ (kernel.Lanes - 1)
	eta := c.predictFrom(p, i, from).Eta
	for t := range c.times {
		visit(t, eta[t*(p.Stride-from):][i+1-from:p.Nodes-from])
	}
}

// LogLambda returns log λ between node i and every node at time t, in Eta's first row.
func (c *Cells) LogLambda(p *Params, t, i int) []float64 {
	s := p.Step(t)
	for l := range p.Dim {
		c.theta[s*p.Dim+l] = p.Axis(s, l)[i]
	}
	c.theta[len(c.theta)-1] = p.Alpha[i]
	c.logLambda(p, c.theta, t, 1, 0)
	return c.Eta[:p.Nodes]
}

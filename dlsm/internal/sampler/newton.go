package sampler

import (
	"context"

	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/path"
)

// An Expansion is the quadratic approximation of one node's log density at Theta,
// which holds its path and then its α. Its precision is P = LLᵀ.
type Expansion struct {
	Theta    []float64
	Value    float64
	Gradient []float64    // L⁻¹ times the gradient
	Factor   *path.System // L
}

// Newton expands the full conditional of one node at a time.
type Newton struct {
	*Target
	Now, Next Expansion

	observer Observer
	prior    *model.PathPrior
	cells    *model.Cells
	moments  []float64
}

// NewNewton returns the means to expand what an observer sees. Unless withAlpha, α stays as it is.
func NewNewton(t *Target, observer Observer, withAlpha bool) *Newton {
	n := &Newton{
		Target: t, observer: observer, prior: model.NewPathPrior(t.Params, withAlpha),
		cells: t.newCells(), moments: make([]float64, (t.Dim+2)*t.Rows),
	}
	for _, e := range []*Expansion{&n.Now, &n.Next} {
		*e = Expansion{Theta: make([]float64, t.NodeSize()), Gradient: make([]float64, t.NodeSize()), Factor: path.New(t.Steps, t.Dim)}
	}
	return n
}

// EachNode expands each node in turn, in Now, and then sets it to the θ that
// update returns. ok says whether the expansion worked.
func (n *Newton) EachNode(ctx context.Context, update func(i int, ok bool) []float64) error {
	n.prior.Follow()
	for i := range n.Nodes {
		if err := ctx.Err(); err != nil {
			return err
		}
		n.ReadNode(n.Now.Theta, i)
		clear(n.Next.Theta)
		n.WriteNode(n.Next.Theta, i)
		n.prior.Condition(i)
		n.WriteNode(update(i, n.expand(&n.Now, i)), i)
	}
	return nil
}

// Move takes Next.Theta as a vector v, and replaces it by Now.Theta + L⁻ᵀv.
func (n *Newton) Move() {
	next := n.Next.Theta
	if !n.Now.Factor.Bordered {
		next[len(next)-1] = 0
	}
	n.Now.Factor.SolveTransposed(next)
	for k, v := range n.Now.Theta {
		next[k] += v
	}
}

// Try is Move, and then expands node i there and reports whether that worked.
func (n *Newton) Try(i int) bool {
	n.Move()
	return n.expand(&n.Next, i)
}

func (n *Newton) expand(e *Expansion, i int) bool {
	n.cells.Predict(n.Params, e.Theta)
	e.Value = n.prior.AddLogDensity(n.observer.Expand(n.cells, i), e.Theta, e.Gradient)
	e.Factor.CopyFrom(n.prior.Precision)
	n.addCells(e)
	if !e.Factor.Factor() {
		return false
	}
	e.Factor.Solve(e.Gradient)
	return true
}

// addCells carries the cells' slopes and curvatures over to θ. Each log λ is
// linear in θ, with the other node's position and 1 as its coefficients.
func (n *Newton) addCells(e *Expansion) {
	p, cells, sums := n.Params, n.cells, n.moments
	d, rows := p.Dim, p.Rows
	alpha, border, positive := p.Steps*d, e.Factor.Border, p.Positive
	withAlpha, slopes := sums[d*rows:][:d+1], sums[(d+1)*rows:][:d+1]
	for t := range n.Data.Times {
		s := p.Step(t)
		kernel.Moments(sums, p.Row(cells.Slope, t), p.Row(cells.Curvature, t), p.Slab(p.X, s), d+1)
		for a := positive; a < d; a++ {
			withAlpha[a], slopes[a] = -withAlpha[a], -slopes[a]
			for b := range positive {
				sums[a*rows+b] = -sums[a*rows+b]
			}
		}
		for a := range d {
			row := e.Factor.Row(s*d + a)[d:]
			for b, v := range sums[a*rows:][:a+1] {
				row[b] += v
			}
			border[s*d+a] += withAlpha[a]
			e.Gradient[s*d+a] += slopes[a]
		}
		border[alpha] += withAlpha[d]
		e.Gradient[alpha] += slopes[d]
	}
}

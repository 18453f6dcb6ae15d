package sampler

import (
	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/path"
)

// expansion is the quadratic approximation of one node's log density at theta,
// which holds its path and then its α.
type expansion struct {
	theta     []float64
	value     float64
	gradient  []float64    // after factor, L⁻¹ times the gradient
	precision *path.System // after factor, L
}

type nodeScratch struct {
	prior     *path.System
	pull      []float64
	now, next expansion

	coef, moments []float64
	products      [4][]float64
	coefficients  []float64 // one for each β
}

func newNodeScratch(f *fit) nodeScratch {
	size := f.steps*f.Dim + 1
	s := nodeScratch{
		prior: path.New(f.steps, f.Dim), pull: make([]float64, size),
		coef: make([]float64, f.Dim+1), moments: make([]float64, (f.Dim+2)*f.rows),
		coefficients: make([]float64, len(f.Beta)),
	}
	s.prior.Bordered = !f.spec.IAMS // IAMS draws every α at once, apart from the paths
	for _, e := range []*expansion{&s.now, &s.next} {
		*e = expansion{theta: make([]float64, size), gradient: make([]float64, size), precision: path.New(f.steps, f.Dim)}
	}
	for k := range s.products {
		s.products[k] = make([]float64, f.steps*f.rows)
	}
	return s
}

// liftNode expands node i's log density at its present value and reports whether
// that worked. The node is out of X until writeNode puts it back.
func (f *fit) liftNode(i int) bool {
	f.readNode(f.node.now.theta, i)
	clear(f.node.next.theta)
	f.writeNode(f.node.next.theta, i)
	f.conditionPrior(i)
	return f.expand(&f.node.now, i)
}

// expand fills e at e.theta and reports whether its precision could be factored.
func (f *fit) expand(e *expansion, i int) bool {
	f.predict(e.theta)
	e.value = f.differentiate(f.family, i)

	clear(e.gradient)
	f.node.prior.AddProduct(e.gradient, e.theta)
	for k, pull := range f.node.pull {
		e.value += e.theta[k] * (pull - e.gradient[k]/2)
		e.gradient[k] = pull - e.gradient[k]
	}
	e.precision.CopyFrom(f.node.prior)
	f.addCells(e)

	if !e.precision.Factor() {
		return false
	}
	e.precision.Solve(e.gradient)
	return true
}

// addCells carries the cells' slopes and curvatures over to theta. Each log λ is
// linear in theta, with the other node's position and 1 as its coefficients.
func (f *fit) addCells(e *expansion) {
	d, rows, sums := f.Dim, f.rows, f.node.moments
	alpha, border, positive := f.steps*d, e.precision.Border, f.spec.Positive
	withAlpha, slopes := sums[d*rows:][:d+1], sums[(d+1)*rows:][:d+1]
	for t := range f.Times {
		s := f.step(t)
		kernel.Moments(sums, f.row(f.slope, t), f.row(f.curvature, t), f.slab(f.X, s), d+1)
		for a := positive; a < d; a++ {
			withAlpha[a], slopes[a] = -withAlpha[a], -slopes[a]
			for b := range positive {
				sums[a*rows+b] = -sums[a*rows+b]
			}
		}
		for a := range d {
			row := e.precision.Row(s*d + a)[d:]
			for b, v := range sums[a*rows:][:a+1] {
				row[b] += v
			}
			border[s*d+a] += withAlpha[a]
			e.gradient[s*d+a] += slopes[a]
		}
		border[alpha] += withAlpha[d]
		e.gradient[alpha] += slopes[d]
	}
}

// moveBy sets the next theta to the present one plus L⁻ᵀ times what it holds.
func (f *fit) moveBy() {
	now, next := &f.node.now, f.node.next.theta
	if !now.precision.Bordered {
		next[len(next)-1] = 0
	}
	now.precision.SolveTransposed(next)
	for k, v := range now.theta {
		next[k] += v
	}
}

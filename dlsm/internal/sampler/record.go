package sampler

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/align"
	"example.com/dlsm/dlsm/internal/kernel"
)

// MatrixInterval is the number of kept draws between records of the N×N
// matrices, which would otherwise fill most of a run.
const MatrixInterval = 10

// Layout places a draw in its two rows: the main one, whose column 0 is d, and
// that of the N×N matrices. It is part of the run format.
type Layout struct {
	Widths     []int
	Candidates []Columns
}

// Columns holds the first column of each quantity of one candidate dimension.
type Columns struct {
	Dim int

	LogLikelihood, Criterion int // two columns each, whose sum restores double precision
	Chance, Dispersion       int
	Alpha, Beta              int
	X                        int // by time (one, if static), node and axis
	Upsilon, Phi             int // node-wise, d×d by rows
	End                      int

	NodeUpsilon, NodePhi, NodeEnd int // feature-wise: the lower triangle of Υ̃, then Φ̃ or its diagonal
}

// NewLayout returns the layout of the draws of a model.
func NewLayout(o Observations, spec *Spec) Layout {
	l, n := Layout{Widths: []int{1, 0}}, o.Nodes
	take := func(row, size int, wanted bool) int {
		first := l.Widths[row]
		if wanted {
			l.Widths[row] += size
		}
		return first
	}
	nodeWise, featureWise, moving := spec.Dynamics == NodeWise, spec.Dynamics == FeatureWise, spec.Transition != RandomWalk
	phiSize := n
	if spec.Transition == FullAR {
		phiSize = n * n
	}
	for _, d := range spec.Dims {
		l.Candidates = append(l.Candidates, Columns{
			Dim:           d,
			LogLikelihood: take(0, 2, true), Criterion: take(0, 2, true),
			Chance: take(0, 1, true), Dispersion: take(0, 1, true),
			Alpha: take(0, n, true), Beta: take(0, n*o.Coefficients(), spec.ZeroInflated),
			X:       take(0, max(spec.steps(o.Times)-1, 1)*n*d, true),
			Upsilon: take(0, d*d, nodeWise), Phi: take(0, d*d, nodeWise && moving), End: take(0, 0, true),
			NodeUpsilon: take(1, n*(n+1)/2, featureWise), NodePhi: take(1, phiSize, featureWise && moving), NodeEnd: take(1, 0, true),
		})
	}
	return l
}

// Record writes the present draw to the main row. Each candidate is rotated
// onto its mode, by one rotation for all times so that movement is kept.
func (c *Chain) Record(row []float32, layout Layout, modes []Mode) {
	row[0] = float32(c.fits[c.state.Active].Dim)
	for k, f := range c.fits {
		at := layout.Candidates[k]
		if c.spec.IAMS && k != c.state.Active { // its paths are no draw from the posterior
			clear(row[at.LogLikelihood:at.End])
		} else {
			f.record(row, at, modes[f.Dim-1].Point)
		}
		splitDouble(row[at.Criterion:], c.criteria[k])
		row[at.Chance] = float32(c.chances[k])
	}
}

func (f *fit) record(row []float32, at Columns, mode *Point) {
	splitDouble(row[at.LogLikelihood:], f.logLikelihood)
	row[at.Dispersion] = float32(f.Dispersion)
	narrow(row[at.Alpha:at.Beta], f.Alpha)
	narrow(row[at.Beta:at.X], f.Beta)

	d, n, first := f.Dim, f.Nodes, f.step(0)
	cross, sums := mat.NewDense(d, d, nil), f.node.moments
	for s := first; s < f.steps; s++ {
		for l := range d {
			kernel.Dots(sums[:f.rows], f.axis(s, l), f.slab(mode.X, s))
			floats.Add(cross.RawRowView(l), sums[:d])
		}
	}
	rotation := align.Rotation(cross, f.spec.Positive)
	turned := f.row(f.moved, 0)
	for l := range d {
		mat.Col(sums[:d], l, rotation)
		for s := first; s < f.steps; s++ {
			clear(turned)
			kernel.Combine(turned, turned, f.slab(f.X, s), sums[:d])
			out := row[at.X+(s-first)*n*d+l:]
			for i, v := range turned[:n] {
				out[i*d] = float32(v)
			}
		}
	}
	if f.spec.Dynamics != NodeWise {
		return
	}
	var upsilon, m mat.Dense
	_ = upsilon.Inverse(dense(f.Precision, d)) // it can only warn of a poor condition number
	m.Product(rotation.T(), &upsilon, rotation)
	narrow(row[at.Upsilon:at.Phi], m.RawMatrix().Data)
	if f.Phi != nil {
		m.Product(rotation.T(), dense(f.Phi, d), rotation)
		narrow(row[at.Phi:at.End], m.RawMatrix().Data)
	}
}

// RecordMatrices writes Υ̃ and Φ̃ to the second row.
func (c *Chain) RecordMatrices(row []float32, layout Layout) {
	n := c.Nodes
	for k, f := range c.fits {
		at := layout.Candidates[k]
		covariance := c.horseshoe.Covariance(f.Precision)
		for i := range n {
			narrow(row[at.NodeUpsilon+i*(i+1)/2:][:i+1], f.row(covariance, i))
			switch c.spec.Transition {
			case DiagonalAR:
				row[at.NodePhi+i] = float32(f.row(f.Phi, i)[i])
			case FullAR:
				narrow(row[at.NodePhi+i*n:][:n], f.row(f.Phi, i))
			case RandomWalk:
			}
		}
	}
}

func narrow(dst []float32, src []float64) {
	for k := range dst {
		dst[k] = float32(src[k])
	}
}

func splitDouble(dst []float32, v float64) {
	dst[0] = float32(v)
	dst[1] = float32(v - float64(dst[0]))
}

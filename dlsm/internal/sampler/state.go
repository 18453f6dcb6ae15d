package sampler

import (
	"slices"

	"example.com/dlsm/dlsm/internal/horseshoe"
	"example.com/dlsm/dlsm/internal/kernel"
)

// State is all that a chain needs to carry on. It is saved by field name, so
// the fields of these types are part of the run format.
type State struct {
	Sweeps     int
	Active     int // the candidate whose dimension was drawn last
	Candidates []*Point

	Residuals, Strays float64 // under IAMS: residuals seen after warm-up, and those outside the mixtures' range
}

// Point is the value of every parameter at one dimension, with the tuning of
// its steps. Rows of matrices are padded by [kernel.Pad].
type Point struct {
	Dim int

	// X has one slab for each step: time 0, then each observed time (a static
	// model has one step). A slab has a row for each axis, then a row of ones,
	// then zero rows up to Pad(Dim+1). A row has an entry for each node.
	X           []float64
	Alpha, Beta []float64
	Dispersion  float64

	// Precision and Phi are Υ⁻¹ and Φ (d×d) under node-wise dynamics, and Ω̃ and
	// Φ̃ (N×N) under feature-wise dynamics. Phi is nil for a random walk.
	Precision, Phi []float64
	Scales         horseshoe.Scales

	Angle     []float64 // for each node, the boldness of its proposal
	Accepted  []float64 // for each node, proposals accepted after warm-up
	BetaWidth []float64 // for each node, the width of β's slice step
	Ridge     Ridge
}

func (p *Point) vectors() []*[]float64 {
	return []*[]float64{&p.X, &p.Alpha, &p.Beta, &p.Precision, &p.Phi, &p.Scales.Local, &p.Angle, &p.Accepted, &p.BetaWidth}
}

func (p *Point) clone() *Point {
	c := *p
	for _, field := range c.vectors() {
		*field = slices.Clone(*field)
	}
	return &c
}

// steps returns the number of slabs in X.
func (s *Spec) steps(times int) int {
	if s.Dynamics == Static {
		return 1
	}
	return times + 1
}

// side returns the order of Precision and Phi.
func (s *Spec) side(nodes, dim int) int {
	switch s.Dynamics {
	case FeatureWise:
		return nodes
	case NodeWise:
		return dim
	default:
		return 0
	}
}

// newPoint returns a point with every node at the origin and independent
// innovations of the given variance.
func newPoint(data *Data, spec *Spec, dim int, variance float64) *Point {
	n, rows, steps := data.Nodes, kernel.Pad(dim+1), spec.steps(data.Times)
	p := &Point{
		Dim:        dim,
		X:          make([]float64, steps*rows*data.stride),
		Alpha:      make([]float64, data.stride),
		Beta:       make([]float64, n*data.Coefficients()),
		Dispersion: spec.DispersionMedian,
		Precision:  scaledIdentity(spec.side(n, dim), 1/variance),
		Angle:      slices.Repeat([]float64{firstAngle}, n),
		Accepted:   make([]float64, n),
		Ridge:      Ridge{Length: 0.02},
		BetaWidth:  slices.Repeat([]float64{1}, n),
	}
	for s := range steps {
		copy(data.row(p.X, s*rows+dim), slices.Repeat([]float64{1}, n))
	}
	if spec.Transition != RandomWalk {
		p.Phi = scaledIdentity(spec.side(n, dim), 1)
	}
	if spec.Dynamics == FeatureWise {
		p.Scales = horseshoe.NewScales(n, 1/(variance*float64(n)))
	}
	return p
}

// Fits reports whether a state read from disk has the shape that the model needs.
func (s *State) Fits(o Observations, spec *Spec) bool {
	return s.Active >= 0 && s.Active < len(spec.Dims) && slices.EqualFunc(s.Candidates, spec.Dims, func(p *Point, d int) bool {
		want := newPoint(&Data{Observations: o, stride: kernel.Pad(o.Nodes)}, spec, d, 1)
		return p != nil && p.Dim == d && slices.EqualFunc(p.vectors(), want.vectors(), func(a, b *[]float64) bool { return len(*a) == len(*b) })
	})
}

// ModesFit is [State.Fits] for the modes from d = 1.
func ModesFit(modes []Mode, o Observations, spec *Spec) bool {
	simple := spec.simplified()
	for k, mode := range modes {
		simple.Dims = []int{k + 1, k + 1}
		if !(&State{Candidates: []*Point{mode.Point, mode.Rough}}).Fits(o, simple) {
			return false
		}
	}
	return true
}

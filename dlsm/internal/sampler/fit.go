package sampler

import (
	"slices"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/horseshoe"
	"example.com/dlsm/dlsm/internal/kernel"
)

// workspace is what the candidates of one chain share. They take turns, and
// none of it outlives a sweep.
type workspace struct {
	*Data
	spec    *Spec
	rng     dist.Rand
	warming int // the number of this sweep, from 1, during warm-up; then 0

	// These are laid out like the counts.
	weight              []float64 // the exposure, or 0 for a structural zero
	response, certainty []float64 // each cell as a Gaussian observation of log λ, with its precision

	counted         []bool    // for each observed zero, whether it now has weight
	structural      []float64 // for each pair of nodes, its number of structural zeros
	structuralTotal int

	// These hold one node's cells.
	eta, slope, curvature, spare []float64

	utility   []float64 // βᵢᵀvᵢₜ, by time and node
	horseshoe *horseshoe.Sampler
	square    []float64 // N×N scratch

	uniforms              []float64 // for the auxiliary step
	cellMeans, cellCounts []float64 // for the dispersion step
}

func newWorkspace(data *Data, spec *Spec) *workspace {
	w := &workspace{
		Data: data, spec: spec, rng: dist.New(spec.Seed),
		weight:     slices.Clone(data.exposure),
		structural: make([]float64, data.Nodes*data.Nodes),
		utility:    make([]float64, data.span()),
		square:     newSquare(data.Nodes),
	}
	for _, list := range data.zeros {
		w.counted = append(w.counted, slices.Repeat([]bool{true}, len(list))...)
	}
	for _, cells := range []*[]float64{&w.eta, &w.slope, &w.curvature, &w.spare} {
		*cells = make([]float64, data.span())
	}
	if spec.Dynamics == FeatureWise {
		w.horseshoe = horseshoe.New(data.Nodes)
	}
	return w
}

// fit is a point with the means to update it.
type fit struct {
	*workspace
	*Point
	family Family
	steps  int // slabs in X
	rows   int // rows in a slab
	side   int // the order of Precision

	logLikelihood float64
	countChance   []float64 // for each observed zero, the probability that it is not structural

	links    links
	node     nodeScratch
	rotation rotationScratch
	ridge    ridgeScratch
	moved    []float64 // scratch shaped like X
	scatter  []float64 // scratch shaped like Precision
}

func newFit(w *workspace, p *Point) *fit {
	f := &fit{
		workspace: w, Point: p, family: w.spec.Family,
		steps: w.spec.steps(w.Times), rows: kernel.Pad(p.Dim + 1), side: w.spec.side(w.Nodes, p.Dim),
		moved: make([]float64, len(p.X)), scatter: make([]float64, len(p.Precision)),
	}
	f.countChance = make([]float64, len(w.counted))
	f.node, f.rotation, f.ridge = newNodeScratch(f), newRotationScratch(f), newRidgeScratch(f)
	f.linkSteps()
	f.score()
	return f
}

// step returns the slab that time t observes.
func (f *fit) step(t int) int { return min(t+1, f.steps-1) }

func (f *fit) slab(x []float64, s int) []float64 { return x[s*f.rows*f.stride:][:f.rows*f.stride] }

// axis returns coordinate l of every node at step s.
func (f *fit) axis(s, l int) []float64 { return f.row(f.X, s*f.rows+l) }

// readNode copies node i's path, then its α, to theta.
func (f *fit) readNode(theta []float64, i int) {
	d, x := f.Dim, f.X
	for s := range f.steps {
		for l := range d {
			theta[s*d+l] = x[(s*f.rows+l)*f.stride+i]
		}
	}
	theta[f.steps*d] = f.Alpha[i]
}

func (f *fit) writeNode(theta []float64, i int) {
	d, x := f.Dim, f.X
	for s := range f.steps {
		for l := range d {
			x[(s*f.rows+l)*f.stride+i] = theta[s*d+l]
		}
	}
	f.Alpha[i] = theta[f.steps*d]
}

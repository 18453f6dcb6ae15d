package dlsm

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"example.com/dlsm/dlsm/internal/sampler"
	"example.com/dlsm/dlsm/internal/store"
	"example.com/dlsm/dlsm/internal/tabular"
)

// A Posterior is the draws that a run held when it was asked for them, at one
// dimension d. It reads them from disk as needed, so it is cheap to make.
type Posterior struct {
	run    *Run
	chains []*store.Chain
	at     sampler.Columns

	from, to int          // the sweeps in view, in every chain
	views    []chainView  // those among them that are draws at this d
	truth    []*mat.Dense // what each time is rotated onto, if anything
}

type chainView struct {
	*store.Chain
	rows []int // increasing, and as many in every view
}

// Posterior returns the draws kept so far. When d is random it conditions on
// the most probable d; see [Posterior.Given].
func (r *Run) Posterior() (*Posterior, error) {
	chains, err := r.chains()
	if err != nil {
		return nil, err
	}
	p := &Posterior{run: r, chains: chains, from: r.model.Warmup, to: shortest(chains)}
	if p.to <= p.from {
		return nil, fmt.Errorf("the run in %s has no draws yet (%d of %d warm-up sweeps are done): call SampleTo first", r.dir, p.to, p.from)
	}
	chances, err := p.dimensionChances()
	if err != nil {
		return nil, err
	}
	return p.Given(r.spec.Dims[floats.MaxIdx(chances)])
}

func (p *Posterior) dimensionChances() ([]float64, error) {
	candidates := p.run.layout.Candidates
	chances := make([]float64, len(candidates))
	for k, at := range candidates {
		columns, err := p.read(p.everySweep(), at.Chance, 1)
		if err != nil {
			return nil, err
		}
		chances[k] = stat.Mean(slices.Concat(columns[0]...), nil)
	}
	return chances, nil
}

// Given returns the posterior conditional on the dimension d. Under the exact
// sampler every d has all the draws. Under IAMS it has those that chose it.
func (p *Posterior) Given(d int) (*Posterior, error) {
	k := slices.Index(p.run.spec.Dims, d)
	if k < 0 {
		return nil, fmt.Errorf("the run has no d = %d: choose from %v", d, p.run.spec.Dims)
	}
	given := *p
	given.at, given.views, given.truth = p.run.layout.Candidates[k], p.everySweep(), nil
	if p.run.spec.IAMS && len(p.run.spec.Dims) > 1 {
		return given.keepVisits()
	}
	return &given, nil
}

// keepVisits narrows the views to the sweeps that chose this d. To leave chains
// of one length, it drops those that seldom came and trims the rest.
func (p *Posterior) keepVisits() (*Posterior, error) {
	chosen, err := p.read(p.views, 0, 1)
	if err != nil {
		return nil, err
	}
	most := 0
	for c := range p.views {
		v := &p.views[c]
		v.rows = slices.DeleteFunc(slices.Clone(v.rows), func(row int) bool { return int(chosen[0][c][row-p.from]) != p.Dim() })
		most = max(most, len(v.rows))
	}
	if most == 0 {
		return nil, fmt.Errorf("no draw has d = %d: fit it with Dim: %[1]d, or use the exact sampler, which keeps every d", p.Dim())
	}
	p.views = slices.DeleteFunc(p.views, func(v chainView) bool { return 2*len(v.rows) < most })
	fewest := len(slices.MinFunc(p.views, func(a, b chainView) int { return len(a.rows) - len(b.rows) }).rows)
	for c, v := range p.views {
		p.views[c].rows = v.rows[len(v.rows)-fewest:]
	}
	return p, nil
}

func (p *Posterior) everySweep() (views []chainView) {
	rows := make([]int, p.to-p.from)
	for k := range rows {
		rows[k] = p.from + k
	}
	for _, c := range p.chains {
		views = append(views, chainView{c, rows})
	}
	return views
}

// WithWarmup returns the same draws with the warm-up sweeps in front, to watch
// the chains settle. Its summaries are not those of the posterior.
func (p *Posterior) WithWarmup() *Posterior {
	whole := *p
	whole.from = 0
	given, err := whole.Given(p.Dim())
	if err != nil { // a damaged file, which the next read reports
		whole.views = whole.everySweep()
		return &whole
	}
	given.truth = p.truth
	return given
}

// AlignedTo returns the posterior with every draw rotated onto known positions,
// one N×d matrix for each time. Each time has its own rotation, since the truth's
// own cannot be learnt. Υ and Φ are left as they are.
func (p *Posterior) AlignedTo(truth []*mat.Dense) (*Posterior, error) {
	nodes, times := len(p.run.net.Nodes), len(p.run.net.Times)
	if len(truth) != times || slices.Contains(truth, nil) {
		return nil, fmt.Errorf("there are %d matrices of positions for %d times: give one for each", len(truth), times)
	}
	for _, x := range truth {
		if r, c := x.Dims(); r != nodes || c != p.Dim() {
			return nil, fmt.Errorf("the true positions are %d×%d and the draws %d×%d: use Given to choose the same d", r, c, nodes, p.Dim())
		}
	}
	aligned := *p
	aligned.truth = truth
	return &aligned, nil
}

// Network returns the data that were fitted.
func (p *Posterior) Network() *Network { return seal(p.run.net) }

// Model returns the model, with every default filled in.
func (p *Posterior) Model() Model {
	m := p.run.model
	m.Prior.DimWeights = slices.Clone(m.Prior.DimWeights)
	return m
}

// Dim returns the dimension d on which the posterior conditions.
func (p *Posterior) Dim() int { return p.at.Dim }

// Len returns the number of draws in each chain.
func (p *Posterior) Len() int { return len(p.views[0].rows) }

// String describes the run in one line.
func (p *Posterior) String() string {
	m := p.run.model
	family := map[Family]string{Poisson: "Poisson", NegBin: "negative binomial", Bernoulli: "Bernoulli"}[m.Family]
	if !m.NoZeroInflation {
		family = "zero-inflated " + family
	}
	dynamics := map[Dynamics]string{FeatureWise: "feature-wise", NodeWise: "node-wise", Static: "static"}[m.Dynamics]
	if m.Transition != RandomWalk {
		dynamics += " " + string(m.Transition) + " autoregression"
	}
	dimension := fmt.Sprintf("d = %d", p.Dim())
	if m.MaxDim > 0 {
		dimension = fmt.Sprintf("given %s of 1 to %d", dimension, m.MaxDim)
	} else if m.NegativeDims > 0 {
		dimension += fmt.Sprintf(" (%d negative)", m.NegativeDims)
	}
	warmup := "after"
	if p.from == 0 {
		warmup = "including"
	}
	parts := []string{family, dynamics, dimension, string(m.Sampler) + " sampler",
		fmt.Sprintf("%s of %s %s %d of warm-up", tabular.Quantity(len(p.views), "chain"), tabular.Quantity(p.Len(), "draw"), warmup, m.Warmup),
		fmt.Sprintf("seed %d", m.Seed)}
	if p.run.net.Simulated {
		parts = slices.Insert(parts, 0, "simulated data")
	}
	return strings.Join(parts, ", ")
}

// table returns an empty table whose caption names the run.
func (p *Posterior) table(title string, columns ...string) *Table {
	t := NewTable(columns...)
	t.Caption = fmt.Sprintf("%s (%v)", title, p)
	return t
}

package dlsm

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/dlsm/dlsm/internal/dist"
)

// A Design says what to simulate.
type Design struct {
	// Nodes and Times give the size. Both are labelled from 1. Zero times means one.
	Nodes, Times int
	// Model gives Dim, NegativeDims, Dynamics, Family, NoZeroInflation, and the
	// prior of the positions at time 0. The fields below give the rest.
	Model Model

	// Each node's α and β are normal.
	AlphaMean, AlphaSD, BetaMean, BetaSD float64
	// Covariates is the number of standard normal covariates, named v1, v2 and
	// so on. Their coefficients are normal around zero, with sd BetaSD.
	Covariates int

	// Phi and Upsilon are d×d under node-wise dynamics and N×N under feature-wise
	// dynamics. Nil means a random walk, with steps of variance 0.05. In a static
	// model, Upsilon is the N×N covariance of each axis, and nil means the prior.
	Phi     mat.Matrix
	Upsilon mat.Symmetric

	// Dispersion is the negative binomial's r. Zero means the prior's median.
	Dispersion float64
	Seed       uint64
}

// Setting1 is the paper's baseline: 50 nodes that move in correlated blocks over
// 20 times in two dimensions, with about 13% structural zeros.
func Setting1(seed uint64) Design { return blockDesign(50, 20, 0.7, seed) }

// Setting2 is [Setting1] with another size and expected share of structural zeros.
func Setting2(nodes, times int, zeroShare float64, seed uint64) Design {
	betaMean := math.NaN() // which Simulate refuses
	if zeroShare > 0 && zeroShare < 1 {
		const utilityVariance = 1 + 2*0.5*0.5
		betaMean = -distuv.UnitNormal.Quantile(zeroShare) * math.Sqrt(utilityVariance) / 2
	}
	return blockDesign(nodes, times, betaMean, seed)
}

// StaticStudy is the paper's comparison with latentnet: 40 nodes in three
// dimensions at one time, without structural zeros.
func StaticStudy(seed uint64) Design {
	return Design{
		Nodes: 40, Times: 1, Model: Model{Dim: 3, Dynamics: Static, NoZeroInflation: true},
		AlphaMean: 2, AlphaSD: 0.2, Upsilon: blockCovariance(40), Seed: seed,
	}
}

func blockDesign(nodes, times int, betaMean float64, seed uint64) Design {
	d := Design{
		Nodes: nodes, Times: times, Model: Model{Dim: 2, Dynamics: FeatureWise},
		AlphaMean: 2, AlphaSD: 0.4, BetaMean: betaMean, BetaSD: 0.5, Seed: seed,
	}
	if checkSize(nodes, 1) == nil {
		d.Phi, d.Upsilon = scaledIdentity(nodes, 0.3), blockCovariance(nodes)
	}
	return d
}

func scaledIdentity(n int, scale float64) *mat.DiagDense {
	return mat.NewDiagDense(n, slices.Repeat([]float64{scale}, n))
}

// blockCovariance repeats the paper's blocks until the nodes run out.
func blockCovariance(nodes int) *mat.SymDense {
	sizes, m := []int{5, 5, 5, 10, 10, 5, 10}, mat.NewSymDense(nodes, nil)
	for k, first := 0, 0; first < nodes; k++ {
		end := min(first+sizes[k%len(sizes)], nodes)
		for i := first; i < end; i++ {
			for j := first; j < i; j++ {
				m.SetSym(i, j, 0.5)
			}
			m.SetSym(i, i, 0.8)
		}
		first = end
	}
	return m
}

// A Simulation is a network with the truth behind it.
type Simulation struct {
	Network *Network
	Truth   *Parameters
	// NodeCovariance is the true Υ̃ under feature-wise dynamics, and otherwise nil.
	NodeCovariance *mat.SymDense

	positive   int
	structural []bool
}

// Structural reports whether the count between nodes i and j at time t, all
// numbered from 0, is a structural zero.
func (s *Simulation) Structural(t, i, j int) bool {
	return i != j && s.structural[s.Network.cell(t, i, j)]
}

// LogLambda returns the true log intensity between nodes i and j at time t.
func (s *Simulation) LogLambda(t, i, j int) float64 { return s.Truth.logLambda(s.positive, t, i, j) }

// Simulate draws a network. It is labelled as simulated in every table and plot.
func Simulate(d Design) (*Simulation, error) {
	d.Times = cmp.Or(d.Times, 1)
	if err := checkSize(d.Nodes, d.Times); err != nil {
		return nil, err
	}
	net, err := emptyNetwork(numberedLabels(d.Nodes), numberedLabels(d.Times))
	if err != nil {
		return nil, err
	}
	if d.Model, err = d.Model.resolve(net); err != nil {
		return nil, err
	}
	if err := d.check(); err != nil {
		return nil, err
	}
	rng := dist.New(d.Seed, simulationStream)
	net.simulated = true
	for l := range d.Covariates {
		net.covariateNames = append(net.covariateNames, fmt.Sprintf("v%d", l+1))
		for range d.Nodes * d.Times {
			net.covariates = append(net.covariates, rng.NormFloat64())
		}
	}
	spec := d.Model.spec()
	s := &Simulation{Network: net, Truth: d.drawEffects(rng), positive: spec.Positive, structural: make([]bool, len(net.counts))}
	if err := d.drawPositions(rng, s); err != nil {
		return nil, err
	}
	model := newCellModel(net, spec)
	net.eachCell(func(c, t, i, j int) { net.counts[c], s.structural[c] = model.law(s.Truth, t, i, j).draw(rng) })
	if largest := slices.Max(net.counts); !(largest <= maxCount) {
		return nil, fmt.Errorf("the design gave a count of %.3g, above the limit of %g: lower AlphaMean, Upsilon, Phi or Dim", largest, float64(maxCount))
	}
	return s, nil
}

func (d Design) check() error {
	side := d.Nodes
	if d.Model.Dynamics == NodeWise {
		side = d.Model.Dim
	}
	fits := func(m mat.Matrix) bool {
		rows, columns := m.Dims()
		return rows == side && columns == side
	}
	switch sum := d.AlphaMean + d.AlphaSD + d.BetaMean + d.BetaSD + d.Dispersion; {
	case d.Model.MaxDim > 0:
		return errors.New("a simulation needs one dimension: set Model.Dim in place of MaxDim")
	case math.IsNaN(sum-sum) || min(d.AlphaSD, d.BetaSD, d.Dispersion) < 0:
		return errors.New("the design's means must be finite, its sds and dispersion 0 or more, and a share of zeros between 0 and 1")
	case d.Covariates < 0 || d.Covariates > 100 || d.Covariates > 0 && d.Model.NoZeroInflation:
		return fmt.Errorf("the design has %d covariates: choose from 0 to 100, and 0 without zero inflation", d.Covariates)
	case d.Phi != nil && !fits(d.Phi) || d.Upsilon != nil && !fits(d.Upsilon):
		return fmt.Errorf("the design's Phi and Upsilon must be %d×%[1]d under %q dynamics: resize them, or leave them nil", side, d.Model.Dynamics)
	case d.Upsilon != nil && !new(mat.Cholesky).Factorize(d.Upsilon):
		return errors.New("the design's Upsilon is not positive definite: give a covariance matrix")
	}
	return nil
}

func (d Design) drawEffects(rng dist.Rand) *Parameters {
	coefficients := 1 + d.Covariates
	if d.Model.NoZeroInflation {
		coefficients = 0
	}
	truth := newParameters(d.Nodes, d.Times, d.Model.Dim, coefficients, d.Model.Dynamics == Static)
	for i := range d.Nodes {
		truth.Alpha[i] = d.AlphaMean + d.AlphaSD*rng.NormFloat64()
		for l, mean := 0, d.BetaMean; l < coefficients; l, mean = l+1, 0 {
			truth.Beta.Set(i, l, mean+d.BetaSD*rng.NormFloat64())
		}
	}
	if d.Model.Family == NegBin {
		truth.Dispersion = cmp.Or(d.Dispersion, d.Model.Prior.DispersionMedian)
	}
	return truth
}

func (d Design) drawPositions(rng dist.Rand, s *Simulation) error {
	prior, dynamics := d.Model.Prior, d.Model.Dynamics
	last := mat.NewDense(d.Nodes, d.Model.Dim, nil)
	last.Apply(func(_, _ int, _ float64) float64 {
		return prior.InitialMean + math.Sqrt(prior.InitialVariance)*rng.NormFloat64()
	}, last)
	positions := s.Truth.Positions
	switch {
	case dynamics == Static && d.Upsilon == nil:
		positions[0].Copy(last)
		return nil
	case dynamics == Static: // one step from the origin
		dynamics, d.Phi, positions = FeatureWise, scaledIdentity(d.Nodes, 0), positions[:1]
	case d.Upsilon == nil && dynamics == NodeWise:
		d.Upsilon = scaledIdentity(d.Model.Dim, 0.05)
	case d.Upsilon == nil:
		d.Upsilon = scaledIdentity(d.Nodes, 0.05)
	}
	if d.Model.Dynamics == FeatureWise {
		s.NodeCovariance = mat.NewSymDense(d.Nodes, nil)
		s.NodeCovariance.CopySym(d.Upsilon)
	}
	m, err := newMotion(dynamics, d.Phi, d.Upsilon)
	if err != nil {
		return err
	}
	for _, x := range positions {
		m.advance(rng, x, last)
		last = x
	}
	return nil
}

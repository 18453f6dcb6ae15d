package dlsm

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/netdata"
)

// A Simulation is a network with the truth behind it.
type Simulation struct {
	Network *Network
	Truth   *Parameters
	// NodeCovariance is the true Υ̃ under feature-wise dynamics, and otherwise nil.
	NodeCovariance *mat.SymDense

	logLambda  []float64 // by time, node and node
	structural []bool
}

// Structural reports whether the count between nodes i and j at time t, all
// numbered from 0, is a structural zero.
func (s *Simulation) Structural(t, i, j int) bool {
	return i != j && s.structural[arrays(s.Network).Cell(t, i, j)]
}

// LogLambda returns the true log intensity between nodes i and j at time t.
func (s *Simulation) LogLambda(t, i, j int) float64 {
	n := len(s.Truth.Alpha)
	return s.logLambda[(t*n+i)*n+j]
}

// Simulate draws a network. It is labelled as simulated in every table and plot.
func Simulate(d Design) (*Simulation, error) {
	d.Times = cmp.Or(d.Times, 1)
	if err := netdata.CheckSize(d.Nodes, d.Times); err != nil {
		return nil, err
	}
	net, err := netdata.Empty(netdata.NumberedLabels(d.Nodes), netdata.NumberedLabels(d.Times))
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
	net.Simulated = true
	for l := range d.Covariates {
		net.CovariateNames = append(net.CovariateNames, fmt.Sprintf("v%d", l+1))
		for range d.Nodes * d.Times {
			net.Covariates = append(net.Covariates, rng.NormFloat64())
		}
	}
	s := &Simulation{Network: seal(net), Truth: d.drawEffects(rng), structural: make([]bool, len(net.Counts))}
	data := model.Observe(net)
	if err := d.drawPositions(rng, data, s); err != nil {
		return nil, err
	}
	truth := s.Truth.params(d.Model.spec(), data)
	cells := model.NewCells(truth, 1)
	for t := range d.Times {
		for i := range d.Nodes {
			s.logLambda = append(s.logLambda, cells.LogLambda(truth, t, i)...)
		}
	}
	truth.EachLaw(data, func(c, _, _, _ int, law model.Law) { net.Counts[c], s.structural[c] = law.Draw(rng) })
	if largest := slices.Max(net.Counts); !(largest <= netdata.MaxCount) {
		return nil, fmt.Errorf("the design gave a count of %.3g, above the limit of %g: lower AlphaMean, Upsilon, Phi or Dim", largest, float64(netdata.MaxCount))
	}
	return s, nil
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
	if d.Model.spec().HasDispersion() {
		truth.Dispersion = cmp.Or(d.Dispersion, d.Model.Prior.DispersionMedian)
	}
	return truth
}

func (d Design) drawPositions(rng dist.Rand, data *model.Observations, s *Simulation) error {
	spec, dynamics := d.Model.spec(), d.Model.Dynamics
	last := mat.NewDense(d.Nodes, d.Model.Dim, nil)
	last.Apply(func(_, _ int, _ float64) float64 {
		return spec.InitialMean + math.Sqrt(spec.InitialVariance)*rng.NormFloat64()
	}, last)
	positions := s.Truth.Positions
	switch {
	case dynamics == Static && d.Upsilon == nil:
		positions[0].Copy(last)
		return nil
	case dynamics == Static: // one step from the origin
		spec.Dynamics, d.Phi, positions = model.FeatureWise, scaledIdentity(d.Nodes, 0), positions[:1]
	case d.Upsilon == nil && dynamics == NodeWise:
		d.Upsilon = scaledIdentity(d.Model.Dim, 0.05)
	case d.Upsilon == nil:
		d.Upsilon = scaledIdentity(d.Nodes, 0.05)
	}
	if d.Model.Dynamics == FeatureWise {
		s.NodeCovariance = mat.NewSymDense(d.Nodes, nil)
		s.NodeCovariance.CopySym(d.Upsilon)
	}
	root, err := model.Root(d.Upsilon)
	if err != nil {
		return err
	}
	walker := spec.NewPositions(data, d.Model.Dim, 1)
	walker.Positions(0).Copy(last.T())
	if d.Phi != nil {
		walker.Phi = model.Square(walker.Side)
		model.Dense(walker.Phi, walker.Side).Copy(d.Phi)
	}
	for _, x := range positions {
		walker.Advance(rng, root)
		x.Copy(walker.Positions(0).T())
	}
	return nil
}

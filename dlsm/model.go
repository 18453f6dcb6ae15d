package dlsm

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/netdata"
	"example.com/dlsm/dlsm/internal/sampler"
	"example.com/dlsm/dlsm/internal/tabular"
)

// A Model says what to fit and how. The zero value is the paper's model in two
// dimensions, under the exact sampler.
type Model struct {
	// Dim is the dimension d of the latent space. Zero means 2.
	Dim int
	// MaxDim, given in place of Dim, makes d random on 1 to MaxDim.
	MaxDim int
	// NegativeDims is the number of dimensions, the last ones, that count
	// negatively in the inner product, so that unlike nodes connect.
	NegativeDims int

	// Dynamics is FeatureWise if empty, or Static for a network with one time.
	Dynamics Dynamics
	// Transition is RandomWalk if empty.
	Transition Transition
	// FullCovariance gives a node-wise Υ an inverse Wishart prior. Otherwise it is diagonal.
	FullCovariance bool

	// Family is Poisson if empty.
	Family Family
	// NoZeroInflation leaves out structural zeros, as Bernoulli edges always do.
	NoZeroInflation bool

	Prior Prior

	// Sampler is Exact if empty.
	Sampler Sampler
	// Chains is the number of chains, which run in parallel. Zero means 4.
	Chains int
	// Warmup is the number of sweeps that tune each chain before draws are kept. Zero means 500.
	Warmup int
	// Searches is the most searches for a mode to start in. They stop once most
	// agree, which takes three on easy data. Zero means 12.
	Searches int
	// Seed fixes every random number of the run.
	Seed uint64
}

// Dynamics says what ties the positions together over time.
type Dynamics string

const (
	// FeatureWise lets nodes move together: each axis follows xₜ = Φ̃xₜ₋₁ + N(0, Υ̃),
	// with the graphical horseshoe prior on the N×N precision of the steps.
	FeatureWise Dynamics = "feature"
	// NodeWise moves each node on its own: xₜ = Φxₜ₋₁ + N(0, Υ), with Φ and Υ d×d.
	NodeWise Dynamics = "node"
	// Static gives each node one position for all times.
	Static Dynamics = "static"
)

// Transition is the form of Φ or Φ̃.
type Transition string

// The transitions: the identity, or an estimated diagonal or full matrix.
const (
	RandomWalk Transition = "walk"
	DiagonalAR Transition = "diagonal"
	FullAR     Transition = "full"
)

// Family is the distribution of a count that is not a structural zero. Its mean
// μ is λ times the exposure.
type Family string

const (
	// Poisson counts have variance μ.
	Poisson Family = "poisson"
	// NegBin counts have variance μ + μ²/r, with the dispersion r estimated.
	NegBin Family = "negbin"
	// Bernoulli edges are 0 or 1, and μ is their odds.
	Bernoulli Family = "bernoulli"
	// Binomial counts are successes in as many trials as the exposure, and λ is the odds of one.
	Binomial Family = "binomial"
	// LogNormal weights are positive and real, with median μ. The sd of their logs is
	// estimated as the dispersion, and every zero is structural.
	LogNormal Family = "lognormal"
)

// Sampler is the algorithm that draws from the posterior.
type Sampler string

const (
	// Exact proposes each node's path and α from a Newton step, and accepts or
	// rejects it. It targets the true posterior.
	Exact Sampler = "exact"
	// IAMS is the paper's Gibbs sampler on auxiliary mixtures. It is close to
	// exact when the model fits the data, and can be far off when it does not.
	IAMS Sampler = "iams"
)

// These list the choices in the order of package model's constants.
var (
	allDynamics    = []Dynamics{FeatureWise, NodeWise, Static}
	allTransitions = []Transition{RandomWalk, DiagonalAR, FullAR}
)

const (
	maxDimension = 50
	maxChains    = 64
	maxSearches  = 256
	maxSweeps    = 100_000_000
	maxMemory    = 32e9
)

// resolve fills in the defaults for a network and checks the result.
func (m Model) resolve(net *netdata.Network) (Model, error) {
	if m.Dim == 0 && m.MaxDim == 0 {
		m.Dim = min(2, len(net.Nodes)-1)
	}
	if m.Dynamics == "" && len(net.Times) == 1 {
		m.Dynamics = Static
	}
	m.Dynamics, m.Transition = cmp.Or(m.Dynamics, FeatureWise), cmp.Or(m.Transition, RandomWalk)
	m.Family, m.Sampler = cmp.Or(m.Family, Poisson), cmp.Or(m.Sampler, Exact)
	m.Chains, m.Warmup, m.Searches = cmp.Or(m.Chains, 4), cmp.Or(m.Warmup, 500), cmp.Or(m.Searches, 12)
	if err := checkChoice("Family (-family)", string(m.Family), slices.Sorted(maps.Keys(model.Families))...); err != nil {
		return m, err
	}
	m.NoZeroInflation = m.NoZeroInflation || !m.family().Inflatable()
	m.Prior = m.Prior.withDefaults(m, len(net.Nodes))
	return m, cmp.Or(
		checkChoice("Dynamics (-dynamics)", m.Dynamics, allDynamics...),
		checkChoice("Transition (-transition)", m.Transition, allTransitions...),
		checkChoice("Sampler (-sampler)", m.Sampler, Exact, IAMS),
		m.checkSettings(len(net.Nodes)), m.Prior.check(m), m.checkData(net), m.checkMemory(net),
	)
}

func checkChoice[T ~string](setting string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("the setting %s is %q: choose one of %q", setting, value, choices)
}

func (m Model) family() model.Family { return model.Families[string(m.Family)] }

func (m Model) largestDim() int { return max(m.Dim, m.MaxDim) }

func (m Model) checkSettings(nodes int) error {
	switch d := m.largestDim(); {
	case m.Dim != 0 && m.MaxDim != 0:
		return errors.New("both Dim (-dim) and MaxDim (-max-dim) are set: use Dim for a fixed dimension, or MaxDim to estimate it")
	case min(m.Dim, m.MaxDim) < 0 || d > maxDimension:
		return fmt.Errorf("the dimension is %d: set Dim (-dim) or MaxDim (-max-dim) from 1 to %d", m.Dim+m.MaxDim, maxDimension)
	case d >= nodes:
		return fmt.Errorf("%d nodes cannot inform %d dimensions: set Dim (-dim) or MaxDim (-max-dim) to %d or less", nodes, d, nodes-1)
	case m.NegativeDims < 0 || m.NegativeDims > m.Dim:
		return fmt.Errorf("NegativeDims (-negative-dims) is %d: it needs a fixed Dim (-dim), and runs from 0 to Dim", m.NegativeDims)
	case m.Chains < 1 || m.Chains > maxChains:
		return fmt.Errorf("the setting Chains (-chains) is %d: choose from 1 to %d", m.Chains, maxChains)
	case m.Searches < 1 || m.Searches > maxSearches:
		return fmt.Errorf("the setting Searches (-searches) is %d: choose from 1 to %d", m.Searches, maxSearches)
	case m.Warmup < 1 || m.Warmup > maxSweeps:
		return fmt.Errorf("the setting Warmup (-warmup) is %d: choose from 1 to %d", m.Warmup, maxSweeps)
	case m.Dynamics == Static && m.Transition != RandomWalk:
		return errors.New("a static model has no transition: leave Transition (-transition) out, or choose other Dynamics (-dynamics)")
	case m.FullCovariance && m.Dynamics != NodeWise:
		return errors.New("FullCovariance (-full-covariance) is for node-wise dynamics: leave it out, or set Dynamics to NodeWise (-dynamics node)")
	case m.Sampler == IAMS && m.Family != Poisson:
		return notUnderIAMS("the " + string(m.Family) + " family")
	case m.Sampler == IAMS && m.NegativeDims > 0:
		return notUnderIAMS("negative dimensions")
	}
	return nil
}

func notUnderIAMS(what string) error {
	return fmt.Errorf("the iams sampler cannot handle %s: use the exact sampler (Sampler: dlsm.Exact, or -sampler exact)", what)
}

func (m Model) checkData(net *netdata.Network) error {
	observed, largest := 0, 0.0
	for _, y := range net.Counts {
		if !math.IsNaN(y) {
			observed, largest = observed+1, max(largest, y)
		}
	}
	switch {
	case observed == 0:
		return errors.New("every count is missing: give at least one")
	case m.NoZeroInflation && len(net.CovariateNames) > 0:
		return errors.New("covariates act on structural zeros, which this model leaves out: drop the covariates, or turn zero inflation on")
	case m.Sampler == IAMS && net.Exposure != nil:
		return notUnderIAMS("an exposure")
	case m.Sampler == IAMS && observed < len(net.Counts):
		return notUnderIAMS("missing counts")
	}
	return m.family().Check(largest)
}

func (m Model) checkMemory(net *netdata.Network) error {
	square, times := math.Pow(float64(len(net.Nodes)), 2), float64(len(net.Times))
	shared, perChain := 40*square*times, (netdata.BytesPerEntry*times+16)*square
	if m.Sampler == IAMS {
		shared, perChain = shared+16*square*times, perChain+16*square*times
	}
	if m.Sampler == IAMS || len(net.CovariateNames) > 0 {
		shared += 8 * square * math.Pow(float64(1+len(net.CovariateNames)), 2)
	}
	if m.Dynamics == FeatureWise {
		perChain += 64 * square * float64(max(m.MaxDim, 1))
	}
	if need := shared + perChain*float64(m.Chains); need > maxMemory {
		return fmt.Errorf("this run would need about %s of memory, and the limit is %s: use fewer Chains (-chains), nodes or periods",
			tabular.Bytes(need), tabular.Bytes(maxMemory))
	}
	return nil
}

func (m Model) settings() sampler.Settings {
	return sampler.Settings{IAMS: m.Sampler == IAMS, Warmup: m.Warmup, Seed: m.Seed}
}

// spec translates a resolved model for package model.
func (m Model) spec() *model.Spec {
	p := m.Prior
	s := &model.Spec{
		Dims: []int{m.Dim}, DimPrior: []float64{1}, Positive: m.largestDim() - m.NegativeDims,
		Dynamics:       model.Dynamics(slices.Index(allDynamics, m.Dynamics)),
		Transition:     model.Transition(slices.Index(allTransitions, m.Transition)),
		Family:         m.family(),
		FullCovariance: m.FullCovariance, ZeroInflated: !m.NoZeroInflation,

		AlphaVariance: p.AlphaVariance, BetaVariance: p.BetaVariance,
		InitialMean: p.InitialMean, InitialVariance: p.InitialVariance,
		PhiMean: 1 - p.Reversion, PhiVariance: p.PhiVariance,
		UpsilonShape: p.UpsilonShape, UpsilonScale: p.UpsilonScale,
		WishartDegrees: p.WishartDegrees, WishartScale: p.WishartScale, PrecisionRate: p.PrecisionRate,
		DispersionMedian: p.DispersionMedian, DispersionSpread: p.DispersionSpread,
	}
	if m.MaxDim > 0 {
		s.Dims, s.DimPrior = nil, p.DimWeights
		for d := range m.MaxDim {
			s.Dims = append(s.Dims, d+1)
		}
	}
	return s
}

package sampler

import (
	"slices"

	"example.com/dlsm/dlsm/internal/checkpoint"
	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/draws"
	"example.com/dlsm/dlsm/internal/model"
)

// Settings says how to sample a model.
type Settings struct {
	IAMS   bool
	Warmup int
	Seed   uint64
}

// Chain is one Markov chain. It is not safe for concurrent use.
type Chain struct {
	settings      Settings
	index, sweeps int
	rand          dist.Rand

	candidates []*candidate
	active     int       // the candidate whose dimension was drawn last
	chances    []float64 // of each candidate, as of the last sweep

	pseudo    *PseudoObservations // these two are for IAMS
	auxiliary *auxiliaryMove
}

// A candidate is one dimension, with its moves.
type candidate struct {
	*Target
	likelihood *model.Likelihood // at the end of the last sweep
	criterion  float64

	beta        *BetaMove
	translation *translationMove
	paths       *pathMove
	alpha       *alphaMove // for IAMS
	rotation    *rotationMove
	dispersion  *DispersionMove
	dynamics    *dynamicsMove
}

// NewChain returns the chain with the given index, at a saved state.
func NewChain(data *Data, spec *model.Spec, settings Settings, index int, saved *checkpoint.State) *Chain {
	c := &Chain{
		settings: settings, index: index, sweeps: saved.Sweeps, rand: dist.New(settings.Seed),
		active: saved.Active, chances: make([]float64, len(saved.Candidates)),
	}
	if settings.IAMS {
		c.pseudo = NewPseudoObservations(data)
		c.auxiliary = newAuxiliaryMove(c.pseudo, saved)
	}
	w := NewAllocation(data)
	for _, point := range saved.Candidates {
		t := &Target{point.Params(spec, data.Observations), data, w, c.rand}
		k := &candidate{
			Target: t, likelihood: model.NewLikelihood(data.Data, t.Params),
			beta: NewBetaMove(t, point.BetaWidth, settings.IAMS), translation: newTranslationMove(t, point, saved.Sweeps == 0),
			rotation: newRotationMove(t), dispersion: NewDispersionMove(t), dynamics: newDynamicsMove(t),
		}
		if settings.IAMS { // which draws every α at once, apart from the paths
			k.paths, k.alpha = newPathMove(NewNewton(t, c.pseudo, false), point), newAlphaMove(t, c.pseudo)
		} else {
			k.paths = newPathMove(NewNewton(t, t, true), point)
		}
		c.candidates = append(c.candidates, k)
	}
	return c
}

// tuning returns a copy of saved values, or else so many first ones.
func tuning(saved []float64, count int, first float64) []float64 {
	if len(saved) != count {
		return slices.Repeat([]float64{first}, count)
	}
	return slices.Clone(saved)
}

// Sweeps returns the number of sweeps done, warm-up included.
func (c *Chain) Sweeps() int { return c.sweeps }

// State returns what [NewChain] needs to carry on from here.
func (c *Chain) State() *checkpoint.State {
	s := &checkpoint.State{Sweeps: c.sweeps, Active: c.active}
	if c.settings.IAMS {
		s.Residuals, s.Strays = c.auxiliary.residuals, c.auxiliary.outliers
	}
	for _, k := range c.candidates {
		p := checkpoint.NewPoint(k.Params)
		p.Angle, p.Accepted, p.BetaWidth = slices.Clone(k.paths.angle), slices.Clone(k.paths.accepted), slices.Clone(k.beta.Width)
		p.Ridge.Length, p.Ridge.Drift = k.translation.length, k.translation.drift
		s.Candidates = append(s.Candidates, p)
	}
	return s
}

// Draw returns the present value of each candidate, and the d that was drawn.
func (c *Chain) Draw() (values []draws.Value, dim int) {
	for n, k := range c.candidates {
		values = append(values, draws.Value{Params: k.Params, LogLikelihood: k.likelihood.Value, Criterion: k.criterion, Chance: c.chances[n]})
	}
	return values, c.candidates[c.active].Dim
}

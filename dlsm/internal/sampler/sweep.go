package sampler

import (
	"cmp"
	"context"
	"errors"
)

var (
	errLostPrecision = errors.New("a precision matrix is numerically singular")
	errDiverged      = errors.New("it diverged on counts that the auxiliary mixtures cannot fit")
)

// Chain is one Markov chain. It is not safe for concurrent use.
type Chain struct {
	*workspace
	state *State
	index int
	fits  []*fit // one for each candidate dimension

	criteria, chances []float64 // for each candidate, as of the last sweep
}

// NewChain returns the chain with the given index, which works on state in place.
func NewChain(data *Data, spec *Spec, index int, state *State) *Chain {
	c := &Chain{workspace: newWorkspace(data, spec), state: state, index: index}
	for _, p := range state.Candidates {
		c.fits = append(c.fits, newFit(c.workspace, p))
	}
	c.criteria, c.chances = make([]float64, len(c.fits)), make([]float64, len(c.fits))
	return c
}

// Sweep updates every parameter once. Its result depends only on the state, the
// seed and the chain's index. After an error the state is not to be used.
func (c *Chain) Sweep(ctx context.Context) error {
	c.rng.Reset(c.spec.Seed, c.index, c.state.Sweeps)
	c.state.Sweeps++
	if c.warming = c.state.Sweeps; c.warming > c.spec.Warmup {
		c.warming = 0
	}
	if c.spec.IAMS {
		return c.sweepIAMS(ctx)
	}
	for k, f := range c.fits {
		if err := f.sweepExact(ctx); err != nil {
			return err
		}
		c.weigh(k)
	}
	c.drawDimension()
	return nil
}

// sweepExact targets the true posterior at one dimension.
func (f *fit) sweepExact(ctx context.Context) error {
	f.drawZeros()
	f.drawBeta()
	f.slide()
	if err := f.proposePaths(ctx); err != nil {
		return err
	}
	f.judgeSlide()
	f.shift()
	f.rotate()
	f.drawDispersion()
	if err := cmp.Or(f.loosen(ctx), f.drawDynamics(ctx)); err != nil {
		return err
	}
	f.score()
	return nil
}

// sweepIAMS is the paper's sampler: Algorithms 1 and 3 with several candidate
// dimensions, 2 and 4 with one.
func (c *Chain) sweepIAMS(ctx context.Context) error {
	f := c.fits[c.state.Active]
	f.drawZeros()
	f.drawBeta()
	f.slide()
	c.tallyResiduals(f.drawAuxiliary())
	for k, candidate := range c.fits {
		copy(candidate.Alpha, f.Alpha)
		copy(candidate.Beta, f.Beta)
		if err := candidate.drawPaths(ctx); err != nil {
			return err
		}
		c.weigh(k)
	}
	f.judgeSlide()
	f = c.drawDimension()
	if err := f.drawAlpha(); err != nil {
		return err
	}
	f.shift()
	f.rotate()
	if err := cmp.Or(f.loosen(ctx), f.drawDynamics(ctx)); err != nil {
		return err
	}
	if f.score(); !(f.logLikelihood > -1e30) { // nothing rejects a bad step here
		return errDiverged
	}
	return nil
}

func (c *Chain) tallyResiduals(residuals, strays int) {
	if c.warming == 0 {
		c.state.Residuals += float64(residuals)
		c.state.Strays += float64(strays)
	}
}

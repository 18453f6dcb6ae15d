// Package search finds the mode around which chains start.
package search

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/checkpoint"
	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/sampler"
)

// The random streams of this package. Chains take those from 0.
const (
	modeStream  = -1
	startStream = -2
)

// A searcher is what the fits at one dimension share.
type searcher struct {
	data *sampler.Data
	spec *model.Spec
	w    *sampler.Allocation
	rand dist.Rand
}

// NextMode finds the mode at the dimension after the last one in found, which
// lists dimensions from 1.
//
// Newton's method ascends from three starts: a least-squares fit to the log counts,
// and the mode below with a new axis that varies over time or does not. The mode
// below itself also competes, so the log-likelihood never falls as d grows.
func NextMode(ctx context.Context, data *sampler.Data, spec *model.Spec, seed uint64, found []checkpoint.Mode) (checkpoint.Mode, error) {
	s := &searcher{data, spec.Simplified(), sampler.NewAllocation(data), dist.New(seed, modeStream, len(found))}
	var below, rough *fit
	if len(found) > 0 {
		last := found[len(found)-1]
		below, rough = s.widen(last.Point), s.widen(last.Rough)
	} else {
		below = s.newFit(s.degreesOnly(), nil)
		if err := below.ascend(ctx, 10); err != nil {
			return checkpoint.Mode{}, err
		}
		rough = s.clone(below)
	}
	if err := rough.fitLogCounts(ctx, below); err != nil {
		return checkpoint.Mode{}, err
	}

	var best *fit
	for k, from := range []*fit{rough, below, below} {
		f := s.clone(from)
		if k > 0 {
			if err := f.seedLastAxis(ctx, k == 2); err != nil {
				return checkpoint.Mode{}, err
			}
		}
		if err := f.ascend(ctx, 15); err != nil {
			return checkpoint.Mode{}, err
		}
		if best == nil || f.likelihood.Value > best.likelihood.Value {
			best = f
		}
	}
	if err := best.ascend(ctx, 100); err != nil {
		return checkpoint.Mode{}, err
	}
	floor := below.likelihood.Value
	if len(found) > 0 {
		floor = found[len(found)-1].LogLikelihood // the same, but for rounding
	}
	if !(best.likelihood.Value >= floor) {
		best, below.likelihood.Value = below, floor
	}
	best.turnToPrincipalAxes()
	variance := best.estimateVariance()
	return checkpoint.Mode{
		Point: best.point(), Rough: rough.point(), Variance: variance,
		LogLikelihood: best.likelihood.Value, Criterion: best.Criterion(best.likelihood.Value, best.prior),
	}, nil
}

// degreesOnly returns a point at the origin whose α match the nodes' mean counts.
func (s *searcher) degreesOnly() *model.Params {
	d := s.data
	p := s.spec.NewParams(d.Observations, 1, 1)
	logMean := func(counts, exposure []float64) float64 {
		return math.Log((floats.Sum(counts) + 0.5) / (floats.Sum(exposure) + 0.5))
	}
	overall := logMean(d.Y, d.Weight)
	for i := range d.Nodes {
		p.Alpha[i] = logMean(d.OfNode(d.Y, i), d.OfNode(d.Weight, i)) - overall/2
		p.Beta[i*d.Coefficients()] = 0.5
	}
	return p
}

// widen returns a fit with the values of from and one more axis, which is zero.
func (s *searcher) widen(from *checkpoint.Point) *fit {
	return s.newFit(s.withValues(from, from.Dim+1, 1), from.BetaWidth)
}

// withValues returns parameters with the positions and effects of from, and new dynamics.
func (s *searcher) withValues(from *checkpoint.Point, dim int, variance float64) *model.Params {
	p := s.spec.NewParams(s.data.Observations, dim, variance)
	for step := range p.Steps {
		copy(p.Slab(p.X, step), from.X[step*len(from.X)/p.Steps:][:from.Dim*p.Stride])
	}
	copy(p.Alpha, from.Alpha)
	copy(p.Beta, from.Beta)
	p.Dispersion = from.Dispersion
	return p
}

// fitLogCounts fills the last axis and fits all axes by weighted least squares
// on the log counts, which has few local optima. Zeros that guide holds to be
// structural are left out.
func (f *fit) fitLogCounts(ctx context.Context, guide *fit) error {
	if err := f.seedLastAxis(ctx, false); err != nil {
		return err
	}
	guide.DrawZeros(guide.likelihood)
	logCounts := sampler.NewPseudoObservations(f.Data)
	const misfit = 0.1 // a floor on the variance of a log count
	for k, weight := range f.W.Weight {
		if y := f.Data.Y[k] + 0.5; weight > 0 {
			logCounts.Response[k], logCounts.Precision[k] = math.Log(y/weight), 1/(1/y+misfit)
		}
	}
	newton := sampler.NewNewton(f.Target, logCounts, true)
	for range 20 {
		if err := f.ascendOnce(ctx, newton); err != nil {
			return err
		}
	}
	return nil
}

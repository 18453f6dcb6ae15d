package sampler

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Mode is the best fit found at one dimension. Chains start around it, and
// every draw is rotated onto it. It is saved by field name.
type Mode struct {
	Point         *Point
	Variance      float64 // of the innovations
	LogLikelihood float64
	Criterion     float64
	Rough         *Point // the least-squares fit to the log counts
}

// NextMode finds the mode at the dimension after the last one in found, which
// lists dimensions from 1.
//
// Newton steps climb from three starts: a least-squares fit to the log counts,
// and the mode below with a new axis that varies over time or does not. The mode
// below itself also competes, so the log-likelihood never falls as d grows.
func NextMode(ctx context.Context, data *Data, spec *Spec, found []Mode) (Mode, error) {
	w := newWorkspace(data, spec.simplified())
	w.rng.Reset(spec.Seed, -1, len(found))
	w.warming = 1

	var below, rough *fit
	if len(found) > 0 {
		below, rough = w.widen(found[len(found)-1].Point), w.widen(found[len(found)-1].Rough)
	} else {
		below = newFit(w, w.degreesOnly())
		if err := below.climb(ctx, 10); err != nil {
			return Mode{}, err
		}
		rough = newFit(w, below.clone())
	}
	if err := rough.fitLogCounts(ctx, below); err != nil {
		return Mode{}, err
	}

	var best *fit
	for k, p := range []*Point{rough.Point, below.Point, below.Point} {
		f := newFit(w, p.clone())
		if k > 0 {
			if err := f.seedLastAxis(ctx, k == 2); err != nil {
				return Mode{}, err
			}
		}
		if err := f.climb(ctx, 15); err != nil {
			return Mode{}, err
		}
		if best == nil || f.logLikelihood > best.logLikelihood {
			best = f
		}
	}
	if err := best.climb(ctx, 100); err != nil {
		return Mode{}, err
	}
	floor := below.logLikelihood
	if len(found) > 0 {
		floor = found[len(found)-1].LogLikelihood // the same, but for rounding
	}
	if !(best.logLikelihood >= floor) {
		best, below.logLikelihood = below, floor
	}
	best.turnToPrincipalAxes()
	variance := best.estimateVariance()
	return Mode{
		Point: best.Point, Rough: rough.Point, Variance: variance, LogLikelihood: best.logLikelihood,
		Criterion: best.logLikelihood + best.logPrior() - best.penalty(),
	}, nil
}

// simplified returns the model whose mode is sought: independent random walks.
func (s *Spec) simplified() *Spec {
	simple := *s
	simple.IAMS, simple.Transition, simple.InitialMean = false, RandomWalk, 0
	if simple.Dynamics == FeatureWise {
		simple.Dynamics = NodeWise
	}
	return &simple
}

// degreesOnly returns a point at the origin whose α match the nodes' mean counts.
func (w *workspace) degreesOnly() *Point {
	p := newPoint(w.Data, w.spec, 1, 1)
	logMean := func(counts, exposure []float64) float64 {
		return math.Log((floats.Sum(counts) + 0.5) / (floats.Sum(exposure) + 0.5))
	}
	overall := logMean(w.counts, w.exposure)
	for i := range w.Nodes {
		p.Alpha[i] = logMean(w.ofNode(w.counts, i), w.ofNode(w.exposure, i)) - overall/2
		p.Beta[i*w.Coefficients()] = 0.5
	}
	return p
}

// widen returns a fit with the values of p and one more axis, which is zero.
func (w *workspace) widen(p *Point) *fit {
	wide := newPoint(w.Data, w.spec, p.Dim+1, 1)
	w.copyValues(wide, p)
	return newFit(w, wide)
}

func (w *workspace) copyValues(to, from *Point) {
	steps := w.spec.steps(w.Times)
	for s := range steps {
		copy(to.X[s*len(to.X)/steps:], from.X[s*len(from.X)/steps:][:from.Dim*w.stride])
	}
	copy(to.Alpha, from.Alpha)
	copy(to.Beta, from.Beta)
	copy(to.BetaWidth, from.BetaWidth)
	to.Dispersion = from.Dispersion
}

// fitLogCounts fills the last axis and fits all axes by weighted least squares
// on the log counts, which has few local optima. Zeros that guide holds to be
// structural are left out.
func (f *fit) fitLogCounts(ctx context.Context, guide *fit) error {
	if err := f.seedLastAxis(ctx, false); err != nil {
		return err
	}
	guide.drawZeros()
	f.needGaussianCells()
	const misfit = 0.1 // a floor on the variance of a log count
	for k, weight := range f.weight {
		if y := f.counts[k] + 0.5; weight > 0 {
			f.response[k], f.certainty[k] = math.Log(y/weight), 1/(1/y+misfit)
		}
	}
	f.family = gaussian
	for range 20 {
		if err := f.climbOnce(ctx); err != nil {
			return err
		}
	}
	return nil
}

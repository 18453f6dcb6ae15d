package search

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/checkpoint"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/sampler"
)

// A fit is parameters with the means to improve them.
type fit struct {
	*sampler.Target
	likelihood *model.Likelihood
	prior      *model.Prior
	beta       *sampler.BetaMove
}

func (s *searcher) newFit(p *model.Params, betaWidth []float64) *fit {
	t := &sampler.Target{Params: p, Data: s.data, W: s.w, Rand: s.rand}
	return &fit{t, model.NewLikelihood(s.data.Data, p), model.NewPrior(p), sampler.NewBetaMove(t, betaWidth, false)}
}

func (s *searcher) clone(f *fit) *fit { return s.newFit(f.Clone(), f.beta.Width) }

func (f *fit) point() *checkpoint.Point {
	p := checkpoint.NewPoint(f.Params)
	p.BetaWidth = f.beta.Width
	return p
}

// ascend repeats Newton steps until the log-likelihood settles.
func (f *fit) ascend(ctx context.Context, passes int) error {
	newton, dispersion := sampler.NewNewton(f.Target, f.Target, true), sampler.NewDispersionMove(f.Target)
	f.likelihood.Evaluate(f.Params)
	const window = 5
	mark := math.Inf(-1)
	for pass := 1; pass <= passes; pass++ {
		f.DrawZeros(f.likelihood)
		f.beta.Draw(sampler.Phase{Tuning: 1})
		if err := f.ascendOnce(ctx, newton); err != nil {
			return err
		}
		dispersion.Draw()
		f.likelihood.Evaluate(f.Params)
		if pass%window == 0 {
			if f.likelihood.Value < mark+1 {
				break
			}
			mark = f.likelihood.Value
		}
	}
	return nil
}

// ascendOnce takes one Newton step for each node, halved until it gains.
func (f *fit) ascendOnce(ctx context.Context, n *sampler.Newton) error {
	f.untwist()
	f.estimateVariance()
	return n.EachNode(ctx, func(i int, ok bool) []float64 {
		const overRelaxation = 1.4 // speeds the crawl along ridges
		for length := overRelaxation; ok && length > 1e-6; length /= 2 {
			floats.ScaleTo(n.Next.Theta, length, n.Now.Gradient)
			if n.Try(i) && n.Next.Value >= n.Now.Value-1e-6 {
				return n.Next.Theta
			}
		}
		return n.Now.Theta
	})
}

// estimateVariance sets the variance of the innovations to their mean square,
// with a floor, since the joint mode would send it to zero.
func (f *fit) estimateVariance() float64 {
	e := f.prior.Innovations()
	variance := max(floats.Dot(e, e)/float64(f.Data.Times*f.Nodes*f.Dim), 0.02)
	copy(f.Precision, model.Identity(f.Side, 1/variance))
	return variance
}

package sampler

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// climb repeats Newton steps until the log-likelihood settles.
func (f *fit) climb(ctx context.Context, passes int) error {
	f.score()
	const window = 5
	mark := math.Inf(-1)
	for pass := 1; pass <= passes; pass++ {
		f.drawZeros()
		f.drawBeta()
		if err := f.climbOnce(ctx); err != nil {
			return err
		}
		f.drawDispersion()
		f.score()
		if pass%window == 0 {
			if f.logLikelihood < mark+1 {
				break
			}
			mark = f.logLikelihood
		}
	}
	return nil
}

// climbOnce takes one Newton step for each node, halved until it gains.
func (f *fit) climbOnce(ctx context.Context) error {
	f.untwist()
	f.estimateVariance()
	now, next := &f.node.now, &f.node.next
	for i := range f.Nodes {
		if err := ctx.Err(); err != nil {
			return err
		}
		result := now.theta
		const overshoot = 1.4 // speeds the crawl along ridges
		for length, ok := overshoot, f.liftNode(i); ok && length > 1e-6; length /= 2 {
			floats.ScaleTo(next.theta, length, now.gradient)
			f.moveBy()
			if f.expand(next, i) && next.value >= now.value-1e-6 {
				result = next.theta
				break
			}
		}
		f.writeNode(result, i)
	}
	return nil
}

// estimateVariance sets the variance of the innovations to their mean square,
// with a floor, since the joint mode would send it to zero.
func (f *fit) estimateVariance() float64 {
	f.innovations()
	variance := max(floats.Dot(f.moved, f.moved)/float64(f.Times*f.Nodes*f.Dim), 0.02)
	copy(f.Precision, scaledIdentity(f.side, 1/variance))
	f.linkSteps()
	return variance
}

package sampler

import (
	"cmp"
	"context"
	"math"
)

// drawPaths draws each node's whole path from its Gaussian full conditional,
// given the auxiliary variables.
func (f *fit) drawPaths(ctx context.Context) error {
	for i := range f.Nodes {
		if err := cmp.Or(ctx.Err(), f.drawPath(i)); err != nil {
			return err
		}
	}
	return nil
}

// drawPath uses that one Newton step lands on the mean of a Gaussian.
func (f *fit) drawPath(i int) error {
	f.family = gaussian
	if !f.liftNode(i) {
		return errLostPrecision
	}
	next := f.node.next.theta
	for k, g := range f.node.now.gradient {
		next[k] = g + f.rng.NormFloat64()
	}
	f.moveBy()
	f.writeNode(next, i)
	return nil
}

// A node's proposal is built on the Gaussian N(m, P⁻¹) of one Newton step:
//
//	θ′ = m + cos(angle)·(θ − m) + sin(angle)·noise,  noise ~ N(0, P⁻¹).
//
// If the conditional were that Gaussian, any angle would be accepted. A right
// angle is an independent draw. A small angle is a cautious step, for sparse or
// ill-fitting data. An obtuse angle overshoots the mode (Adler 1981), which
// carries the nodes together along ridges that they would otherwise diffuse along.
const (
	firstAngle       = math.Pi / 3
	boldestAngle     = 2.5 // any bolder, and squared deviations mix too slowly
	targetAcceptance = 0.65
)

// proposePaths updates each node's path and α together by accept or reject,
// which targets the true posterior.
func (f *fit) proposePaths(ctx context.Context) error {
	for i := range f.Nodes {
		if err := ctx.Err(); err != nil {
			return err
		}
		logRatio, result := math.Inf(-1), f.node.now.theta
		if f.liftNode(i) {
			logRatio = f.propose(i, f.chooseAngle(i))
		}
		if f.rng.Accept(logRatio) {
			result = f.node.next.theta
			if f.warming == 0 {
				f.Accepted[i]++
			}
		}
		f.writeNode(result, i)
		f.tuneAngle(i, logRatio)
	}
	return nil
}

// chooseAngle now and then shortens the step of a node that is far from Gaussian,
// which frees it from corners where its usual step is never accepted.
func (f *fit) chooseAngle(i int) float64 {
	if angle := f.Angle[i]; angle > math.Pi/2 || f.rng.Float64() > 0.2 {
		return angle
	}
	return f.Angle[i] * (0.05 + 0.95*f.rng.Float64())
}

// propose fills node.next and returns the log of the Metropolis-Hastings ratio.
func (f *fit) propose(i int, angle float64) float64 {
	now, next := &f.node.now, &f.node.next
	sin, cos := math.Sincos(angle)
	forward, backward := 0.0, 0.0
	for k, g := range now.gradient {
		z := f.rng.NormFloat64()
		next.theta[k] = (1-cos)*g + sin*z
		forward += z * z
	}
	f.moveBy()
	if !f.expand(next, i) {
		return math.Inf(-1)
	}
	back := now.gradient // no longer needed
	for k := range back {
		back[k] = now.theta[k] - next.theta[k]
	}
	next.precision.MulTransposed(back)
	for k, g := range next.gradient {
		z := back[k] - (1-cos)*g
		backward += z * z
	}
	return next.value - now.value + next.precision.LogDet() - now.precision.LogDet() + (forward-backward/(sin*sin))/2
}

func (f *fit) tuningRate() float64 { return max(0.03, 1/math.Sqrt(float64(f.warming)+3)) }

func (f *fit) tuneAngle(i int, logRatio float64) {
	if f.warming == 0 {
		return
	}
	acceptance := 0.0
	if !math.IsNaN(logRatio) {
		acceptance = math.Exp(min(logRatio, 0))
	}
	f.Angle[i] = min(max(f.Angle[i]*math.Exp(f.tuningRate()*(acceptance-targetAcceptance)), 1e-4), boldestAngle)
}

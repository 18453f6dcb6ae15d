package sampler

import (
	"context"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmat"

	"example.com/dlsm/dlsm/internal/kernel"
)

// drawDynamics draws Φ and then Υ, or Φ̃ and then Ω̃, given the paths.
func (f *fit) drawDynamics(ctx context.Context) error {
	if f.spec.Dynamics == Static {
		return nil
	}
	if err := f.drawTransition(); err != nil {
		return err
	}
	f.alternate()
	return f.drawCovariance(ctx, f.scatterInnovations())
}

// drawCovariance draws the precision of the innovations, given the scatter of
// count of them.
func (f *fit) drawCovariance(ctx context.Context, count int) error {
	defer f.linkSteps()
	spec, d := f.spec, f.Dim
	switch {
	case spec.Dynamics == FeatureWise:
		return f.horseshoe.Update(ctx, f.rng, f.Precision, &f.Scales, f.scatter, count, spec.PrecisionRate)
	case spec.FullCovariance:
		return f.drawWishart(count)
	}
	for l := range d {
		at := l*kernel.Pad(d) + l
		f.Precision[at] = f.rng.Gamma(spec.UpsilonShape+float64(count)/2, spec.UpsilonScale+f.scatter[at]/2)
	}
	return nil
}

func (f *fit) drawWishart(count int) error {
	d := f.Dim
	scatter := symmetric(f.scatter, d)
	for l := range d {
		scatter.SetSym(l, l, scatter.At(l, l)+f.spec.WishartScale)
	}
	var chol mat.Cholesky
	var scale, draw mat.SymDense
	if !chol.Factorize(scatter) || chol.InverseTo(&scale) != nil {
		return errLostPrecision
	}
	wishart, ok := distmat.NewWishart(&scale, f.spec.Degrees(d)+float64(count), f.rng)
	if !ok {
		return errLostPrecision
	}
	wishart.RandSymTo(&draw)
	dense(f.Precision, d).Copy(&draw)
	return nil
}

// Degrees returns the prior degrees of freedom of a full d×d Υ. By default each
// variance has the prior that it has in a diagonal Υ.
func (s *Spec) Degrees(d int) float64 {
	if s.WishartDegrees > 0 {
		return s.WishartDegrees
	}
	return 2*s.UpsilonShape + float64(d-1)
}

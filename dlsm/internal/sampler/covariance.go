package sampler

import (
	"context"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmat"

	"example.com/dlsm/dlsm/internal/horseshoe"
	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/model"
)

// dynamicsMove draws Φ and then Υ, or Φ̃ and then Ω̃, given the paths.
type dynamicsMove struct {
	*Target
	prior     *model.Prior
	horseshoe *horseshoe.Sampler
}

func newDynamicsMove(t *Target) *dynamicsMove {
	m := &dynamicsMove{Target: t, prior: model.NewPrior(t.Params)}
	if t.Dynamics == model.FeatureWise {
		m.horseshoe = horseshoe.New(t.Nodes)
	}
	return m
}

func (m *dynamicsMove) draw(ctx context.Context) error {
	if m.Dynamics == model.Static {
		return nil
	}
	if err := m.drawTransition(); err != nil {
		return err
	}
	m.flipSign()
	scatter, count := m.prior.Scatter()
	return m.drawCovariance(ctx, scatter, count)
}

// drawCovariance draws the precision of the innovations, given the scatter of
// count of them.
func (m *dynamicsMove) drawCovariance(ctx context.Context, scatter []float64, count int) error {
	d := m.Dim
	switch {
	case m.Dynamics == model.FeatureWise:
		return m.horseshoe.Update(ctx, m.Rand, m.Precision, &m.Scales, scatter, count, m.PrecisionRate)
	case m.FullCovariance:
		return m.drawWishart(model.Symmetric(scatter, d), count)
	}
	for l := range d {
		at := l*kernel.Pad(d) + l
		m.Precision[at] = m.Rand.Gamma(m.UpsilonShape+float64(count)/2, m.UpsilonScale+scatter[at]/2)
	}
	return nil
}

func (m *dynamicsMove) drawWishart(scatter *mat.SymDense, count int) error {
	d := m.Dim
	for l := range d {
		scatter.SetSym(l, l, scatter.At(l, l)+m.WishartScale)
	}
	var chol mat.Cholesky
	var scale, draw mat.SymDense
	if !chol.Factorize(scatter) || chol.InverseTo(&scale) != nil {
		return errLostPrecision
	}
	wishart, ok := distmat.NewWishart(&scale, m.Degrees(d)+float64(count), m.Rand)
	if !ok {
		return errLostPrecision
	}
	wishart.RandSymTo(&draw)
	model.Dense(m.Precision, d).Copy(&draw)
	return nil
}

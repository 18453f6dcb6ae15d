package sampler

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"example.com/dlsm/dlsm/internal/checkpoint"
	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/netdata"
)

// A cloud that lies far from the origin can be translated by c while hardly changing the
// likelihood. Write each path as its mean over time plus a wobble, x = x̄ + e.
// The shift adds cᵀx̄ + |c|²/2 to a node's log intensities, which α takes back,
// and cᵀe, which varies over time. If every node has vᵀx ≈ 1, moving the wobble by
// −(cᵀe)·v takes that back too. Node-by-node updates cross this ridge in hundreds
// of sweeps, and these Metropolis steps in a few.
//
// With two sides, one is shifted and the other makes up for it.

// translationMove shifts the whole cloud.
type translationMove struct {
	*Target
	length float64 // of a step; 0 once warm-up has found the move not to pay
	drift  float64 // mean squared move of the cloud's centre under the node updates

	prior                   *model.Prior
	likelihood              *model.Likelihood
	mean, wobble            []float64 // a slab of x̄; a row of cᵀe
	savedX, savedAlpha      []float64
	shift, normal, equation []float64 // c; v; the normal equations of v
	lastCentre, sums        []float64
}

func newTranslationMove(t *Target, likelihood *model.Likelihood, saved *checkpoint.Point, fresh bool) *translationMove {
	vector := func(size int) []float64 { return make([]float64, size) }
	m := &translationMove{
		Target: t, length: saved.Ridge.Length, drift: saved.Ridge.Drift, prior: model.NewPrior(t.Params), likelihood: likelihood,
		mean: vector(t.Rows * t.Stride), wobble: vector(t.Stride), savedX: vector(len(t.X)), savedAlpha: vector(t.Stride),
		shift: vector(t.Dim), normal: vector(t.Dim), equation: vector(t.Dim * t.Dim), lastCentre: vector(t.Dim), sums: vector(t.Rows),
	}
	if fresh {
		m.length = cmp.Or(m.length, 0.02)
	}
	return m
}

// propose takes a few steps along the ridge.
func (m *translationMove) propose(ph Phase) {
	if m.Steps == 1 {
		for _, side := range m.Sides() {
			m.drawStatic(side)
		}
		return
	}
	if m.review(ph); m.length == 0 {
		return
	}
	density := m.logDensity()
	sides := m.Sides()
	for try := range min(2+m.Dim, 6) {
		copy(m.savedX, m.X)
		copy(m.savedAlpha, m.Alpha)
		for l := range m.shift {
			m.shift[l] = m.Rand.NormFloat64()
		}
		// Steps of nearly one length waste fewer tries than Gaussian ones.
		floats.Scale(m.length*(0.7+0.6*m.Rand.Float64())/floats.Norm(m.shift, 2), m.shift)
		logJacobian := m.translate(sides[try%len(sides)])
		next, accepted := m.logDensity(), 0.0
		if m.Rand.Accept(next - density + logJacobian) {
			density, accepted = next, 1
		} else {
			copy(m.X, m.savedX)
			copy(m.Alpha, m.savedAlpha)
		}
		m.length = ph.tune(m.length, accepted, 0.3)
	}
}

// mark begins a sweep, and notes where the cloud is.
func (m *translationMove) mark(ph Phase) {
	if ph.warming() {
		m.centre(m.lastCentre)
	}
}

// translate applies the shift and returns the log Jacobian. v is taken halfway and
// applied by the midpoint rule, so that the opposite shift undoes it exactly.
func (m *translationMove) translate(side netdata.Span) float64 {
	others := m.Partners(side.From)
	clear(m.mean)
	for s := 1; s < m.Steps; s++ {
		floats.AddScaled(m.mean, 1/float64(m.Data.Times), m.Slab(m.X, s))
	}
	m.findNormal(side)
	half := floats.Dot(m.shift, m.normal) / 2
	if !(math.Abs(half) < 0.5) {
		return math.Inf(-1)
	}
	for s := range m.Steps {
		clear(m.wobble)
		for l, c := range m.shift {
			floats.AddScaled(m.wobble, m.Sign(l)*c, m.Axis(s, l))
			floats.AddScaled(m.wobble, -m.Sign(l)*c, m.Row(m.mean, l))
		}
		for l, c := range m.shift {
			floats.AddScaled(m.Axis(s, l)[others.From:others.To], -m.Sign(l)*m.normal[l]/(1+half), m.wobble[others.From:others.To])
			floats.AddConst(c, m.Axis(s, l)[side.From:side.To])
		}
	}
	for l, c := range m.shift {
		for i := others.From; i < others.To; i++ {
			m.Alpha[i] -= m.gain(l, c, m.Row(m.mean, l)[i])
		}
	}
	return float64(others.Len()*m.Data.Times) * math.Log((1-half)/(1+half))
}

// gain returns a node's share of what shifting its partners by c along axis l adds to log λ, if it is at x.
func (m *translationMove) gain(l int, c, x float64) float64 {
	if !m.TwoSided() { // it moves too
		x += c / 2
	}
	return m.Sign(l) * c * x
}

// findNormal fits vᵀ(x̄ + c/2) ≈ 1 by least squares, weighting nodes by their counts.
func (m *translationMove) findNormal(side netdata.Span) {
	d := m.Dim
	clear(m.equation)
	clear(m.normal)
	for a := range d {
		m.equation[a*d+a] = 1e-6
		for i := side.From; i < side.To; i++ {
			weight := m.Data.Strength[i] * (m.mean[a*m.Stride+i] + m.shift[a]/2)
			m.normal[a] += weight
			for b := a; b < d; b++ {
				m.equation[a*d+b] += weight * (m.mean[b*m.Stride+i] + m.shift[b]/2)
			}
		}
	}
	factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: d, Stride: d, Data: m.equation})
	if !ok {
		clear(m.normal)
		return
	}
	lapack64.Potrs(factor, blas64.General{Rows: d, Cols: 1, Stride: 1, Data: m.normal})
}

// logDensity is that of X and α with w summed out, up to a constant.
func (m *translationMove) logDensity() float64 {
	return m.Power*m.likelihood.At(m.Params) + m.prior.AddGradient(nil)
}

// centre writes the mean of all positions to dst.
func (m *translationMove) centre(dst []float64) {
	clear(dst)
	sums := m.sums
	for s := range m.Steps {
		kernel.Dots(sums, m.Axis(s, m.Dim), m.Slab(m.X, s))
		floats.AddScaled(dst, 1/float64(m.Steps*m.Nodes), sums[:m.Dim])
	}
}

// review compares what the other moves have done to the centre since mark
// with this move's steps, and drops a move that adds little.
func (m *translationMove) review(ph Phase) {
	if !ph.warming() || m.length == 0 {
		return
	}
	before, after := m.lastCentre, m.normal
	m.centre(after)
	m.drift += (math.Pow(floats.Distance(before, after, 2), 2) - m.drift) / 20
	const worthwhile = 0.1
	if ph.review && m.length*m.length < worthwhile*m.drift {
		m.length = 0
	}
}

// drawStatic translates a static cloud along each axis while α takes up the change, so
// that no intensity moves and only the priors matter.
func (m *translationMove) drawStatic(side netdata.Span) {
	others := m.Partners(side.From)
	alpha := m.Alpha[others.From:others.To]
	for l := range m.Dim {
		x, partners := m.Axis(0, l)[side.From:side.To], m.Axis(0, l)[others.From:]
		width := 3 * math.Sqrt(m.InitialVariance/float64(len(x)))
		by := m.Rand.Slice(0, width, func(by float64) float64 {
			positions, effects := 0.0, 0.0
			for _, v := range x {
				positions += (v + by - m.InitialMean) * (v + by - m.InitialMean)
			}
			for i, a := range alpha {
				a -= m.gain(l, by, partners[i])
				effects += a * a
			}
			return -(positions/m.InitialVariance + effects/m.AlphaVariance) / 2
		})
		for i := range alpha {
			alpha[i] -= m.gain(l, by, partners[i])
		}
		floats.AddConst(by, x)
	}
}

package sampler

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"example.com/dlsm/dlsm/internal/kernel"
)

// A cloud that lies far from the origin can slide by c while hardly changing the
// likelihood. Write each path as its mean over time plus a wobble, x = x̄ + e.
// The shift adds cᵀx̄ + |c|²/2 to a node's log intensities, which α takes back,
// and cᵀe, which varies over time. If every node has vᵀx ≈ 1, moving the wobble by
// −(cᵀe)·v takes that back too. Node-by-node updates cross this ridge in hundreds
// of sweeps, and these Metropolis steps in a few.

// Ridge is the tuning of the slide.
type Ridge struct {
	Length float64 // of a step; 0 once warm-up has found the slide not to pay
	Drift  float64 // mean squared move of the cloud's centre under the node updates
}

type ridgeScratch struct {
	mean, wobble            []float64 // a slab of x̄; a row of cᵀe
	savedX, savedAlpha      []float64
	shift, normal, equation []float64 // c; v; the normal equations of v
	centre                  []float64 // of the cloud, after the last slide
}

func newRidgeScratch(f *fit) ridgeScratch {
	return ridgeScratch{
		mean: make([]float64, f.rows*f.stride), wobble: make([]float64, f.stride),
		centre: make([]float64, f.Dim),
		savedX: make([]float64, len(f.X)), savedAlpha: make([]float64, f.stride),
		shift: make([]float64, f.Dim), normal: make([]float64, f.Dim), equation: make([]float64, f.Dim*f.Dim),
	}
}

// slide takes a few steps along the ridge.
func (f *fit) slide() {
	if f.steps == 1 || f.Ridge.Length == 0 {
		return
	}
	r, density := &f.ridge, f.ridgeDensity()
	for range min(2+f.Dim, 6) {
		copy(r.savedX, f.X)
		copy(r.savedAlpha, f.Alpha)
		for l := range r.shift {
			r.shift[l] = f.rng.NormFloat64()
		}
		// Steps of nearly one length waste fewer tries than Gaussian ones.
		floats.Scale(f.Ridge.Length*(0.7+0.6*f.rng.Float64())/floats.Norm(r.shift, 2), r.shift)
		logJacobian := f.slideBy()
		next, accepted := f.ridgeDensity(), 0.0
		if f.rng.Accept(next - density + logJacobian) {
			density, accepted = next, 1
		} else {
			copy(f.X, r.savedX)
			copy(f.Alpha, r.savedAlpha)
		}
		if f.warming > 0 {
			const target = 0.3
			f.Ridge.Length *= math.Exp(f.tuningRate() * (accepted - target))
		}
	}
	f.centre(r.centre)
}

// slideBy applies the shift and returns the log Jacobian. v is taken halfway and
// applied by the midpoint rule, so that the opposite shift undoes it exactly.
func (f *fit) slideBy() float64 {
	r, n := &f.ridge, f.Nodes
	clear(r.mean)
	for s := 1; s < f.steps; s++ {
		floats.AddScaled(r.mean, 1/float64(f.Times), f.slab(f.X, s))
	}
	f.findNormal()
	half := floats.Dot(r.shift, r.normal) / 2
	if !(math.Abs(half) < 0.5) {
		return math.Inf(-1)
	}
	for s := range f.steps {
		clear(r.wobble)
		for l, c := range r.shift {
			floats.AddScaled(r.wobble, f.spec.Sign(l)*c, f.axis(s, l))
			floats.AddScaled(r.wobble, -f.spec.Sign(l)*c, f.row(r.mean, l))
		}
		for l, c := range r.shift {
			floats.AddScaled(f.axis(s, l), -f.spec.Sign(l)*r.normal[l]/(1+half), r.wobble)
			floats.AddConst(c, f.axis(s, l)[:n])
		}
	}
	for l, c := range r.shift {
		for i, mean := range f.row(r.mean, l)[:n] {
			f.Alpha[i] -= f.spec.Sign(l) * c * (mean + c/2)
		}
	}
	return float64(n*f.Times) * math.Log((1-half)/(1+half))
}

// findNormal fits vᵀ(x̄ + c/2) ≈ 1 by least squares, weighting nodes by their counts.
func (f *fit) findNormal() {
	r, d := &f.ridge, f.Dim
	clear(r.equation)
	clear(r.normal)
	for a := range d {
		r.equation[a*d+a] = 1e-6
		for i, weight := range f.strength {
			weight *= r.mean[a*f.stride+i] + r.shift[a]/2
			r.normal[a] += weight
			for b := a; b < d; b++ {
				r.equation[a*d+b] += weight * (r.mean[b*f.stride+i] + r.shift[b]/2)
			}
		}
	}
	factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: d, Stride: d, Data: r.equation})
	if !ok {
		clear(r.normal)
		return
	}
	lapack64.Potrs(factor, blas64.General{Rows: d, Cols: 1, Stride: 1, Data: r.normal})
}

// ridgeDensity is the log density of X and α given all else, up to a constant.
func (f *fit) ridgeDensity() (sum float64) {
	for i := range f.Nodes {
		f.predictNode(i)
		sum += f.differentiate(f.spec.Family, i)
	}
	return (sum - floats.Dot(f.Alpha, f.Alpha)/f.spec.AlphaVariance - f.priorSquares()) / 2
}

// centre writes the mean of all positions to dst.
func (f *fit) centre(dst []float64) {
	clear(dst)
	sums := f.node.moments[:f.rows]
	for s := range f.steps {
		kernel.Dots(sums, f.axis(s, f.Dim), f.slab(f.X, s))
		floats.AddScaled(dst, 1/float64(f.steps*f.Nodes), sums[:f.Dim])
	}
}

// judgeSlide follows the node updates. It compares what they did to the centre
// with the slide's steps, and halfway through warm-up drops a slide that adds little.
func (f *fit) judgeSlide() {
	if f.warming == 0 || f.Ridge.Length == 0 {
		return
	}
	before, after := f.ridge.centre, f.ridge.normal
	f.centre(after)
	f.Ridge.Drift += (math.Pow(floats.Distance(before, after, 2), 2) - f.Ridge.Drift) / 20
	const worthwhile = 0.1
	if f.warming == f.spec.Warmup/2 && f.warming >= 25 && f.Ridge.Length*f.Ridge.Length < worthwhile*f.Ridge.Drift {
		f.Ridge.Length = 0
	}
}

package sampler

import (
	"math"

	"example.com/dlsm/dlsm/internal/align"
	"example.com/dlsm/dlsm/internal/kernel"
)

// The likelihood cannot see a rotation or reflection of the positions at one
// time, so node-by-node updates can leave a chain twisted for ever. These moves
// turn whole steps, in one plane at a time, and need only the prior.

// rotationScratch reduces the prior to small matrices, each rows×rows: minus its
// log density is Σₛ tr(Wₛ·gramₛ)/2 − tr(acrossᵀ·laggedₛ), where Wₛ is now + before.
type rotationScratch struct {
	gram, lagged        []float64 // for each step, XₛᵀXₛ and Xₛᵀ(Ω̃Φ̃)Xₛ₋₁
	now, across, before []float64
	acrossT             []float64
}

func newRotationScratch(f *fit) (r rotationScratch) {
	size := f.rows * f.rows
	r.gram, r.lagged = make([]float64, f.steps*size), make([]float64, f.steps*size)
	for _, m := range []*[]float64{&r.now, &r.across, &r.acrossT, &r.before} {
		*m = make([]float64, size)
	}
	return r
}

func (f *fit) block(m []float64, s int) []float64 { return m[s*f.rows*f.rows:][:f.rows*f.rows] }

// rotate turns each time alone, and all times from each one on.
func (f *fit) rotate() {
	if f.steps == 1 {
		return
	}
	f.reducePrior()
	last := f.steps - 1
	if f.spec.Dynamics == NodeWise && f.spec.InitialMean == 0 {
		f.turnSteps(0, last)
	}
	const tailsPerSweep = 24 // keeps the cost linear in T
	for s := 1; s <= last; s++ {
		f.turnSteps(s, s)
		if s < last && f.rng.IntN(last) < tailsPerSweep {
			f.turnSteps(s, last)
		}
	}
}

func (f *fit) reducePrior() {
	r, d, rows, l := &f.rotation, f.Dim, f.rows, &f.links
	nodeWise := f.spec.Dynamics == NodeWise
	for a := range d {
		r.across[a*rows+a], r.acrossT[a*rows+a] = 1, 1
		if from := a * kernel.Pad(d); nodeWise {
			copy(r.now[a*rows:][:d], f.Precision[from:])
			copy(r.across[a*rows:][:d], l.across[from:])
			copy(r.acrossT[a*rows:][:d], l.acrossT[from:])
			copy(r.before[a*rows:][:d], l.before[from:])
		}
		for s := range f.steps {
			x := f.axis(s, a)
			if nodeWise {
				kernel.Dots(f.block(r.gram, s)[a*rows:][:rows], x, f.slab(f.X, s))
			} else {
				x = f.row(f.moved, 0)
				clear(x)
				kernel.Combine(x, x, l.across, f.axis(s, a)[:f.Nodes])
			}
			if s > 0 {
				kernel.Dots(f.block(r.lagged, s)[a*rows:][:rows], x, f.slab(f.X, s-1))
			}
		}
	}
}

// turnSteps rotates and reflects the steps from first to last together.
func (f *fit) turnSteps(first, last int) {
	for from, to := range align.Groups(f.Dim, f.spec.Positive) {
		if to-from == 1 {
			// A lone axis can only change sign. Its partner, which may be the row of ones, stays put.
			e, flip := f.planeEnergy(first, last, [2]int{from, from + 1}), turn{-1, 0, 0, 1}
			if f.rng.Switch(e.at(rotation(0)) - e.at(flip)) {
				f.applyTurn(first, last, e.plane, flip)
			}
		}
		for a := from; a < to; a++ {
			for b := a + 1; b < to; b++ {
				e := f.planeEnergy(first, last, [2]int{a, b})
				f.applyTurn(first, last, e.plane, f.drawTurn(&e))
			}
		}
	}
}

// drawTurn slices the angle, then offers the mirror image that stands as far from
// the best reflection as the result stands from the best rotation.
func (f *fit) drawTurn(e *energy) turn {
	coolness := f.coolness()
	angle := f.rng.SliceWithin(0, 2*math.Pi, func(angle float64) float64 { return -coolness * e.at(rotation(angle)) })
	l := &e.linear
	bestRotation, bestReflection := math.Atan2(l[1]-l[2], -l[0]-l[3]), math.Atan2(-l[1]-l[2], l[3]-l[0])
	turned, mirrored := rotation(angle), rotation(bestReflection+bestRotation-angle)
	mirrored[1], mirrored[3] = -mirrored[1], -mirrored[3]
	if f.rng.Switch(e.at(turned) - e.at(mirrored)) {
		return mirrored
	}
	return turned
}

// turn is an orthogonal 2×2 matrix R, by rows, that takes X to X·R in one plane.
type turn [4]float64

func rotation(angle float64) turn {
	sin, cos := math.Sincos(angle)
	return turn{cos, -sin, sin, cos}
}

func (r *turn) apply(x, y *float64) { *x, *y = *x*r[0]+*y*r[2], *x*r[1]+*y*r[3] }

func (f *fit) applyTurn(first, last int, plane [2]int, r turn) {
	a, b, rows := plane[0], plane[1], f.rows
	columns := func(m []float64) {
		for k := range f.Dim {
			r.apply(&m[k*rows+a], &m[k*rows+b])
		}
	}
	lines := func(m []float64) {
		for k := range f.Dim {
			r.apply(&m[a*rows+k], &m[b*rows+k])
		}
	}
	for s := first; s <= last; s++ {
		x, y := f.axis(s, a), f.axis(s, b)
		for i := range x {
			r.apply(&x[i], &y[i])
		}
		lines(f.block(f.rotation.gram, s))
		columns(f.block(f.rotation.gram, s))
		lines(f.block(f.rotation.lagged, s))
		if s+1 < f.steps {
			columns(f.block(f.rotation.lagged, s+1))
		}
	}
}

package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/kernel"
)

// links expands the prior's quadratic form. With Q for Precision, an innovation
// eₜ = xₜ − Φxₜ₋₁ costs half of xₜᵀQxₜ − 2xₜᵀ(QΦ)xₜ₋₁ + xₜ₋₁ᵀ(ΦᵀQΦ)xₜ₋₁.
type links struct {
	across, acrossT []float64 // QΦ and its transpose
	before          []float64 // ΦᵀQΦ
}

// linkSteps must follow every change to Precision or Phi.
func (f *fit) linkSteps() {
	l, k := &f.links, f.side
	if f.Phi == nil {
		*l = links{f.Precision, f.Precision, f.Precision}
	} else {
		if l.across == nil {
			*l = links{newSquare(k), newSquare(k), newSquare(k)}
		}
		dense(l.across, k).Mul(dense(f.Precision, k), dense(f.Phi, k))
		dense(l.acrossT, k).Copy(dense(l.across, k).T())
		dense(l.before, k).Mul(dense(l.acrossT, k), dense(f.Phi, k))
	}
	if f.spec.Dynamics != FeatureWise { // the same for every node
		stride := kernel.Pad(k)
		f.setPathPrecision(func(a, b int) (now, across, before float64) {
			return f.Precision[a*stride+b], l.across[a*stride+b], l.before[a*stride+b]
		})
	}
}

// setPathPrecision builds the prior precision of a node's path and α, given the
// entries of the three matrices of the quadratic form for a pair of axes.
func (f *fit) setPathPrecision(entries func(a, b int) (now, across, before float64)) {
	d, prior := f.Dim, f.node.prior
	prior.Border[f.steps*d] = 1 / f.spec.AlphaVariance
	for a := range d {
		for b := range d {
			var now, across, before float64
			if f.steps > 1 {
				now, across, before = entries(a, b)
			}
			for s := 1; s < f.steps; s++ {
				row := prior.Row(s*d + a)
				row[b], row[d+b] = -across, now
				if s < f.steps-1 {
					row[d+b] += before
				}
			}
			prior.Row(a)[d+b] = before
		}
		prior.Row(a)[d+a] += 1 / f.spec.InitialVariance
	}
}

// conditionPrior sets the prior of node i's path θ, given the other nodes, to
// exp(pullᵀθ − θᵀKθ/2), where K is node.prior. Node i must be at the origin.
func (f *fit) conditionPrior(i int) {
	d, pull, l := f.Dim, f.node.pull, &f.links
	clear(pull)
	for a := range d {
		pull[a] = f.spec.InitialMean / f.spec.InitialVariance
	}
	if f.spec.Dynamics != FeatureWise {
		return
	}
	own := i*f.stride + i
	f.setPathPrecision(func(a, b int) (now, across, before float64) {
		if a != b {
			return 0, 0, 0
		}
		return f.Precision[own], l.across[own], l.before[own]
	})
	var products [4][]float64
	for k, m := range [...][]float64{f.Precision, l.across, l.acrossT, l.before} {
		if products[k] = products[0]; k == 0 || f.Phi != nil {
			products[k] = f.node.products[k]
			kernel.Dots(products[k], f.row(m, i), f.X)
		}
	}
	now, across, acrossT, before := products[0], products[1], products[2], products[3]
	for s := 1; s < f.steps; s++ {
		for a := range d {
			this, last := s*f.rows+a, (s-1)*f.rows+a
			pull[s*d+a] += across[last] - now[this]
			pull[(s-1)*d+a] += acrossT[this] - before[last]
		}
	}
}

// innovations sets f.moved to Xₜ − Φ̃Xₜ₋₁Φᵀ, shaped like X and zero at step 0.
func (f *fit) innovations() {
	clear(f.moved)
	for s := 1; s < f.steps; s++ {
		for l := range f.Dim {
			e := f.row(f.moved, s*f.rows+l)
			switch {
			case f.Phi == nil:
				copy(e, f.axis(s-1, l))
			case f.spec.Dynamics == NodeWise:
				kernel.Combine(e, e, f.slab(f.X, s-1), f.Phi[l*kernel.Pad(f.Dim):][:f.Dim])
			default:
				for i := range f.Nodes {
					e[i] = floats.Dot(f.row(f.Phi, i), f.axis(s-1, l))
				}
			}
			floats.SubTo(e, f.axis(s, l), e)
		}
	}
}

// crossProducts sets dst, shaped like Precision, to Σ aₜ·bₜ₋lagᵀ over steps t from
// first to last. a and b are shaped like X. A vector is a node's position under
// node-wise dynamics, and an axis under feature-wise dynamics.
func (f *fit) crossProducts(dst, a, b []float64, first, last, lag int) {
	clear(dst)
	d, sums := f.Dim, f.node.moments
	for s := first; s <= last; s++ {
		left, right := f.slab(a, s), f.slab(b, s-lag)
		for k := range f.side {
			if f.spec.Dynamics == NodeWise {
				kernel.Dots(sums[:f.rows], f.row(left, k), right)
				floats.Add(dst[k*kernel.Pad(d):][:d], sums[:d])
				continue
			}
			for l := range d {
				sums[l] = left[l*f.stride+k]
			}
			kernel.Combine(f.row(dst, k), f.row(dst, k), right, sums[:d])
		}
	}
}

// scatterInnovations sets f.scatter to the sum of the innovations' outer
// products, and returns their number.
func (f *fit) scatterInnovations() int {
	f.innovations()
	f.crossProducts(f.scatter, f.moved, f.moved, 1, f.steps-1, 0)
	return f.Times * f.Nodes * f.Dim / f.side
}

// priorSquares returns the quadratic form of the prior of X.
func (f *fit) priorSquares() (sum float64) {
	spec := f.spec
	for l := range f.Dim {
		for _, x := range f.axis(0, l)[:f.Nodes] {
			sum += (x - spec.InitialMean) * (x - spec.InitialMean) / spec.InitialVariance
		}
	}
	if f.steps > 1 {
		f.scatterInnovations()
		sum += floats.Dot(f.scatter, f.Precision)
	}
	return sum
}

// logPrior returns the log density of X given the dynamics.
func (f *fit) logPrior() float64 {
	coordinates := float64(f.Nodes * f.Dim)
	sum := f.priorSquares() + coordinates*(math.Log(f.spec.InitialVariance)+float64(f.steps)*math.Log(2*math.Pi))
	if f.steps > 1 {
		var chol mat.Cholesky
		if !chol.Factorize(symmetric(f.Precision, f.side)) {
			return math.Inf(-1)
		}
		sum -= float64(f.Times) * coordinates / float64(f.side) * chol.LogDet()
	}
	return -sum / 2
}

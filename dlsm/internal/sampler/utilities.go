package sampler

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// The working priors of the two expansions. They affect mixing only.
const (
	locationVariance       = 100
	scaleShape, scaleScale = 2.5, 1.5
)

// probitDesign is the fixed part of the regression z = Dβ + noise of all the
// utilities on all the nodes' coefficients.
type probitDesign struct {
	factor blas64.Triangular // U, where UᵀU = DᵀD + I/variance
	ones   []float64         // U⁻ᵀDᵀ1
	cells  float64
}

// regressors returns 1 and node i's covariates at time t.
func (d *Data) regressors(dst []float64, t, i int) []float64 {
	size := d.Coefficients() - 1
	return append(append(dst[:0], 1), d.Covariates[(t*d.Nodes+i)*size:][:size]...)
}

func newProbitDesign(d *Data, variance float64) *probitDesign {
	size := d.Coefficients()
	k := d.Nodes * size
	p := &probitDesign{ones: make([]float64, k)}
	precision := make([]float64, k*k)
	var vi, vj []float64
	for i := range d.Nodes {
		for t := range d.Times {
			vi = d.regressors(vi, t, i)
			for j := range d.Nodes {
				if d.exposure[d.at(t, i, j)] == 0 {
					continue
				}
				p.cells += 0.5
				vj = d.regressors(vj, t, j)
				for a, v := range vi {
					p.ones[i*size+a] += v
					row := precision[(i*size+a)*k:]
					floats.AddScaled(row[i*size:][:size], v, vi)
					floats.AddScaled(row[j*size:][:size], v, vj)
				}
			}
		}
	}
	for a := range k {
		// The second term keeps huge collinear covariates from defeating the factorisation.
		precision[a*k+a] += 1/variance + 1e-14*precision[a*k+a]
	}
	p.factor, _ = lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: k, Stride: k, Data: precision})
	p.solve(blas.Trans, p.ones)
	return p
}

func (p *probitDesign) solve(trans blas.Transpose, x []float64) {
	blas64.Trsv(trans, p.factor, blas64.Vector{N: len(x), Inc: 1, Data: x})
}

// utilitySums is all that the later steps need of the utilities.
type utilitySums struct {
	sum, squares   float64
	highest, least float64 // the largest utility of a structural zero, and the smallest of a count
}

// drawUtilities draws each z given w, and leaves Dᵀz in projected.
func (f *fit) drawUtilities(projected []float64) utilitySums {
	f.computeUtilities()
	s := utilitySums{highest: math.Inf(-1), least: math.Inf(1)}
	totals := f.spare // by time and node
	clear(totals)
	for i := range f.Nodes {
		for t := range f.Times {
			u, total, at := f.row(f.utility, t), f.row(totals, t), f.at(t, i, 0)
			own := 0.0
			for j := i + 1; j < f.Nodes; j++ {
				z := u[i] + u[j]
				switch {
				case f.weight[at+j] > 0:
					if z += f.rng.NormalAbove(-z); z < s.least {
						s.least = z
					}
				case f.exposure[at+j] > 0:
					if z -= f.rng.NormalAbove(z); z > s.highest {
						s.highest = z
					}
				default:
					continue
				}
				own += z
				total[j] += z
				s.squares += z * z
			}
			total[i] += own
			s.sum += own
		}
	}
	clear(projected)
	size := f.Coefficients()
	for t := range f.Times {
		for i, total := range f.row(totals, t)[:f.Nodes] {
			projected[i*size] += total
			floats.AddScaled(projected[i*size+1:][:size-1], total, f.Covariates[(t*f.Nodes+i)*(size-1):][:size-1])
		}
	}
	return s
}

// drawBetaThroughUtilities draws the utilities, shifts them and rescales them
// with β integrated out (Zens, Frühwirth-Schnatter and Wagner 2024), and then
// draws all of β at once. As β is shared by all pairs and times, there is one
// shift and one scale.
func (f *fit) drawBetaThroughUtilities() {
	p, m := f.probit(), f.node.coefficients
	z := f.drawUtilities(m)
	p.solve(blas.Trans, m)

	// The threshold γ is drawn from its prior, and then again given z + γ.
	threshold := math.Sqrt(locationVariance) * f.rng.NormFloat64()
	unexplained := p.cells - floats.Dot(p.ones, p.ones)
	precision := 1.0/locationVariance + unexplained
	mean := (z.sum - floats.Dot(p.ones, m) + threshold*unexplained) / precision
	root := math.Sqrt(precision)
	shift := threshold - mean - f.rng.NormalBetween((z.highest+threshold-mean)*root, (z.least+threshold-mean)*root)/root
	z.squares += shift * (2*z.sum + shift*p.cells)
	floats.AddScaled(m, shift, p.ones)

	// Likewise the variance δ, given √δ·z.
	before := 1 / f.rng.Gamma(scaleShape, scaleScale)
	after := 1 / f.rng.Gamma(scaleShape+p.cells/2, scaleScale+before*max(z.squares-floats.Dot(m, m), 0)/2)
	floats.Scale(math.Sqrt(before/after), m)
	f.drawCoefficients(m)
}

// drawCoefficients draws β given U⁻ᵀDᵀz.
func (f *fit) drawCoefficients(m []float64) {
	for k := range f.Beta {
		f.Beta[k] = m[k] + f.rng.NormFloat64()
	}
	f.probit().solve(blas.NoTrans, f.Beta)
}

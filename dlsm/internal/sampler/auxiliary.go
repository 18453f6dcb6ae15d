package sampler

import (
	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/mixture"
)

// cellMixture approximates the error of a cell's arrival time τ₂.
type cellMixture = mixture.Mixture

// chooseMixtures lists the mixture of each positive count, in the order in
// which drawAuxiliary meets them.
func (d *Data) chooseMixtures() []cellMixture {
	mixtures := make([]cellMixture, 0, d.positives)
	for i := range d.Nodes {
		for t := range d.Times {
			for _, y := range d.counts[d.at(t, i, i):d.at(t, i, d.Nodes)] {
				if y > 0 {
					mixtures = append(mixtures, mixture.For(y))
				}
			}
		}
	}
	return mixtures
}

func (w *workspace) needGaussianCells() {
	if w.response == nil {
		w.response, w.certainty = make([]float64, len(w.counts)), make([]float64, len(w.counts))
	}
}

// drawAuxiliary draws τ and r, which turn each count into a Gaussian observation
// of log λ. A count y is read as y arrivals of a Poisson process in unit time:
// τ₂ is when the last came and τ₁ the wait from then to the next, so that
//
//	−log τ₁ = log λ − log Gamma(1),  −log τ₂ = log λ − log Gamma(y),
//
// and r picks a normal from the mixture that stands in for each error. It returns
// the number of residuals, and of those that the mixtures do not cover.
func (f *fit) drawAuxiliary() (residuals, strays float64) {
	f.needGaussianCells()
	first, mixtures := mixture.For(1), f.mixtures()
	for i := range f.Nodes {
		f.predictNode(i)
		logWait, logArrival := f.drawTimes(i)
		k := 0
		for t := range f.Times {
			at, eta := f.at(t, i, 0), f.row(f.eta, t)
			for j := i + 1; j < f.Nodes; j, k = j+1, k+1 {
				if f.weight[at+j] == 0 {
					f.setPair(f.certainty, t, i, j, 0)
					continue
				}
				residual := -logWait[k] - eta[j]
				mean, certainty := first.Pick(residual, f.rng.Float64())
				weighted := certainty * (-logWait[k] - mean)
				if residuals++; !first.Holds(residual) {
					strays++
				}
				if f.counts[at+j] > 0 {
					second, residual := &mixtures[0], -logArrival[k]-eta[j]
					mixtures = mixtures[1:]
					mean, precision := second.Pick(residual, f.rng.Float64())
					certainty, weighted = certainty+precision, weighted+precision*(-logArrival[k]-mean)
					if residuals++; !second.Holds(residual) {
						strays++
					}
				}
				f.setPair(f.certainty, t, i, j, certainty)
				f.setPair(f.response, t, i, j, weighted/certainty)
			}
		}
	}
	return residuals, strays
}

// drawTimes returns log τ₁ and log τ₂ for node i's cells with later nodes.
// τ₂ ~ Beta(y, 1), and τ₁ = 1 − τ₂ + ξ where ξ is exponential with rate λ.
func (f *fit) drawTimes(i int) (logWait, logArrival []float64) {
	cells := f.Times * (f.Nodes - i - 1)
	size := kernel.Pad(cells)
	wait, logArrival, work := f.slope[:size], f.curvature[:size], f.spare[:size]
	f.drawLogUniforms(logArrival)
	clear(wait)
	k := 0
	for t := range f.Times {
		y, eta := f.counts[f.at(t, i, 0):], f.row(f.eta, t)
		for j := i + 1; j < f.Nodes; j, k = j+1, k+1 {
			wait[k], logArrival[k] = -eta[j], logArrival[k]/y[j] // with no arrival, τ₂ is 0
		}
	}
	kernel.Exp(wait, wait)
	f.drawLogUniforms(work)
	floats.Mul(wait, work) // −ξ
	kernel.Exp(work, logArrival)
	for k, arrival := range work {
		wait[k] = 1 - arrival - wait[k]
	}
	kernel.Log(wait, wait)
	return wait, logArrival
}

func (f *fit) drawLogUniforms(dst []float64) {
	for k := range dst {
		dst[k] = f.rng.Float64()
	}
	kernel.Log(dst, dst)
}

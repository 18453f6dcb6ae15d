package sampler

import (
	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/mixture"
)

// chooseMixtures lists the mixture of each positive count, in the order in
// which drawAuxiliary meets them.
func (d *Data) chooseMixtures() []mixture.Mixture {
	mixtures := make([]mixture.Mixture, 0, d.positives)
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
		w.uniforms = make([]float64, 2*w.Nodes)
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
func (f *fit) drawAuxiliary() (residuals, strays int) {
	f.needGaussianCells()
	first, mixtures := mixture.For(1), f.mixtures()
	for i := range f.Nodes {
		f.predictNode(i)
		logWaits, logArrivals := f.drawTimes(i)
		later := f.Nodes - i - 1
		uniforms := f.uniforms[:2*later]
		for t := range f.Times {
			f.rng.Uniforms(uniforms)
			at, mirror, span := f.at(t, i, i+1), f.at(t, i+1, i), f.span()
			weight, counts := f.weight[at:][:later], f.counts[at:][:later]
			logWait, logArrival := logWaits[t*later:][:later], logArrivals[t*later:][:later]
			for k, eta := range f.row(f.eta, t)[i+1:][:later] {
				var certainty, response float64
				if weight[k] > 0 {
					mean, precision, holds := first.Pick(-logWait[k]-eta, uniforms[2*k])
					certainty, response = precision, -logWait[k]-mean
					if residuals++; !holds {
						strays++
					}
				}
				if counts[k] > 0 {
					mean, precision, holds := mixtures[0].Pick(-logArrival[k]-eta, uniforms[2*k+1])
					mixtures = mixtures[1:]
					certainty += precision
					response += precision / certainty * (-logArrival[k] - mean - response)
					if residuals++; !holds {
						strays++
					}
				}
				f.certainty[at+k], f.certainty[mirror+k*span] = certainty, certainty
				f.response[at+k], f.response[mirror+k*span] = response, response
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
	f.rng.Uniforms(dst)
	kernel.Log(dst, dst)
}

// Package kernel holds the vector loops in which a sweep spends its time. Each
// has a portable form and, on x86-64, an AVX2 form chosen at run time. The two
// agree to rounding.
//
// Vectors are padded to a multiple of [Lanes]. A matrix is its rows laid end to
// end, each as long as the vector it is used with.
package kernel

import "math"

// Lanes is the multiple to which every vector is padded.
const Lanes = 4

// expLimit bounds the argument of every exponential, so that sums of products
// neither overflow nor turn denormal.
const expLimit = 300

// Pad rounds n up to a multiple of [Lanes].
func Pad(n int) int { return (n + Lanes - 1) &^ (Lanes - 1) }

// Combine sets dst to base + Σ coef[k]·rows[k]. dst may be base.
func Combine(dst, base, rows, coef []float64) {
	if n := len(dst); useVector && len(coef) > 0 {
		_, _ = base[Pad(n)-1], rows[n*len(coef)-1]
		combineVector(&dst[0], &base[0], &rows[0], &coef[0], n, len(coef))
		return
	}
	copy(dst, base)
	for k, c := range coef {
		for j, v := range rows[k*len(dst):][:len(dst)] {
			dst[j] += c * v
		}
	}
}

// Dots sets dst[k] to the inner product of u and rows[k]. dst is padded too.
func Dots(dst, u, rows []float64) {
	n := len(u)
	if useVector {
		_, _ = u[Pad(n)-1], rows[n*Pad(len(dst))-1]
		_ = dst[Pad(len(dst))-1]
		dotsVector(&dst[0], &u[0], &rows[0], n, len(dst))
		return
	}
	for k := range dst {
		sum := 0.0
		for j, v := range rows[k*n:][:n] {
			sum += u[j] * v
		}
		dst[k] = sum
	}
}

// Moments sums what a Newton step needs from k rows z. With p = Pad(k) it sets
// dst[a·p+b] to Σ h·z[a]·z[b] for b ≤ a, and dst[k·p+a] to Σ g·z[a]. The matrix
// z has p rows, and the other entries of dst are scratch.
func Moments(dst, g, h, z []float64, k int) {
	n, p := len(g), Pad(k)
	if useVector {
		_, _, _ = dst[(k+1)*p-1], h[Pad(n)-1], z[p*n-1]
		if k <= 3 {
			smallMomentsVector(&dst[0], &g[0], &h[0], &z[0], n, k)
			return
		}
		gramVector(&dst[0], &h[0], &z[0], n, k, p)
	} else {
		for a := range k {
			za := z[a*n:][:n]
			for b := range a + 1 {
				sum := 0.0
				for j, v := range z[b*n:][:n] {
					sum += h[j] * za[j] * v
				}
				dst[a*p+b] = sum
			}
		}
	}
	Dots(dst[k*p:][:p], g, z)
}

// Poisson sets h to weight·exp(eta) and g to y − h, and returns Σ (y·eta − h):
// the curvature, slope and value of a Poisson log-likelihood.
func Poisson(g, h, eta, y, weight []float64) float64 {
	if useVector {
		last := Pad(len(eta)) - 1
		_, _, _, _, _ = g[last], h[last], eta[last], y[last], weight[last]
		return poissonVector(&g[0], &h[0], &eta[0], &y[0], &weight[0], len(eta))
	}
	sum := 0.0
	for j, e := range eta {
		h[j] = weight[j] * boundedExp(e)
		g[j] = y[j] - h[j]
		sum += y[j]*e - h[j]
	}
	return sum
}

// Gaussian sets h to precision and g to precision·(y − eta), and returns
// −Σ precision·(y − eta)²/2: the same three for a Gaussian log-likelihood.
func Gaussian(g, h, eta, y, precision []float64) float64 {
	copy(h, precision)
	if useVector {
		last := Pad(len(eta)) - 1
		_, _, _, _ = g[last], eta[last], y[last], precision[last]
		return -gaussianVector(&g[0], &eta[0], &y[0], &precision[0], len(eta)) / 2
	}
	sum := 0.0
	for j, e := range eta {
		g[j] = precision[j] * (y[j] - e)
		sum += g[j] * (y[j] - e)
	}
	return -sum / 2
}

// Exp sets dst to exp(x), with x held within ±300. dst may be x.
func Exp(dst, x []float64) {
	if useVector && len(x) > 0 {
		_, _ = dst[Pad(len(x))-1], x[Pad(len(x))-1]
		expVector(&dst[0], &x[0], len(x))
		return
	}
	for j, v := range x {
		dst[j] = boundedExp(v)
	}
}

// Log sets dst to log(x) for positive, finite, normal x. dst may be x.
func Log(dst, x []float64) {
	if useVector && len(x) > 0 {
		_, _ = dst[Pad(len(x))-1], x[Pad(len(x))-1]
		logVector(&dst[0], &x[0], len(x))
		return
	}
	for j, v := range x {
		dst[j] = math.Log(v)
	}
}

func boundedExp(x float64) float64 { return math.Exp(min(max(x, -expLimit), expLimit)) }

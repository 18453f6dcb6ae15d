package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func normals(rng *rand.Rand, n int, scale float64) []float64 {
	x := make([]float64, n)
	for j := range x {
		x[j] = scale * rng.NormFloat64()
	}
	return x
}

// everyKernel runs all the kernels on seeded input and returns their results by name.
func everyKernel(n, k int) map[string][]float64 {
	rng := rand.New(rand.NewPCG(uint64(n), uint64(k)))
	p := Pad(k)
	u, v, w, z := normals(rng, n, 1), normals(rng, n, 1), normals(rng, n, 1), normals(rng, p*n, 1)
	out := map[string][]float64{}
	result := func(name string, n int) []float64 {
		out[name] = make([]float64, n)
		return out[name]
	}
	Combine(result("combine", n), u, z, normals(rng, k, 1))
	Dots(result("dots", p), u, z)
	Exchange(result("exchange", k), result("others", k*n), z, u[:n-Lanes*(n/8)], normals(rng, k, 1), n)
	Products(result("products", 2*n), u, normals(rng, 2*p*n, 1), normals(rng, 2*k+2, 1), k, n, p*n)
	Accumulate(result("mean", n), result("squares", n), u[:n-1], 3)
	mask, odds := make([]float64, n), []float64{0.1, 1, 2, 30}
	for j := range n {
		w[j], mask[j] = math.Abs(w[j]), float64(rng.IntN(2))
	}
	for name, fill := range map[string]func(*Cells) float64{
		"poisson":  func(c *Cells) float64 { return c.Poisson(v, w) },
		"gaussian": func(c *Cells) float64 { return c.Gaussian(v, w) },
		"logistic": func(c *Cells) float64 { return c.Logistic(v, w, 1.7, 1) },
		"inflated": func(c *Cells) float64 { c.Poisson(v, w); c.Inflate(mask, odds); return c.InflatedSum(mask) },
	} {
		c := NewCells(n)
		copy(c.Eta, u)
		sum := fill(&c)
		out[name] = slices.Concat([]float64{sum}, c.Value, c.Slope, c.Curvature, c.Logs, c.Chance)
	}
	sums := make([]float64, (k+1)*p)
	Moments(sums, u[:n-Lanes*(n/8)], v, z, k, n)
	for a := range k + 1 {
		out["moments"] = append(out["moments"], sums[a*p:][:min(a+1, k)]...)
	}
	return out
}

func TestVectorFormsMatchPortableForms(t *testing.T) {
	if !useVector {
		t.Skip("this processor has only the portable forms")
	}
	defer func() { useVector = true }()
	for _, n := range []int{4, 12, 16, 52, 200} {
		for k := 1; k <= 9; k++ {
			useVector = true
			got := everyKernel(n, k)
			useVector = false
			for name, want := range everyKernel(n, k) {
				for j := range want {
					if !(math.Abs(got[name][j]-want[j]) < 1e-11) {
						t.Fatalf("%s, n=%d, k=%d: entry %d is %v, portable %v", name, n, k, j, got[name][j], want[j])
					}
				}
			}
		}
	}
}

func TestExpAndLogAreAccurateToRounding(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, scale := range []float64{1e-6, 1, 30, 1000} {
		x := normals(rng, 4000, scale)
		exp, log := make([]float64, len(x)), make([]float64, len(x))
		Exp(exp, x)
		Log(log, exp)
		for j := range x {
			if want := boundedExp(x[j]); !(math.Abs(exp[j]/want-1) < 1e-15) {
				t.Fatalf("exp(%v) = %v, want %v", x[j], exp[j], want)
			}
			if want := math.Log(exp[j]); !(math.Abs(log[j]-want) <= 1e-15*math.Abs(want)) {
				t.Fatalf("log(%v) = %v, want %v", exp[j], log[j], want)
			}
		}
	}
}

func TestLikelihoodsDoNotRiseBeyondTheLimit(t *testing.T) {
	c, ones := NewCells(Lanes), []float64{1, 1, 1, 1}
	copy(c.Eta, []float64{301, 1e3, 1e140, 1e300})
	if poisson, logistic := c.Poisson(ones, ones), c.Logistic(ones, ones, 0.1, 1); !(poisson < 0 && logistic < 0) {
		t.Errorf("wild intensities have log-likelihoods %v and %v", poisson, logistic)
	}
}

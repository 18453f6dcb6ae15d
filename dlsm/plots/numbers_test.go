package plots

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func TestEllipseHoldsNinetyFivePercent(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var m moments
	points := make([]r2.Vec, 20000)
	for k := range points {
		z := rng.NormFloat64()
		points[k] = r2.Vec{X: 1e6 + 3*z, Y: -2*z + rng.NormFloat64()}
		m.add(points[k])
	}
	outline := m.ellipse()
	inside := slices.DeleteFunc(slices.Clone(points), func(p r2.Vec) bool {
		for k := range outline[1:] {
			if r2.Cross(r2.Sub(outline[k+1], outline[k]), r2.Sub(p, outline[k])) < 0 {
				return true
			}
		}
		return false
	})
	if share := float64(len(inside)) / float64(len(points)); math.Abs(share-0.95) > 0.005 {
		t.Errorf("the ellipse holds %.3f", share)
	}
}

func TestDensityOfNormalDraws(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	values := make([]float64, 20000)
	for k := range values {
		values[k] = rng.NormFloat64()
	}
	for _, p := range kernelDensity(values) {
		if want := math.Exp(-p.X*p.X/2) / math.Sqrt(2*math.Pi); math.Abs(p.Y-want) > 0.02 {
			t.Fatalf("density %g at %g, want %g", p.Y, p.X, want)
		}
	}
}

func TestFencesLeaveOutOnlyOutliers(t *testing.T) {
	if low, high := fenced([]float64{-40, 1, 2, 3, 4, 5, 6, 7}); low != 1 || high != 7 {
		t.Errorf("from %g to %g", low, high)
	}
}

func TestTicksAreRoundAndDistinct(t *testing.T) {
	for want, ends := range map[string][2]float64{
		"−0.2 0.0 0.2 0.4 ": {-0.3, 0.5}, "−81000 −80950 −80900 ": {-81020, -80890}, "1e−07 2e−07 3e−07 4e−07 5e−07 ": {0.9e-7, 5e-7},
	} {
		got := ""
		for _, tick := range (roundTicks{}).Ticks(ends[0], ends[1]) {
			got += tick.Label + " "
		}
		if got != want {
			t.Errorf("ticks %q, want %q", got, want)
		}
	}
}

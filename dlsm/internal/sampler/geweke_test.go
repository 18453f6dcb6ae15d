package sampler

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// gewekeLimit is passed by chance once in about 70,000 statistics.
const gewekeLimit = 4.35

func long() bool { return os.Getenv("DLSM_LONG") != "" }

type sweepFunc func(ctx context.Context, w world, seed uint64) error

func plainSweep(ctx context.Context, w world, seed uint64) error { return w.chain(seed).Sweep(ctx) }

// geweke runs the joint-distribution test (Geweke 2004). Parameters and data
// drawn from the model must still follow it after sweeps alternate with fresh
// data. Many short chains stand in for one long one, so that the change in each
// statistic has an exact standard error. It returns the largest z-score.
func geweke(t *testing.T, m tiny, sweep sweepFunc) (worst statistic) {
	t.Helper()
	chains, sweeps := 2500, 6
	if long() {
		chains, sweeps = 15000, 12
	}
	rng := rand.New(rand.NewPCG(1, 2))
	var changes [][]float64
	var before []statistic
	for range chains {
		w := m.drawWorld(rng)
		before = w.statistics()
		for k := range sweeps {
			if k > 0 {
				w.redrawCounts(rng)
			}
			if err := sweep(t.Context(), w, rng.Uint64()); err != nil {
				t.Fatal(err)
			}
		}
		if changes == nil {
			changes = make([][]float64, len(before))
		}
		for k, after := range w.statistics() {
			changes[k] = append(changes[k], math.Atan(after.value)-math.Atan(before[k].value)) // bounded, as the priors have heavy tails
		}
	}
	for k, change := range changes {
		mean, sd := stat.MeanStdDev(change, nil)
		if sd == 0 {
			t.Errorf("%s never moves", before[k].name)
		}
		if z := math.Abs(mean) / sd * math.Sqrt(float64(chains)); !(z <= worst.value) {
			worst = statistic{before[k].name, z}
		}
	}
	return worst
}

func gewekeModels() (models []tiny) {
	for _, dynamics := range []Dynamics{FeatureWise, NodeWise, Static} {
		for _, iams := range []bool{false, true} {
			covariates := newTiny(dynamics, iams, true)
			covariates.covariates = true
			models = append(models, newTiny(dynamics, iams, false), newTiny(dynamics, iams, true), covariates)
		}
	}
	vary := func(dynamics Dynamics, change func(*tiny)) {
		m := newTiny(dynamics, false, true)
		change(&m)
		models = append(models, m)
	}
	vary(FeatureWise, func(m *tiny) { m.Transition, m.PhiMean, m.PhiVariance = DiagonalAR, 0.1, 0.3 })
	vary(FeatureWise, func(m *tiny) { m.Transition, m.IAMS, m.InitialMean = FullAR, true, 0.5 })
	vary(NodeWise, func(m *tiny) { m.Transition, m.IAMS, m.FullCovariance = DiagonalAR, true, true })
	vary(NodeWise, func(m *tiny) { m.Transition, m.FullCovariance, m.Dims, m.Positive = FullAR, true, []int{3}, 3 })
	vary(NodeWise, func(m *tiny) { m.Dims, m.InitialMean, m.times = []int{1}, 0.7, 3 })
	vary(NodeWise, func(m *tiny) { m.Transition, m.PhiMean, m.PhiVariance = DiagonalAR, 0.2, 0.3 })
	vary(NodeWise, func(m *tiny) { m.Family = NegBin })
	vary(FeatureWise, func(m *tiny) { m.Family, m.ZeroInflated, m.exposure = NegBin, false, true })
	vary(NodeWise, func(m *tiny) { m.Family, m.ZeroInflated, m.withHoles = Bernoulli, false, true })
	vary(NodeWise, func(m *tiny) { m.exposure, m.withHoles, m.nodes = true, true, 6 })
	vary(FeatureWise, func(m *tiny) { m.covariates, m.withHoles = true, true })
	vary(NodeWise, func(m *tiny) { m.Dims, m.Transition = []int{3}, FullAR })
	vary(FeatureWise, func(m *tiny) { m.Positive, m.InitialMean = 1, 0.6 })
	vary(Static, func(m *tiny) { m.Positive, m.InitialMean = 1, 0.3 })
	return models
}

func TestGeweke(t *testing.T) {
	for _, m := range gewekeModels() {
		t.Run(m.String(), func(t *testing.T) {
			t.Parallel()
			worst := geweke(t, m, plainSweep)
			t.Logf("largest z is %.1f, for %s", worst.value, worst.name)
			if !(worst.value < gewekeLimit) {
				t.Error("the sweep does not keep the joint distribution")
			}
		})
	}
}

func TestGewekeCatchesPlantedErrors(t *testing.T) {
	doubledPair := newTiny(NodeWise, false, false)
	doubledPair.exposure = true
	for _, planted := range []struct {
		name  string
		model tiny
		sweep sweepFunc
	}{
		{"a pair counted twice, exact", doubledPair, func(ctx context.Context, w world, seed uint64) error {
			scale := func(by float64) {
				w.eachCell(func(c, _, _, j int) {
					if j == 1 {
						w.Counts[c], w.Exposure[c] = by*w.Counts[c], by*w.Exposure[c]
					}
				})
			}
			scale(2)
			defer scale(0.5)
			return plainSweep(ctx, w, seed)
		}},
		{"a pair counted twice, iams", newTiny(NodeWise, true, false), func(ctx context.Context, w world, seed uint64) error {
			f := w.chain(seed).fits[0]
			f.drawAuxiliary()
			for t := range w.times {
				f.setPair(f.certainty, t, 0, 1, 2*f.certainty[f.at(t, 0, 1)])
			}
			return cmp.Or(f.drawPaths(ctx), f.drawAlpha(), f.drawDynamics(ctx))
		}},
		{"Nd/2 for Td/2", newTiny(FeatureWise, false, true), func(ctx context.Context, w world, seed uint64) error {
			c := w.chain(seed)
			return cmp.Or(c.Sweep(ctx), c.fits[0].drawCovariance(ctx, c.fits[0].scatterInnovations()*w.nodes/w.times))
		}},
	} {
		t.Run(planted.name, func(t *testing.T) {
			t.Parallel()
			worst := geweke(t, planted.model, planted.sweep)
			t.Logf("largest z is %.1f, for %s", worst.value, worst.name)
			if !(worst.value > gewekeLimit) {
				t.Error("the planted error went unseen")
			}
		})
	}
}

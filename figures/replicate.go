package figures

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"example.com/dlsm/dlsm"
)

// A trial is one replicate of Setting 2: a simulated network and how to fit it.
type trial struct {
	nodes, times  int
	zeroShare     float64 // 0 for data without structural zeros
	seed          uint64
	ignoringZeros bool // fit without zero inflation
}

// A score is all that is kept of a trial, whose draws can take 600 MB.
type score struct {
	Dim                       int
	Dims                      []float64 // warm-up first
	ShareAtTwo                float64
	Zeros                     confusion
	AlphaMSE, AlphaSD         float64
	LogLambdaMSE, LogLambdaSD float64
}

// A confusion counts cells by whether they are structural zeros and are called so.
type confusion struct{ Hits, Misses, FalseAlarms, Rejections float64 }

func (c *confusion) add(structural, called bool) {
	c.Hits += indicator(structural && called)
	c.Misses += indicator(structural && !called)
	c.FalseAlarms += indicator(!structural && called)
	c.Rejections += indicator(!structural && !called)
}

// f1 is NaN when there is no structural zero to find.
func (c confusion) f1() float64 {
	if c.Hits+c.Misses == 0 {
		return math.NaN()
	}
	return 2 * c.Hits / (2*c.Hits + c.Misses + c.FalseAlarms)
}

func (c confusion) mcc() float64 {
	margins := (c.Hits + c.FalseAlarms) * (c.Hits + c.Misses) * (c.Rejections + c.FalseAlarms) * (c.Rejections + c.Misses)
	return (c.Hits*c.Rejections - c.FalseAlarms*c.Misses) / math.Sqrt(margins)
}

// scores runs the trials side by side, a few at a time to bound the disk they take.
func (j *job) scores(trials []trial) []score {
	results := make([]score, len(trials))
	if j.err != nil {
		return results
	}
	j.state("Runs: simulated data; %v sampler, d from 1 to 4, one chain of %d draws after %d warm-up sweeps.", j.sampler(), j.scenarioRun.draws, j.scenarioRun.warmup)
	group, ctx := errgroup.WithContext(j.ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 4))
	progress := tally{left: len(trials), start: time.Now(), quiet: j.Quiet}
	for k, t := range trials {
		group.Go(func() (err error) {
			var cached bool
			if results[k], cached, err = j.score(ctx, t); err == nil {
				progress.finish(cached)
			}
			return err
		})
	}
	j.fail(group.Wait())
	return results
}

// A tally reports how many trials are left.
type tally struct {
	sync.Mutex
	left, fitted int
	start        time.Time
	quiet        bool
}

func (t *tally) finish(cached bool) {
	t.Lock()
	defer t.Unlock()
	t.left--
	if !cached {
		t.fitted++
	}
	if t.quiet || t.fitted == 0 {
		return
	}
	line := fmt.Sprintf("fitted %d simulated networks in %v\n", t.fitted, time.Since(t.start).Round(time.Second))
	if t.left > 0 {
		remaining := time.Since(t.start) * time.Duration(t.left) / time.Duration(t.fitted)
		line = fmt.Sprintf("%d simulated networks to fit, about %v", t.left, remaining.Round(time.Second))
	}
	fmt.Printf("\r%50s\r%s", "", line)
}

// score returns a trial's saved score, or fits it, saves the score and deletes the draws.
func (j *job) score(ctx context.Context, t trial) (s score, cached bool, err error) {
	if err := ctx.Err(); err != nil {
		return s, false, err
	}
	design := dlsm.Setting2(t.nodes/max(j.scenarioShrink, 1), t.times, cmp.Or(t.zeroShare, misfitShare), t.seed)
	design.Model.NoZeroInflation = t.zeroShare == 0
	simulation, err := dlsm.Simulate(design)
	if err != nil {
		return s, false, err
	}
	r := j.scenarioRun.of(dlsm.Model{MaxDim: 4, Sampler: j.sampler(), NoZeroInflation: t.ignoringZeros, Seed: t.seed})
	dir, err := j.runDir("setting2", simulation.Network, r)
	if err != nil {
		return s, false, err
	}
	if saved, err := os.ReadFile(dir + ".json"); err == nil && json.Unmarshal(saved, &s) == nil && len(s.Dims) > 0 {
		return s, true, nil
	}
	post, used, err := sample(ctx, dir, simulation.Network, r, true)
	if err != nil {
		return s, false, err
	}
	if s, err = judge(post, simulation); err != nil {
		return s, false, err
	}
	encoded, err := json.Marshal(s)
	if err == nil {
		err = os.WriteFile(dir+".json", encoded, 0o644)
	}
	if err != nil {
		return s, false, err
	}
	return s, false, os.RemoveAll(used)
}

// judge scores a posterior against the truth. A cell is called a structural zero
// when that is more probable than not.
func judge(post *dlsm.Posterior, simulation *dlsm.Simulation) (score, error) {
	j := &job{}
	nodes, edges := get(j, post.Nodes), get(j, post.Edges)
	alpha, alphaSD := j.floats(nodes, "alpha_mean"), j.floats(nodes, "alpha_sd")
	logLambda, logLambdaSD := j.floats(edges, "loglambda_mean"), j.floats(edges, "loglambda_sd")
	structural := j.floats(edges, "p_structural_zero")
	kept, keptErr := post.Draws("d")
	all, allErr := post.WithWarmup().Draws("d")
	if err := errors.Join(j.err, keptErr, allErr); err != nil {
		return score{}, err
	}
	s := score{
		Dim: post.Dim(), Dims: all[0], ShareAtTwo: share(slices.Concat(kept...), func(d float64) bool { return d == 2 }),
		AlphaSD: stat.Mean(alphaSD, nil), LogLambdaSD: stat.Mean(logLambdaSD, nil),
	}
	for i, estimate := range alpha {
		miss := estimate - simulation.Truth.Alpha[i]
		s.AlphaMSE += miss * miss / float64(len(alpha))
	}
	for row, c := range cells(simulation.Network) {
		s.LogLambdaMSE += math.Pow(logLambda[row]-simulation.LogLambda(c.t, c.i, c.j), 2) / float64(len(logLambda))
		s.Zeros.add(simulation.Structural(c.t, c.i, c.j), structural[row] > 0.5)
	}
	return s, nil
}

package figures

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/dlsm/dlsm"
)

// A trial is one replicate of Setting 2: a simulated network and how to fit it.
type trial struct {
	nodes, times  int
	zeroShare     float64 // 0 for data without structural zeros
	seed          uint64
	ignoringZeros bool // fit without zero inflation
	method        method
	effort        effort
}

// scores runs the trials side by side, a few at a time to bound the disk they take.
func (j *job) scores(trials []trial) []score {
	results := make([]score, len(trials))
	if j.err != nil {
		return results
	}
	for _, t := range trials {
		j.state("Runs: simulated data; %s, d from 1 to 4, one chain of %d draws after %d warm-up sweeps.", t.method.name, t.effort.draws, t.effort.warmup)
	}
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
	r := t.effort.of(t.method.upTo(4))
	r.Model.NoZeroInflation, r.Model.Seed = t.ignoringZeros, t.seed
	dir, err := j.runDir("setting2", simulation.Network, r)
	if err != nil {
		return s, false, err
	}
	if saved, err := os.ReadFile(dir + ".json"); err == nil && json.Unmarshal(saved, &s) == nil && len(s.Dims) > 0 {
		return s, true, nil
	}
	run, err := j.sample(ctx, dir, simulation.Network, r, true)
	if err != nil {
		return s, false, err
	}
	if s, err = judge(run.post, simulation); err != nil {
		return s, false, err
	}
	encoded, err := json.Marshal(s)
	if err == nil {
		err = os.WriteFile(dir+".json", encoded, 0o644)
	}
	if err != nil {
		return s, false, err
	}
	return s, false, os.RemoveAll(run.dir)
}

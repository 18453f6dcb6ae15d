package dlsm

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/dlsm/dlsm/internal/checkpoint"
	"example.com/dlsm/dlsm/internal/draws"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/sampler"
	"example.com/dlsm/dlsm/internal/search"
	"example.com/dlsm/dlsm/internal/store"
)

const (
	// A chain saves this often, which bounds what a crash can lose, or sooner
	// when this much is waiting, which bounds its memory.
	saveInterval = 2 * time.Second
	saveBytes    = 8 << 20

	// After an interrupt a sweep has this long to finish. One that takes longer
	// is dropped, and its chain falls back on its last save.
	sweepGrace = 400 * time.Millisecond
)

// SampleTo samples until every chain has kept the given number of draws, after
// finding the start and warming up if that is still to do. It returns at once if
// the draws are already there.
//
// When ctx ends, it saves and returns an error that wraps ctx.Err(). However a
// run is split up or interrupted, its draws are the same bit for bit.
func (r *Run) SampleTo(ctx context.Context, draws int) error {
	if draws < 0 || draws > maxSweeps {
		return fmt.Errorf("cannot sample to %d draws: choose from 0 to %d", draws, maxSweeps)
	}
	target := r.model.Warmup + draws
	chains, err := r.chains()
	if err != nil || shortest(chains) >= target {
		return err
	}
	unlock, err := r.store.Lock()
	if err != nil {
		return err
	}
	defer unlock()

	err = r.sample(ctx, target)
	if ctx.Err() != nil && errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("sampling was interrupted and is saved in %s; the same call carries on (%w)", r.dir, ctx.Err())
	}
	return err
}

func shortest(chains []*store.Chain) int {
	rows := chains[0].Rows(0)
	for _, c := range chains {
		rows = min(rows, c.Rows(0))
	}
	return rows
}

func (r *Run) sample(ctx context.Context, target int) error {
	chains, err := r.chains() // again, now that no one else can write
	if err != nil {
		return err
	}
	data := sampler.NewData(r.data, r.spec)
	modes, err := r.findModes(ctx, data)
	if err != nil {
		return err
	}
	done := 0
	for _, c := range chains {
		done += min(c.Rows(0), target)
	}
	meter := startMeter(r.Progress, "sampling", done, target*len(chains))
	defer meter.stop()
	group, ctx := errgroup.WithContext(ctx)
	for k, saved := range chains {
		if saved.Rows(0) < target {
			group.Go(func() error { return r.sampleChain(ctx, data, modes, k, saved, target, meter) })
		}
	}
	return group.Wait()
}

func (r *Run) findModes(ctx context.Context, data *sampler.Data) ([]checkpoint.Mode, error) {
	modes, err := r.modes()
	if err != nil || len(modes) >= r.model.largestDim() {
		return modes, err
	}
	meter := startMeter(r.Progress, "finding the start", len(modes), r.model.largestDim())
	defer meter.stop()
	for len(modes) < r.model.largestDim() {
		mode, err := search.NextMode(ctx, data, r.spec, r.model.Seed, modes)
		if err != nil {
			return nil, err
		}
		modes = append(modes, mode)
		if err := checkpoint.Save(modes, r.store.SaveStart); err != nil {
			return nil, err
		}
		meter.done.Add(1)
	}
	return modes, nil
}

func (r *Run) sampleChain(ctx context.Context, data *sampler.Data, modes []checkpoint.Mode, index int, saved *store.Chain, target int, meter *meter) error {
	settings := sampler.Settings{IAMS: r.model.Sampler == IAMS, Warmup: r.model.Warmup, Seed: r.model.Seed}
	state, err := r.state(saved)
	if state == nil && err == nil {
		state, err = search.Start(ctx, data, r.spec, settings, index, modes)
	}
	if err != nil {
		return err
	}
	chain := sampler.NewChain(data, r.spec, settings, index, state)
	var references []*model.Params
	for _, d := range r.spec.Dims {
		references = append(references, modes[d-1].Point.Params(r.spec, r.data))
	}
	out := draws.NewWriter(r.layout, saved, references)

	patience, giveUp := context.WithCancel(context.WithoutCancel(ctx))
	defer giveUp()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(sweepGrace, giveUp) })()

	for lastSave := time.Now(); ; {
		if err := chain.Sweep(patience); err != nil {
			return r.explainFailure(index, chain.Sweeps(), err)
		}
		values, dim := chain.Draw()
		out.Append(values, dim, settings.IAMS) // under which the others' paths are no draws from the posterior
		out.AppendMatrices(values, chain.Sweeps()-r.model.Warmup-1)
		meter.done.Add(1)

		interrupt, finished := ctx.Err(), chain.Sweeps() >= target
		if interrupt != nil || finished || saved.Buffered() > saveBytes || time.Since(lastSave) > saveInterval {
			if err := checkpoint.Save(chain.State(), saved.Commit); err != nil || finished {
				return err
			}
			if interrupt != nil {
				return interrupt
			}
			lastSave = time.Now()
		}
	}
}

func (r *Run) explainFailure(chain, sweep int, err error) error {
	if errors.Is(err, context.Canceled) {
		return err
	}
	cure := "try the exact sampler, node-wise dynamics, fewer dimensions or tighter priors"
	if r.model.Prior.FlatPrecision {
		cure = "Prior.FlatPrecision leaves the posterior improper, so turn it off"
	}
	return fmt.Errorf("chain %d stopped at sweep %d because %w: %s", chain+1, sweep, err, cure)
}

package dlsm

import (
	"math"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"example.com/dlsm/dlsm/diag"
	"example.com/dlsm/dlsm/internal/dist"
)

// Diagnostics returns a row for each parameter: parameter, index, mean, sd,
// mcse, ess_bulk, ess_tail, rhat and note, which says "constant" where the draws
// are. It covers the log-likelihood, all that [Posterior.WriteDraws] writes, and
// log λ for up to 100 pairs chosen at random. The measures are those of package diag.
func (p *Posterior) Diagnostics() (*Table, error) {
	series, err := p.diagnose()
	if err != nil {
		return nil, err
	}
	table := p.table("Convergence", "parameter", "index", "mean", "sd", "mcse", "ess_bulk", "ess_tail", "rhat", "note")
	for _, s := range series {
		note := ""
		if s.Constant {
			note = "constant"
		}
		table.Add(slices.Concat([]Cell{Text(s.name), Text(s.index)}, numbers(s.Mean, s.SD, s.MCSE, s.ESSBulk, s.ESSTail, s.RHat), []Cell{Text(note)})...)
	}
	return table, nil
}

type diagnosed struct {
	name, index string
	diag.Stats
}

func (p *Posterior) diagnose() ([]*diagnosed, error) {
	var all []*diagnosed
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	add := func(name, index string, draws func() ([][]float64, error)) {
		s := &diagnosed{name: name, index: index}
		all = append(all, s)
		group.Go(func() error {
			chains, err := draws()
			if err == nil {
				s.Stats = diag.Summarize(chains)
			}
			return err
		})
	}
	add("loglik", "", func() ([][]float64, error) { return p.Draws("loglik") })
	batch := max((32<<20)/8/(p.Len()*len(p.reader.Views)), 1) // columns held at once
	for _, b := range p.blocks() {
		indices := p.indices(b)
		for first := b.first; first < b.end; first += batch {
			columns, err := p.reader.Read(first, min(batch, b.end-first))
			if err != nil {
				_ = group.Wait() // the first error is enough
				return nil, err
			}
			for k, chains := range columns {
				add(b.name, indices[first-b.first+k], func() ([][]float64, error) { return chains, nil })
			}
		}
	}
	net, chosen := p.run.net, map[int]bool{}
	for rng := dist.New(0); len(chosen) < min(100, len(net.Counts)); {
		chosen[rng.IntN(len(net.Counts))] = true
	}
	net.EachCell(func(c, t, i, j int) {
		if chosen[c] {
			add("loglambda", strings.Join([]string{net.Nodes[i], net.Nodes[j], net.Times[t]}, ","),
				func() ([][]float64, error) { return p.reader.LogLambda(t, i, j) })
		}
	})
	return all, group.Wait()
}

// A tally is what the chains counted after warm-up.
type tally struct {
	acceptance []float64 // for each node; NaN under IAMS
	strays     float64   // the share of IAMS residuals that the mixtures do not cover
}

func (p *Posterior) tally() (tally, error) {
	t := tally{acceptance: make([]float64, len(p.run.net.Nodes))}
	sweeps, residuals := 0.0, 0.0
	for _, chain := range p.chains {
		state, err := p.run.state(chain)
		if err != nil {
			return t, err
		}
		for i, accepted := range state.Candidates[slices.Index(p.run.spec.Dims, p.Dim())].Accepted {
			t.acceptance[i] += accepted
		}
		sweeps += float64(state.Sweeps - p.run.model.Warmup)
		t.strays, residuals = t.strays+state.Strays, residuals+state.Residuals
	}
	if p.run.model.Sampler == IAMS {
		sweeps = math.NaN()
	}
	for i := range t.acceptance {
		t.acceptance[i] /= sweeps
	}
	t.strays /= max(residuals, 1)
	return t, nil
}

package dlsm

import (
	"cmp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"example.com/dlsm/dlsm/diag"
	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/draws"
	"example.com/dlsm/dlsm/internal/netdata"
	"example.com/dlsm/dlsm/internal/verdict"
)

// Diagnostics returns a row for each parameter: parameter, index, mean, sd,
// mcse, ess_bulk, ess_tail, rhat and note, which says "constant" where the draws
// are. The measures are those of package diag.
//
// It covers the log-likelihood, all that [Posterior.WriteDraws] writes, and log λ
// for up to 100 pairs chosen at random. Then come alpha_centred and x_centred (see
// [Posterior.Centred]), and under feature-wise dynamics the variances in upsilon,
// the correlations of up to 100 pairs, and phi on its diagonal and at those pairs.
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
		table.Add(slices.Concat([]Cell{Text(s.Name), Text(s.Index)}, numbers(s.Mean, s.SD, s.MCSE, s.ESSBulk, s.ESSTail, s.RHat), []Cell{Text(note)})...)
	}
	return table, nil
}

// A diagnosis works on all cores, while the draws of the next quantities are read.
type diagnosis struct {
	errgroup.Group
	all []*verdict.Quantity
}

// add diagnoses the given draws, or if there are none, those that again reads.
func (d *diagnosis) add(name string, index []string, node string, chains [][]float64, again func() ([][]float64, error)) {
	q := &verdict.Quantity{Name: name, Index: strings.Join(index, ","), Node: node, Draws: again}
	d.all = append(d.all, q)
	d.Go(func() (err error) {
		if chains == nil {
			chains, err = again()
		}
		if err == nil {
			q.Stats = diag.Summarize(chains)
		}
		return err
	})
}

func (p *Posterior) diagnose() ([]*verdict.Quantity, error) {
	var d diagnosis
	d.SetLimit(runtime.GOMAXPROCS(0))
	d.add("loglik", nil, "", nil, func() ([][]float64, error) { return p.Draws("loglik") })
	err := p.diagnoseBlocks(&d, "", p.blocks())
	net, cells := p.run.net, someOf(len(p.run.net.Counts), sampled)
	net.EachCell(func(c, t, i, j int) {
		if cells[c] {
			d.add("loglambda", []string{net.Nodes[i], net.Nodes[j], net.Times[t]}, "", nil, func() ([][]float64, error) { return p.reader.LogLambda(t, i, j) })
		}
	})
	centred, errCentred := p.Centred()
	if err = cmp.Or(err, errCentred); err == nil {
		moved := slices.DeleteFunc(p.blocks(), func(b block) bool { return b.name != "alpha" && b.name != "x" })
		err = cmp.Or(centred.diagnoseBlocks(&d, centredSuffix, moved), p.diagnoseMatrices(&d))
	}
	return d.all, cmp.Or(d.Wait(), err)
}

// sampled is the number of pairs that stand for all, for what every pair has.
const sampled = 100

// someOf chooses up to so many of the numbers below total, the same each time.
func someOf(total, most int) map[int]bool {
	chosen := map[int]bool{}
	for rng := dist.New(0); len(chosen) < min(most, total); {
		chosen[rng.IntN(total)] = true
	}
	return chosen
}

func (p *Posterior) diagnoseBlocks(d *diagnosis, suffix string, blocks []block) error {
	batch := max((32<<20)/8/(p.Len()*len(p.reader.Views)), 1) // columns held at once
	if perTime := len(p.run.net.Nodes) * p.Dim(); batch > perTime {
		batch -= batch % perTime
	}
	for _, b := range blocks {
		indices := p.indices(b)
		for first := b.first; first < b.end; first += batch {
			columns, err := p.reader.Read(first, min(batch, b.end-first))
			if err != nil {
				return err
			}
			for k, chains := range columns {
				index, node := indices[first-b.first+k], ""
				if b.name == "beta" || suffix != "" { // a raw α or x moves with the whole cloud
					node = index[0]
				}
				d.add(b.name+suffix, index, node, chains, func() ([][]float64, error) { return p.reader.Column(first + k) })
			}
		}
	}
	return nil
}

func (p *Posterior) diagnoseMatrices(d *diagnosis) error {
	matrices, err := p.reader.Matrices()
	if p.run.model.Dynamics != FeatureWise || err != nil || p.from < p.run.model.Warmup {
		return nil //nolint:nilerr // the only error is that there are no records yet
	}
	nodes := p.run.net.Labels()
	var entries []draws.Entry
	n, pairs := len(nodes), someOf(len(nodes)*(len(nodes)-1)/2, sampled)
	for _, name := range []string{"upsilon", "correlation", "phi"} {
		for c := range n * n {
			e := draws.Entry{Matrix: name, Row: c / n, Column: c % n}
			if (e.Row == e.Column || pairs[netdata.Pairing{Nodes: n}.Cell(0, e.Row, e.Column)]) && matrices.Free(e) {
				entries = append(entries, e)
			}
		}
	}
	columns, err := matrices.Read(entries...)
	for k := 0; err == nil && k < len(entries); k++ {
		e := entries[k]
		d.add(e.Matrix, []string{nodes[e.Row], nodes[e.Column]}, "", columns[k], func() ([][]float64, error) { return matrices.Entry(e) })
	}
	return err
}

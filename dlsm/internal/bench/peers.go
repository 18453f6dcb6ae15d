package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"example.com/dlsm/datasets"
	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/diag"
)

// A job is what a peer's script reads. Nodes and times count from 1.
type job struct {
	Counts      [][][]float64 // by time, node and node
	Alpha, Beta []float64     // the start: one of our own draws
	X           [][][]float64 // by time, node and axis
	Cells       [][3]int      // the time and nodes of each log λ to return
}

// A result is what a peer's script writes.
type result struct {
	Seconds float64     // of processor time, after warm-up
	Draws   [][]float64 // for each cell
}

// rate is the median bulk ESS of log λ for each second of sampling.
func (r result) rate() float64 {
	ess := make([]float64, len(r.Draws))
	for k, draws := range r.Draws {
		ess[k] = diag.ESSBulk([][]float64{draws})
	}
	slices.Sort(ess)
	return ess[len(ess)/2] / r.Seconds
}

func ourResult(net *dlsm.Network, m dlsm.Model, draws int) (result, job) {
	m.Chains = 1
	run := warm(net, m)
	ours := result{Seconds: timeSampling(run, 1, draws)}
	post, nodes, times := must(run.Posterior()), net.Nodes(), net.Times()
	var j job
	for rng := rand.New(rand.NewPCG(1, 1)); len(j.Cells) < 200; {
		if t, a, b := rng.IntN(len(times)), rng.IntN(len(nodes)), rng.IntN(len(nodes)); a < b {
			j.Cells = append(j.Cells, [3]int{t + 1, a + 1, b + 1})
			ours.Draws = append(ours.Draws, must(post.Draws("loglambda", nodes[a], nodes[b], times[t]))[0])
		}
	}
	var last *dlsm.Parameters
	check(post.Each(func(_ int, draw *dlsm.Parameters) { last = draw }))
	j.Alpha, j.Beta = last.Alpha, last.Beta.RawMatrix().Data
	for t, x := range last.Positions {
		j.X, j.Counts = append(j.X, nil), append(j.Counts, nil)
		for a := range nodes {
			row := make([]float64, len(nodes))
			for b := range row {
				row[b] = net.Count(t, a, b)
			}
			j.X[t], j.Counts[t] = append(j.X[t], x.RawRowView(a)), append(j.Counts[t], row)
		}
	}
	return ours, j
}

// A peer is another sampler, run by a script in the folder peers.
type peer struct {
	name, script string
	probe        []string // a command that fails unless the peer is installed
	recorded     float64  // its rate on a machine like that of docs/performance.md, or 0
}

func rPeer(name, script, library string, recorded float64) peer {
	return peer{name, script, []string{"Rscript", "-e", "library(jsonlite); library(" + library + ")"}, recorded}
}

func (p peer) compare(net *dlsm.Network, m dlsm.Model, draws int) {
	ours, j := ourResult(net, m, draws)
	what, ctx := "ESS of log λ a second, against "+p.name, context.Background()
	if exec.CommandContext(ctx, p.probe[0], p.probe[1:]...).Run() != nil {
		fmt.Printf("%-58s %9s   not installed (needs %q); ours is %.0f", what, "", p.probe, ours.rate())
		if p.recorded > 0 {
			fmt.Printf(", or %.0f times a rate recorded elsewhere", ours.rate()/p.recorded)
		}
		fmt.Println()
		return
	}
	in, out := filepath.Join(scratch, "job.json"), filepath.Join(scratch, "result.json")
	check(os.WriteFile(in, must(json.Marshal(j)), 0o600))
	if log, err := exec.CommandContext(ctx, p.probe[0], "dlsm/internal/bench/peers/"+p.script, in, out).CombinedOutput(); err != nil {
		check(fmt.Errorf("%s failed: %w\n%s", p.name, err, log))
	}
	var theirs result
	check(json.Unmarshal(must(os.ReadFile(out)), &theirs))
	report(what, ours.rate()/theirs.rate(), fmt.Sprintf("%.0f and %.4g", ours.rate(), theirs.rate()))
}

func againstLatentnet() {
	const recorded = 1023 // see datasets.LatentnetRuns
	rPeer("latentnet", "latentnet.R", "latentnet", recorded).compare(must(dlsm.NewNetwork(datasets.LatentnetEdges())), dlsm.Model{Dim: 3}, 20000)
}

func againstStan() {
	const recorded = 1.07 // see dlsm/testdata/stan
	rPeer("Stan", "stan.R", "rstan", recorded).compare(setting1(), dlsm.Model{Dynamics: dlsm.NodeWise}, 4000)
}

func againstNumPyro() {
	python := cmp.Or(os.Getenv("PYTHON"), "python3")
	peer{name: "NumPyro", script: "nuts.py", probe: []string{python, "-c", "import numpyro"}}.compare(setting1(), dlsm.Model{Dynamics: dlsm.NodeWise}, 4000)
}

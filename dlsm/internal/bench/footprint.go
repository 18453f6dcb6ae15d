package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/plots"
)

// cell is a program like the one GoNB makes of a cell that plots a trace. The
// number makes each build a new one.
const cell = `package main

import (
	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/plots"
)

func main() {
	run, _ := dlsm.Load("run%d")
	post, _ := run.Posterior()
	plots.Trace(post, "alpha", "1").PNG()
}
`

func opening() {
	dir, net, model := filepath.Join(scratch, "run"), setting1(), dlsm.Model{}
	run := must(dlsm.Open(dir, net, model))
	run.Progress = nil
	check(run.SampleTo(context.Background(), 5000))
	open := median(func(int) float64 {
		start := time.Now()
		must(plots.Trace(must(must(dlsm.Open(dir, net, model)).Posterior()), "alpha", "1").PNG())
		return time.Since(start).Seconds()
	})
	compile := median(func(int) float64 {
		source, start := filepath.Join(scratch, "cell.go"), time.Now()
		check(os.WriteFile(source, fmt.Appendf(nil, cell, start.UnixNano()), 0o600))
		check(exec.CommandContext(context.Background(), "go", "build", "-o", filepath.Join(scratch, "cell"), source).Run())
		return time.Since(start).Seconds()
	})
	report("open 4×5,000 draws and plot a trace, against compiling", open/compile, fmt.Sprintf("%.0f ms and %.0f ms", 1e3*open, 1e3*compile))
}

// peakMemory returns the most bytes that the process held while work ran.
func peakMemory(work func()) (peak float64) {
	debug.FreeOSMemory()
	done := make(chan struct{})
	go func() { work(); close(done) }()
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for {
		metrics.Read(samples)
		peak = max(peak, float64(samples[0].Value.Uint64()-samples[1].Value.Uint64()))
		select {
		case <-done:
			return peak
		case <-time.After(20 * time.Millisecond):
		}
	}
}

func memory() {
	net := simulated(500, 20, 2)
	var run *dlsm.Run
	for _, stage := range []struct {
		name string
		work func()
	}{
		{"start and warm-up", func() { run = warm(net, dlsm.Model{Dynamics: dlsm.NodeWise, Warmup: 50}) }},
		{"to 50 draws", func() { timeSampling(run, runtime.NumCPU(), 50) }},
		{"to 400 draws", func() { timeSampling(run, runtime.NumCPU(), 400) }},
		{"summary and tables", func() {
			post := must(run.Posterior())
			must(post.Summary())
			must(post.Edges())
		}},
	} {
		start := time.Now()
		peak := peakMemory(stage.work)
		report("N=500 T=20, 4 chains, in GB: "+stage.name, peak/1e9, fmt.Sprintf("%.0f s", time.Since(start).Seconds()))
	}
}

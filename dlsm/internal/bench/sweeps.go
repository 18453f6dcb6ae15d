package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm"
)

const setting1File = "dlsm/testdata/stan/setting1/edges.csv"

func setting1() *dlsm.Network { return must(dlsm.ReadNetwork(setting1File)) }

// simulated returns a network like Setting 1's, with smaller steps in higher
// dimensions so that its counts stay of the same size.
func simulated(nodes, times, dim int) *dlsm.Network {
	design := dlsm.Setting2(nodes, times, 0.13, 1)
	design.Model.Dim = dim
	upsilon := mat.NewSymDense(nodes, nil)
	upsilon.ScaleSym(2/float64(dim), design.Upsilon)
	design.Upsilon = upsilon
	return must(dlsm.Simulate(design)).Network
}

// warm returns a run that has finished its warm-up.
func warm(net *dlsm.Network, m dlsm.Model) *dlsm.Run {
	run := must(dlsm.Open(must(os.MkdirTemp(scratch, "")), net, m))
	run.Progress = nil
	check(run.SampleTo(context.Background(), 0))
	return run
}

// timeSampling returns the seconds that a run takes to reach a number of draws,
// aligning and saving them included.
func timeSampling(run *dlsm.Run, cores, draws int) float64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	start := time.Now()
	check(run.SampleTo(context.Background(), draws))
	return time.Since(start).Seconds()
}

// timeUnit returns the seconds of one plain loop that calls math.Exp for every pair and time.
func timeUnit(net *dlsm.Network) float64 {
	n := len(net.Nodes())
	x := make([]float64, n*(n-1)/2*len(net.Times()))
	for k := range x {
		x[k] = float64(k%100) / 20
	}
	loops, sum, start := 2e7/len(x), 0.0, time.Now()
	for range loops {
		for _, v := range x {
			sum += math.Exp(v)
		}
	}
	runtime.KeepAlive(sum)
	return time.Since(start).Seconds() / float64(loops)
}

const rounds = 5

func median(measure func(round int) float64) float64 {
	values := make([]float64, rounds)
	for k := range values {
		values[k] = measure(k + 1)
	}
	slices.Sort(values)
	return values[rounds/2]
}

// timeSweep returns the median seconds of a sweep on one core, and of the unit.
func timeSweep(net *dlsm.Network, m dlsm.Model, batch int) (sweep, unit float64) {
	m.Chains = 1
	run := warm(net, m)
	var units []float64
	sweep = median(func(round int) float64 {
		units = append(units, timeUnit(net))
		return timeSampling(run, 1, round*batch) / float64(batch)
	})
	return sweep, median(func(round int) float64 { return units[round-1] })
}

func sweeps() {
	measure := func(what string, net *dlsm.Network, m dlsm.Model, batch int) {
		sweep, unit := timeSweep(net, m, batch)
		report(what+", in units", sweep/unit, fmt.Sprintf("%.3g ms; unit %.3g ms", 1e3*sweep, 1e3*unit))
	}
	measure("exact sweep, setting1, node-wise", setting1(), dlsm.Model{Dynamics: dlsm.NodeWise}, 1500)
	measure("iams sweep, setting1, node-wise", setting1(), dlsm.Model{Dynamics: dlsm.NodeWise, Sampler: dlsm.IAMS}, 500)
	measure("exact sweep, N=200 T=5 d=6, feature-wise", simulated(200, 5, 6), dlsm.Model{Dim: 6, Warmup: 200}, 80)
}

func chains() {
	const batch = 2000
	one, two := warm(setting1(), dlsm.Model{Dynamics: dlsm.NodeWise, Chains: 1}), warm(setting1(), dlsm.Model{Dynamics: dlsm.NodeWise, Chains: 2})
	report("two chains on two cores against one", median(func(round int) float64 {
		return 2 * timeSampling(one, 1, round*batch) / timeSampling(two, 2, round*batch)
	}), "draws a second")
	net := setting1()
	report("the same for the unit's loop, as the machine's limit", median(func(int) float64 {
		other, alone := make(chan float64), timeUnit(net)
		go func() { other <- timeUnit(net) }()
		return 2 * alone / max(timeUnit(net), <-other)
	}), "")
}

func scaling() {
	for _, dynamics := range []dlsm.Dynamics{dlsm.NodeWise, dlsm.FeatureWise} {
		m := dlsm.Model{Dynamics: dynamics, Warmup: 100}
		base, _ := timeSweep(simulated(50, 20, 2), m, 600)
		for _, size := range [][2]int{{158, 20}, {50, 200}} {
			sweep, _ := timeSweep(simulated(size[0], size[1], 2), m, 60)
			report(fmt.Sprintf("%s-wise sweep, N=%d T=%d against N=50 T=20", dynamics, size[0], size[1]), sweep/base,
				fmt.Sprintf("%.3g ms, for ten times the cells", 1e3*sweep))
		}
	}
}

package dlsm_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"example.com/dlsm/dlsm"
)

// A whole analysis, on simulated data so that the answer is known. must returns
// its first argument, and panics if the second is an error.
func Example() {
	sim := must(dlsm.Simulate(dlsm.Setting2(25, 6, 0.1, 1)))
	dir := must(os.MkdirTemp("", "run"))
	defer func() { _ = os.RemoveAll(dir) }()

	run := must(dlsm.Open(dir, sim.Network, dlsm.Model{MaxDim: 3, Chains: 2, Warmup: 100}))
	if err := run.SampleTo(context.Background(), 100); err != nil {
		panic(err)
	}
	post := must(run.Posterior())
	fmt.Println("d =", post.Dim())
	fmt.Printf("correlation of α with the truth: %.1f\n", stat.Correlation(must(post.Mean()).Alpha, sim.Truth.Alpha, nil))
	// Output:
	// d = 2
	// correlation of α with the truth: 1.0
}

func ExampleFromMatrices() {
	counts := mat.NewSymDense(3, []float64{
		0, 4, 0,
		4, 0, math.NaN(),
		0, math.NaN(), 0,
	})
	net := must(dlsm.FromMatrices([]string{"a", "b", "c"}, []string{"2024"}, counts))
	_ = net.Edges().WriteCSV(os.Stdout)
	// Output:
	// time,source,target,count
	// 2024,a,b,4
	// 2024,a,c,0
	// 2024,b,c,
}

// SampleTo names a total, so a second process carries on where the first stopped.
func ExampleRun_SampleTo() {
	net := must(dlsm.Simulate(dlsm.StaticStudy(1))).Network
	dir := must(os.MkdirTemp("", "run"))
	defer func() { _ = os.RemoveAll(dir) }()

	for _, draws := range []int{50, 200, 50} {
		run := must(dlsm.Open(dir, net, dlsm.Model{Dim: 3, Warmup: 50}))
		if err := run.SampleTo(context.Background(), draws); err != nil {
			panic(err)
		}
		fmt.Println(must(run.Posterior()).Len())
	}
	// Output:
	// 50
	// 200
	// 200
}

// Any function of the draws has a posterior too. This run is of a simulated network.
func ExamplePosterior_Draws() {
	post := must(must(dlsm.Load("testdata/run-format-1/feature")).Posterior())
	first := slices.Concat(must(post.Draws("alpha", "1"))...)
	second := slices.Concat(must(post.Draws("alpha", "2"))...)
	above := 0
	for k := range first {
		if first[k] > second[k] {
			above++
		}
	}
	fmt.Printf("node 1 is the more active in %d of %d draws\n", above, len(first))
	// Output: node 1 is the more active in 1 of 40 draws
}

// Models are compared on counts that neither has seen.
func ExamplePosterior_HeldOut() {
	design := dlsm.Setting2(20, 5, 0.1, 1)
	design.Model.Family, design.Dispersion = dlsm.NegBin, 3
	full := must(dlsm.Simulate(design)).Network
	seen := must(full.HoldOut(0.2, 1))

	score := func(family dlsm.Family) float64 {
		dir := must(os.MkdirTemp("", "run"))
		defer func() { _ = os.RemoveAll(dir) }()
		run := must(dlsm.Open(dir, seen, dlsm.Model{Family: family, Chains: 1, Warmup: 100}))
		if err := run.SampleTo(context.Background(), 100); err != nil {
			panic(err)
		}
		return must(must(run.Posterior()).HeldOut(full)).ELPD
	}
	fmt.Println("the negative binomial predicts better:", score(dlsm.NegBin) > score(dlsm.Poisson))
	// Output: the negative binomial predicts better: true
}

func ExampleTable() {
	table := dlsm.NewTable("node", "alpha")
	table.Add(dlsm.Text("USA"), dlsm.Number(1.5))
	fmt.Println(table.Records())
	// Output: [[node alpha] [USA 1.5]]
}

package figures

import (
	"fmt"
	"math"
	"slices"

	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/plots"
)

// scenarios are those of Table C.1(a), with the paper's F₁, MCC and percentage at d = 2.
var scenarios = []struct {
	nodes, times       int
	zeroShare          float64
	f1, mcc, percentD2 float64
}{
	{25, 15, 0.1, 0.987, 0.986, 90}, {25, 15, 0.3, 0.994, 0.991, 80},
	{50, 15, 0.1, 0.992, 0.991, 90}, {50, 15, 0.3, 0.995, 0.992, 100},
	{25, 30, 0.1, 0.992, 0.991, 90}, {25, 30, 0.3, 0.994, 0.991, 100},
	{50, 30, 0.1, 0.991, 0.990, 90}, {50, 30, 0.3, 0.994, 0.992, 80},
}

// scenarioScores returns the replicates of each scenario.
func (j *job) scenarioScores() [][]score {
	var trials []trial
	for seed := range uint64(j.replicates) { // outermost, so that the time left is estimated from every size
		for _, s := range scenarios {
			trials = append(trials, trial{nodes: s.nodes, times: s.times, zeroShare: s.zeroShare, seed: seed + 1})
		}
	}
	results := make([][]score, len(scenarios))
	for k, s := range j.scores(trials) {
		results[k%len(scenarios)] = append(results[k%len(scenarios)], s)
	}
	j.state("Each scenario has %d replicates.", j.replicates)
	return results
}

func scoreF1(s score) float64    { return s.Zeros.f1() }
func scoreMCC(s score) float64   { return s.Zeros.mcc() }
func scoreAtTwo(s score) float64 { return 100 * s.ShareAtTwo }

// misfitShare is the share of structural zeros in Table C.1(b). The paper gives
// the design of Setting 1 there, and this is that setting's stated share.
const misfitShare = 0.134

// misfits are the rows of Table C.1(b), with the paper's d, four errors and F₁.
var misfits = []struct {
	inData, inModel bool
	paper           []float64
}{
	{true, true, []float64{2, 0.00008, 0.00608, 0.00202, 0.02979, 0.99359}},
	{true, false, []float64{4, 0.04877, 0.01781, 1.8535, 0.06267, 0.95529}},
	{false, true, []float64{2, 0.00007, 0.00574, 0.00164, 0.02684, 0.98990}},
	{false, false, []float64{2, 0.00007, 0.00577, 0.00163, 0.02681, math.NaN()}},
}

func (j *job) misfitScores() []score {
	var trials []trial
	for _, m := range misfits {
		trials = append(trials, trial{nodes: 50, times: 20, zeroShare: misfitShare * indicator(m.inData), seed: 1, ignoringZeros: !m.inModel})
	}
	return j.scores(trials)
}

func scenarioTables(j *job) Exhibit {
	a := dlsm.NewTable("nodes", "times", "percent_zeros", "f1", "paper_f1", "mcc", "paper_mcc", "percent_d2", "paper_percent_d2")
	a.Caption = "(a) Finding the structural zeros and d"
	for k, replicates := range j.scenarioScores() {
		s := scenarios[k]
		addRow(a, nil, float64(s.nodes), float64(s.times), math.Round(100*s.zeroShare),
			average(replicates, scoreF1), s.f1, average(replicates, scoreMCC), s.mcc, average(replicates, scoreAtTwo), s.percentD2)
	}
	b := dlsm.NewTable("zeros_in_data", "zeros_in_model", "source", "d", "alpha_mse", "alpha_sd", "loglambda_mse", "loglambda_sd", "f1")
	b.Caption = "(b) Zero inflation in the data against zero inflation in the model"
	answer := map[bool]string{true: "yes", false: "no"}
	for k, s := range j.misfitScores() {
		m := misfits[k]
		addRow(b, []string{answer[m.inData], answer[m.inModel], "paper"}, m.paper...)
		addRow(b, []string{answer[m.inData], answer[m.inModel], "this run"}, float64(s.Dim), s.AlphaMSE, s.AlphaSD, s.LogLambdaMSE, s.LogLambdaSD, s.Zeros.f1())
	}
	return Exhibit{
		Tables: []*dlsm.Table{a, b},
		Caption: "(a) F₁ and Matthews' correlation for calling a cell a structural zero when that is more probable than not, and the percentage " +
			"of draws with the true d = 2, averaged over replicates. (b) One network of 50 nodes at 20 times for each row: mean squared error " +
			"and average posterior standard deviation. By our definition F₁ is 0 for a model that has no structural zeros, and undefined for " +
			"data that have none; the paper prints values there without saying how it got them.",
	}
}

func scenarioTraces(j *job) Exhibit {
	trials := []trial{{nodes: 50, times: 30, zeroShare: 0.1, seed: 1}, {nodes: 50, times: 30, zeroShare: 0.3, seed: 1}}
	var cells []*plots.Figure
	for k, s := range j.scores(trials) {
		f := plots.Traces("d", plots.Series{Values: slices.Clone(s.Dims)}).Titled(fmt.Sprintf("%.0f%% structural zeros", 100*trials[k].zeroShare))
		for _, p := range f.Plots() {
			p.X.Label.Text, p.Y.Min, p.Y.Max = "sweep, warm-up included", 0.7, 4.3
		}
		cells = append(cells, f)
	}
	return Exhibit{
		Figure: plots.Grid(2, cells...),
		Caption: "Draws of d, whose true value is 2, in the first replicate with 50 nodes at 30 times. The paper starts at random and needs " +
			"1,100 and 3,500 sweeps to settle. These chains start near a mode of each candidate d.",
	}
}

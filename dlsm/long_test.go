package dlsm_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"example.com/dlsm/datasets"
	"example.com/dlsm/dlsm"
)

// These take minutes, and run under make calibrate.

func needTime(t *testing.T) {
	t.Helper()
	if os.Getenv("DLSM_LONG") == "" {
		t.Skip("takes minutes: run make calibrate")
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func fit(t *testing.T, net *dlsm.Network, m dlsm.Model, draws int) *dlsm.Posterior {
	t.Helper()
	run := must(dlsm.Open(t.TempDir(), net, m))
	run.Progress = nil
	if err := run.SampleTo(t.Context(), draws); err != nil {
		t.Fatal(err)
	}
	return must(run.Posterior())
}

func converge(t *testing.T, net *dlsm.Network, m dlsm.Model, limit time.Duration) *dlsm.Summary {
	t.Helper()
	run := must(dlsm.Open(t.TempDir(), net, m))
	run.Progress = nil
	summary := must(run.Converge(t.Context(), limit))
	t.Log("\n", summary)
	return summary
}

func TestRecoveryOfTheDimension(t *testing.T) {
	needTime(t)
	right := 0
	for k := range 30 {
		design := dlsm.Setting1(uint64(k))
		design.Model.Dim = 1 + k%3
		t.Run("", func(t *testing.T) { // so that each run is deleted when done
			p := fit(t, must(dlsm.Simulate(design)).Network, dlsm.Model{MaxDim: 4, Searches: 1, Chains: 1}, 100)
			if p.Dim() == design.Model.Dim {
				right++
			}
		})
	}
	if t.Logf("d was found in %d of 30", right); right < 29 {
		t.Fail()
	}
}

func realNetwork(t *testing.T, name string) *dlsm.Network {
	t.Helper()
	file, options := filepath.Join("panel", name+".csv"), []dlsm.Option{dlsm.Combine("sum")}
	switch name {
	case "un":
		return must(dlsm.NewNetwork(datasets.UN()))
	case "trade":
		return must(dlsm.NewNetwork(datasets.Trade()))
	case "brain":
		if net := must(datasets.Brain()).Network; !net.Simulated() {
			return net
		}
	case "workplace":
		file, options = "workplace/tij_InVS13.dat", []dlsm.Option{dlsm.Columns("time=1,source=2,target=3"), dlsm.Period("86400")}
	}
	return must(dlsm.ReadNetwork(dataFile(t, file), options...))
}

func dataFile(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(os.Getenv("DLSM_DATA"), name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is not in DLSM_DATA", name)
	}
	return path
}

func TestDefaultsConverge(t *testing.T) {
	needTime(t)
	for _, name := range []string{"un", "trade"} {
		t.Run(name, func(t *testing.T) {
			if summary := converge(t, realNetwork(t, name), dlsm.Model{}, 10*time.Minute); len(summary.Warnings) > 0 {
				t.Fail()
			}
		})
	}
}

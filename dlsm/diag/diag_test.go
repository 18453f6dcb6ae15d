package diag

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"
)

func readCSV(t *testing.T, path string) [][]string {
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	records, err := csv.NewReader(f).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return records
}

func number(t *testing.T, text string) float64 {
	if text == "NA" {
		return math.NaN()
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*math.Abs(want) || math.IsNaN(got) && math.IsNaN(want)
}

func autoregression(phi float64, chains, draws int) [][]float64 {
	rng := rand.New(rand.NewPCG(1, 2))
	result := make([][]float64, chains)
	for c := range result {
		x := rng.NormFloat64()
		for range draws {
			x = phi*x + math.Sqrt(1-phi*phi)*rng.NormFloat64()
			result[c] = append(result[c], x)
		}
	}
	return result
}

func TestMatchesR(t *testing.T) {
	series, expected := readCSV(t, "testdata/series.csv"), readCSV(t, "testdata/expected.csv")
	for _, want := range expected[1:] {
		column := slices.Index(series[0], want[0])
		chains := make([][]float64, 4)
		for _, row := range series[1:] {
			c := int(number(t, row[0])) - 1
			chains[c] = append(chains[c], number(t, row[column]))
		}
		s := Summarize(chains)
		for i, results := range [][]float64{
			{RHat(chains), s.RHat}, {ESSBulk(chains), s.ESSBulk}, {ESSTail(chains), s.ESSTail},
			{MCSEMean(chains), s.MCSE}, {CodaESS(chains[0])}, {GewekeZ(chains[0])},
		} {
			for _, got := range results {
				if !near(got, number(t, want[i+1]), 1e-9) {
					t.Errorf("%s of %s = %v, want %s", expected[0][i+1], want[0], got, want[i+1])
				}
			}
		}
		if flat := want[0] == "constant"; s.Constant != flat || Constant(chains) != flat {
			t.Errorf("%s: Constant = %v", want[0], s.Constant)
		}
	}
}

func TestAutoregressionMatchesTheory(t *testing.T) {
	const phi, draws = 0.8, 20001
	chains := autoregression(phi, 4, draws)
	s, want := Summarize(chains), 4*draws*(1-phi)/(1+phi)
	if !near(s.ESSBulk, want, 0.1) || !near(s.MCSE, 1/math.Sqrt(want), 0.1) || !near(s.SD, 1, 0.03) || math.Abs(s.Mean) > 4*s.MCSE || s.RHat > 1.002 {
		t.Errorf("%+v, want an ESS of %.0f", s, want)
	}
	for lag, got := range Autocorrelation(chains[0], 5) {
		if math.Abs(got-math.Pow(phi, float64(lag))) > 0.03 {
			t.Errorf("lag %d: %v", lag, got)
		}
	}
}

func TestLongLagsMatchTheDefinition(t *testing.T) {
	x := slices.Concat(autoregression(0.99, 2, 512)...)
	covariance := autocovariance{centred: x, n: 512}
	for lag := range 512 {
		want := 0.0
		for i := range 512 - lag {
			want += (x[i]*x[i+lag] + x[512+i]*x[512+i+lag]) / 1024
		}
		if got := covariance.at(lag); math.Abs(got-want) > 1e-12 {
			t.Fatalf("lag %d: %v, want %v", lag, got, want)
		}
	}
}

func TestRHatSeesUnequalScalesAndStuckChains(t *testing.T) {
	wide := autoregression(0, 4, 501)
	for i := range wide[0] {
		wide[0][i] *= 3
	}
	stuck := [][]float64{slices.Repeat([]float64{1}, 50), slices.Repeat([]float64{2}, 50)}
	if a, b := RHat(wide), RHat(stuck); !(a > 1.1 && b > 10) {
		t.Errorf("R-hat %v and %v", a, b)
	}
}

func TestSortingWhateverTheRange(t *testing.T) {
	draws := autoregression(0, 1, 500)[0]
	for _, x := range [][]float64{draws, {0, 5e-324, 1e-323, 0}, append(draws, 0, 1e308, 1e200, -1e200, -1e308, 1e-300, 1+2e-12, 1, 1+1e-12, 1)} {
		s := newSample([][]float64{x})
		if s.sort(); !slices.Equal(s.sorted, slices.Sorted(slices.Values(x))) {
			t.Error(s.sorted)
		}
	}
}

func TestUnequalChainsAreCutToTheShortest(t *testing.T) {
	c := autoregression(0.5, 2, 100)
	if got, want := Summarize([][]float64{c[0], c[1][:61]}), Summarize([][]float64{c[0][:61], c[1][:61]}); got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
}

func TestUndefinedIsNaN(t *testing.T) {
	for _, x := range [][]float64{nil, {1}, {1, 2, 3, 4, 5}, {1, 2, 3, math.NaN(), 5, 6}, {1, 2, 3, math.Inf(1), 5, 6}} {
		chains := [][]float64{x, x}
		for i, got := range []float64{RHat(chains), ESSBulk(chains), ESSTail(chains), MCSEMean(chains), Summarize(chains).RHat, CodaESS(x), GewekeZ(x), RHat(nil)} {
			if !math.IsNaN(got) {
				t.Errorf("measure %d of %v = %v", i, x, got)
			}
		}
		if got := Autocorrelation(x, 10); len(got) != len(x) {
			t.Errorf("autocorrelation of %v = %v", x, got)
		}
	}
}

func BenchmarkSummarize(b *testing.B) {
	chains := autoregression(0.5, 4, 1000)
	for b.Loop() {
		Summarize(chains)
	}
}

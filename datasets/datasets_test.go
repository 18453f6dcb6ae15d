package datasets

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// original returns a file or folder under DLSM_DATA that may not be shipped.
func original(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(os.Getenv("DLSM_DATA"), name)
	if _, err := os.Stat(path); err != nil || os.Getenv("DLSM_DATA") == "" {
		t.Skipf("DLSM_DATA does not name a folder with %s, which may not be shipped", name)
	}
	return path
}

// folder writes files into a new folder.
func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("no %q in:\n%s", part, got)
		}
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

func wantRows(t *testing.T, table *dlsm.Table, rows ...string) {
	t.Helper()
	var got []string
	for _, record := range table.Records()[1:] {
		got = append(got, strings.Join(record, ","))
	}
	if !slices.Equal(got, rows) {
		t.Errorf("got rows %q, want %q", got, rows)
	}
}

func TestUN(t *testing.T) {
	n := must(must(dlsm.NewNetwork(UN())).WithExposure(UNVotes()))
	wantText(t, n.String(), "Network of 50 nodes over 21 periods", "25725 observed", " 0 zeros", "largest 106", "exposure: 64 to 107")
	argentina, usa := slices.Index(n.Nodes(), "ARG"), slices.Index(n.Nodes(), "USA")
	if before, after := n.Count(19, argentina, usa), n.Count(20, argentina, usa); before != 31 || after != 69 {
		t.Errorf("Argentina voted with the USA %v and %v times in 2023 and 2024, want 31 and 69", before, after)
	}
	if total := floats.Sum(must(UNVotes().Table().Floats("exposure"))); total != 1751 {
		t.Errorf("%v votes, want 1751", total)
	}
}

func TestTrade(t *testing.T) {
	wantText(t, must(dlsm.NewNetwork(Trade())).String(), "50 nodes over 11 periods", " 35 zeros", "largest 96", "not used: value")
}

func TestCountriesAreTheNodes(t *testing.T) {
	for edges, countries := range map[*CSV]*CSV{UN(): UNCountries(), Trade(): TradeCountries()} {
		codes := slices.Sorted(slices.Values(must(countries.Table().Strings("iso3"))))
		if nodes := must(dlsm.NewNetwork(edges)).Nodes(); !slices.Equal(codes, nodes) {
			t.Errorf("countries %v, nodes %v", codes, nodes)
		}
	}
}

func TestReaderAndFrameAgree(t *testing.T) {
	for rows, c := range map[int]*CSV{25725: UN(), 13475: Trade(), 780: LatentnetLogLambda(), 40: LatentnetTruth(), 4000: LatentnetDraws(), 5: LatentnetRuns()} {
		if records := must(csv.NewReader(c).ReadAll()); len(records) != rows+1 || !reflect.DeepEqual(records, c.Records()) {
			t.Errorf("read %d records, want a header and %d rows, the same as Records", len(records), rows)
		}
	}
}

func TestLatentnetDrawsFitItsEdges(t *testing.T) {
	n, draws := must(dlsm.NewNetwork(LatentnetEdges())), LatentnetDraws().Table()
	wantText(t, n.String(), "Simulated network of 40 nodes over 1 period", "largest 11489")
	column := func(name string) []float64 { return must(draws.Floats(name)) }
	sum := floats.Sum(column("intercept")) + floats.Sum(column("sociality_1")) + floats.Sum(column("sociality_2"))
	for _, x := range []string{"x1", "x2", "x3"} {
		sum += floats.Dot(column(x+"_1"), column(x+"_2"))
	}
	if got, want := sum/4000, must(LatentnetLogLambda().Table().Floats("mean"))[0]; math.Abs(got-want) > 0.04 {
		t.Errorf("the mean log intensity of nodes 1 and 2 is %v, and %v in the longer run", got, want)
	}
}

func TestPartners(t *testing.T) {
	trade := newCSV("year,source,target,count\n2020,A,B,5\n2020,A,C,9\n2020,D,A,5\n2020,A,E,5\n2019,A,B,99\n")
	wantRows(t, must(Partners(trade, 2020, "count", 3, "A", "D")), "A,1,C,9,1", "A,2,B,5,3", "A,2,D,5,3", "D,1,A,5,1")
	if got := must(must(Partners(Trade(), 2020, "value", 1, "CHN", "CAN")).Strings("partner")); !slices.Equal(got, []string{"USA", "USA"}) {
		t.Errorf("the largest partners of China and Canada are %v", got)
	}
	_, err := Partners(Trade(), 2023, "value", 5, "CHN")
	wantError(t, err, "in 2023")
	_, err = Partners(trade, 2020, "value", 5, "A")
	wantError(t, err, `no column "value"`)
}

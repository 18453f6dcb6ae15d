package dlsm

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestTableKeepsValuesAndRoundsOnlyForShow(t *testing.T) {
	table := NewTable("node", "mean")
	table.Add(Text("東京"), Number(1.0/3))
	table.Add(Text("b"), Number(math.NaN()))
	table.Add(Number(7), Text("2e9"))
	table.Add(Text("d"), Number(1e9))
	want := [][]string{{"node", "mean"}, {"東京", "0.3333333333333333"}, {"b", ""}, {"7", "2e9"}, {"d", "1000000000"}}
	if got := table.Records(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
	if got, err := table.Floats("mean"); err != nil || !slices.EqualFunc(got, []float64{1.0 / 3, math.NaN(), 2e9, 1e9}, sameValue) {
		t.Errorf("got %v, %v", got, err)
	}
	if got := table.String(); !strings.HasPrefix(got, "node        mean\n東京       0.333\n") {
		t.Errorf("got\n%s", got)
	}
	_, err := table.Floats("node")
	wantInputError(t, err, "row 1", "Strings")
	_, err = table.Strings("sd")
	wantInputError(t, err, "node, mean")
	table.Add(Text("short"))
	wantInputError(t, table.Error(), "row 5 has 1 cell")
}

func TestLongTableIsCutShort(t *testing.T) {
	table := NewTable("k")
	for k := range 1000 {
		table.Add(Number(float64(k)))
	}
	if got := table.String(); strings.Count(got, "\n") != 22 || !strings.HasSuffix(got, "999\n20 of 1000 rows") {
		t.Errorf("got\n%s", got)
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{"=1+1", "+a", "-a", "@a", "'=a", "-5", "<script>"}
	table := NewTable("=name", "x")
	table.Caption = "<i>"
	for _, name := range names {
		table.Add(Text(name), Number(-1e-9))
	}
	if page := table.HTML(); strings.Contains(page, "<script>") || strings.Contains(page, "<i>") || !strings.Contains(page, "&lt;script&gt;") {
		t.Errorf("got %s", page)
	}
	path := filepath.Join(t.TempDir(), "new", "names.csv")
	if err := table.Save(path); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	if got := strings.ReplaceAll(string(data), ",-1e-09\n", " "); got != "'=name,x\n'=1+1 '+a '-a '@a ''=a -5 <script> " {
		t.Errorf("got %q", got)
	}
	if again, err := ReadTable(path); err != nil || !reflect.DeepEqual(again.Records(), table.Records()) {
		t.Errorf("read back %v, %v", again, err)
	}
}

func TestFailedSaveKeepsTheOldFile(t *testing.T) {
	path, table := inputFile(t, "old.csv", "old"), NewTable("x")
	table.Add()
	wantInputError(t, table.Save(path), "old.csv")
	data, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); string(data) != "old" || len(files) != 1 {
		t.Errorf("the file holds %q, among %v", data, files)
	}
}

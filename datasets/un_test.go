package datasets

import (
	"cmp"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.com/dlsm/dlsm"
)

func importVotes(t *testing.T, rows string, s Selection) (edges, votes *dlsm.Table, err error) {
	t.Helper()
	dir := folder(t, map[string]string{"votes.csv": "\ufeffundl_id,ms_code,ms_vote,date,title\n" + rows})
	return ImportUN(filepath.Join(dir, "votes.csv"), s)
}

func TestImportUN(t *testing.T) {
	const rows = `1,AAA,Y,2020-01-05,"Peace, again"
1,BBB,y,2020-01-05,
1,CCC,N,2020-01-05,
2,AAA,X,2020-12-05,
2,BBB,X,2020-12-05,
3,AAA,A,2021-03-01,
3,CCC,A,2021-03-01,
4,AAA,Y,2025-03-01,
`
	s := Selection{Countries: []string{"CCC", "AAA", "BBB"}}
	edges, votes, err := importVotes(t, rows, s)
	if err != nil {
		t.Fatal(err)
	}
	wantRows(t, edges, "2020,AAA,BBB,1", "2020,AAA,CCC,0", "2020,BBB,CCC,0", "2021,AAA,BBB,0", "2021,AAA,CCC,1", "2021,BBB,CCC,0")
	wantRows(t, votes, "2020,2", "2021,1")
	for row, want := range map[string]string{
		"5,AAA,Q,2020-01-05,\n": `line 10: the vote "Q"`,
		"5,AAA,Y,05/01/2020,\n": "not like 2023-10-27",
		"1,AAA,N,2020-01-05,\n": "two ways",
		"5,AAA":                 "cut short",
	} {
		_, _, err = importVotes(t, rows+row, s)
		wantError(t, err, want)
	}
	_, _, err = importVotes(t, rows, Selection{})
	wantError(t, err, `no country "ARE"`)
	_, _, err = importVotes(t, rows, Selection{Countries: s.Countries, FirstYear: 2010})
	wantError(t, err, "no data for 2010")
}

// The recorded votes, laid out as in the bulk file, must give the embedded tables.
func TestImportUNRebuildsTheEmbeddedData(t *testing.T) {
	records := must(dlsm.ReadTable(original(t, "un/votes.csv"))).Records()
	var rows strings.Builder
	for _, record := range records[1:] {
		for k := 5; k < len(record); k++ {
			fmt.Fprintf(&rows, "%s,%s,%s,%s,\n", record[0], records[0][k], cmp.Or(record[k], "X"), record[1])
		}
	}
	edges, votes, err := importVotes(t, rows.String(), Selection{})
	if err != nil || !reflect.DeepEqual(edges.Records(), UN().Records()) || !reflect.DeepEqual(votes.Records(), UNVotes().Records()) {
		t.Errorf("the import differs from the embedded data (error: %v)", err)
	}
}

package datasets

import (
	"archive/zip"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func smallRelease() map[string]string {
	return map[string]string{
		"country_codes_V202601.csv": "country_code,country_name,country_iso2,country_iso3\n276,Germany,DE,DEU\n280,Old,DE,DEU\n251,France,FR,FRA\n842,USA,US,USA\n4,Other,AF,AFG\n",
		"BACI_HS92_Y2023_V202601.csv": "t,i,j,k,v,q\n2023,276,251,081310,   1.500,   NA\n2023,251,280,81310,2,1\n2023,251,276,081320,0.001,1\n" +
			"2023,251,276,870310,10,1\n2023,251,276,9999AA,5,1\n2023,4,276,010111,7,1\n2023,276,280,010111,7,1\n",
		"BACI_HS92_Y2003_V202601.csv": "not read",
	}
}

var threeCountries = Selection{Countries: []string{"USA", "FRA", "DEU"}}

func TestImportBACIFromFolderAndZip(t *testing.T) {
	dir, packed := folder(t, smallRelease()), filepath.Join(t.TempDir(), "baci.zip")
	file := must(os.Create(packed))
	archive := zip.NewWriter(file)
	if err := errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{dir, packed} {
		wantRows(t, must(ImportBACI(path, HS2, threeCountries)), "2023,DEU,FRA,2,18501", "2023,DEU,USA,0,0", "2023,FRA,USA,0,0")
		wantRows(t, must(Partners(must(ImportBACI(path, HS6, threeCountries)), 2023, "count", 1, "FRA")), "FRA,1,DEU,3,1")
	}
}

func TestImportBACIFindsTaiwan(t *testing.T) {
	dir := folder(t, map[string]string{
		"country_codes_V202601.csv":   "country_code,country_name,country_iso2,country_iso3\n490,\"Other Asia, nes\",,S19\n842,USA,US,USA\n",
		"BACI_HS92_Y2023_V202601.csv": "t,i,j,k,v,q\n2023,490,842,854231,2,1\n",
	})
	wantRows(t, must(ImportBACI(dir, HS2, Selection{Countries: []string{"TWN", "USA"}})), "2023,TWN,USA,1,2000")
}

func TestImportBACIErrors(t *testing.T) {
	for want, extra := range map[string][2]string{
		"same year":       {"BACI_HS02_Y2023_V202601.csv", ""},
		"no column k":     {"BACI_HS92_Y2024_V202601.csv", "t,i,j\n"},
		"not an amount":   {"BACI_HS92_Y2024_V202601.csv", "t,i,j,k,v\n2024,276,251,081310,NA\n"},
		"not an HS6 code": {"BACI_HS92_Y2024_V202601.csv", "t,i,j,k,v\n2024,276,251,08,1\n"},
	} {
		files := smallRelease()
		files[extra[0]] = extra[1]
		_, err := ImportBACI(folder(t, files), HS2, threeCountries)
		wantError(t, err, want)
	}
	_, err := ImportBACI(t.TempDir(), HS2, threeCountries)
	wantError(t, err, "no country_codes")
}

func TestImportBACIExcerpt(t *testing.T) {
	dir := original(t, "trade/baci_raw")
	s := Selection{Countries: strings.Fields("AFG AGO ARG ARM AUS AUT AZE BEL BMU BOL")}
	chapters, products := must(ImportBACI(dir, HS2, s)).Records(), must(ImportBACI(dir, HS6, s)).Records()
	for k, want := range []string{
		"AGO 13 20 75221", "ARG 2 5 644", "ARM 2 2 13685", "AUS 28 73 1365712", "AUT 42 221 1621903",
		"AZE 3 4 74275", "BEL 45 170 503921", "BMU 1 1 10", "BOL 3 3 1047",
	} {
		row := chapters[k+1]
		if got := strings.Join([]string{row[2], row[3], products[k+1][3], row[4]}, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

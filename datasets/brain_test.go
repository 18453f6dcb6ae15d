package datasets

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestBrainIsSimulatedWithoutScans(t *testing.T) {
	for _, dir := range []string{"", t.TempDir(), filepath.Join(t.TempDir(), "absent")} {
		t.Setenv("DLSM_DATA", dir)
		scans := must(Brain())
		wantText(t, scans.String(), "make data", "Simulated network of 70 nodes over 10 periods")
		if total := hemisphereTotals(t, scans); total["LR"] > total["LL"] || total["LR"] > total["RR"] {
			t.Errorf("the hemispheres do not stand apart: %v", total)
		}
	}
}

func hemisphereTotals(t *testing.T, scans *Scans) map[string]float64 {
	t.Helper()
	if !slices.Equal(must(scans.Regions.Strings("node")), scans.Network.Nodes()) {
		t.Error("the regions are not in the order of the nodes")
	}
	side, total := must(scans.Regions.Strings("hemisphere")), map[string]float64{}
	for time := range scans.Network.Times() {
		for j := range side {
			for i := range j {
				total[side[i]+side[j]] += scans.Network.Count(time, i, j)
			}
		}
	}
	return total
}

func TestBrainScans(t *testing.T) {
	dir := original(t, "brain/sub-0025437_ses-1_dwi_desikan.ssv")
	for range 2 { // the folder of scans, then its parent
		dir = filepath.Dir(dir)
		t.Setenv("DLSM_DATA", dir)
		scans := must(Brain())
		wantText(t, scans.String(), "subject 0025437", "\nNetwork of 70 nodes over 10 periods", "1, 2, 3, 4, 5, …, 10", "13177 zeros (54.6%), largest 42876")
		if total := hemisphereTotals(t, scans); math.Abs(total["RR"]/total["LL"]-0.96) > 0.005 || len(total) != 3 || scans.Warnings != nil {
			t.Errorf("totals %v, warnings %v", total, scans.Warnings)
		}
	}
}

func TestSchaeferAtlasWarnsOfAShortScan(t *testing.T) {
	scans := must(ImportNeuroData(original(t, "brain/other"), ""))
	wantText(t, scans.String(), "200 nodes", "7Networks_LH_Vis_1", "only region 70 of 200")
	if first := slices.Index(must(scans.Regions.Strings("hemisphere")), "R"); first != 100 || scans.Network.Count(0, 0, 1) != 2911 {
		t.Errorf("the right hemisphere starts at %d, and the first count is %v", first, scans.Network.Count(0, 0, 1))
	}
}

func smallStudy() map[string]string {
	return map[string]string{
		"Schaefer_centroids.csv":  "ROI Label,ROI Name,R,A,S\n1,Net_LH_a,1,2,3\n2,Net_RH_a,4,5,6\n3,b,7,8,9\n",
		"sub-01_ses-10_dwi_x.csv": "1 3 7.0\r\n",
		"sub-01_ses-2_dwi_x.ssv":  "1 2 5\n",
	}
}

func TestScansNumberedFromTwo(t *testing.T) {
	files := smallStudy()
	files["sub-01_ses-3_dwi_x.csv"], files["sub-01_ses-4_dwi_x.csv"] = "2 4 8\n", "2 3 9\n"
	scans := must(ImportNeuroData(folder(t, files), ""))
	wantText(t, scans.String(), "ses-3_dwi_x.csv was read as numbering its regions from 2")
	if n := scans.Network; n.Count(0, 0, 1) != 5 || n.Count(1, 0, 2) != 8 || n.Count(2, 0, 1) != 9 {
		t.Errorf("got %v", n.Edges())
	}
	delete(files, "sub-01_ses-3_dwi_x.csv")
	wantText(t, must(ImportNeuroData(folder(t, files), "")).String(), "ses-4_dwi_x.csv has no region 1")
}

func TestBrainIsFoundFromAnywhereInTheCheckout(t *testing.T) {
	checkout := t.TempDir()
	notebooks := filepath.Join(checkout, "notebooks", "mine")
	if err := errors.Join(os.CopyFS(filepath.Join(checkout, "data", "brain"), os.DirFS(folder(t, smallStudy()))), os.MkdirAll(notebooks, 0o700)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(notebooks)
	t.Setenv("DLSM_DATA", "data")
	wantText(t, must(Brain()).Source, "subject 01")
	if err := os.Unsetenv("DLSM_DATA"); err != nil {
		t.Fatal(err)
	}
	wantText(t, must(Brain()).Source, "subject 01")
}

func TestImportNeuroData(t *testing.T) {
	scans := must(ImportNeuroData(folder(t, smallStudy()), ""))
	wantRows(t, scans.Regions, "Net_LH_a,L,1,2,3", "Net_RH_a,R,4,5,6", "b,R,7,8,9")
	wantText(t, scans.String(), "periods: 2, 10", "ses-2_dwi_x.ssv reaches only region 2 of 3")
	if a, b := scans.Network.Count(0, 0, 1), scans.Network.Count(1, 2, 0); a != 5 || b != 7 {
		t.Errorf("counts %v and %v, want 5 and 7", a, b)
	}
	atlas := folder(t, map[string]string{"a.json": `{"rois": {"0": {"center": null}, "1": {"label": null, "center": [-1, 0, 0]},
		"2": {"label": "R_x", "center": [1, 0, 0]}, "3": {"label": "L_y", "center": [1, 0, 2]}}}`})
	wantRows(t, must(ImportNeuroData(folder(t, smallStudy()), filepath.Join(atlas, "a.json"))).Regions, "1,L,-1,0,0", "R_x,R,1,0,0", "L_y,L,1,0,2")

	for want, extra := range map[string][2]string{
		"subjects 01 and 02": {"sub-02_ses-1_dwi_x.ssv", "1 2 5"},
		"both scan 2":        {"sub-01_ses-2_dwi_y.ssv", "1 2 5"},
		"atlas has 1 to 3":   {"sub-01_ses-3_dwi_x.ssv", "1 4 5"},
		"line 2 is not":      {"sub-01_ses-3_dwi_x.ssv", "1 2 5\n1 3 4 4"},
		"not a whole number": {"sub-01_ses-3_dwi_x.ssv", "1 2 0.5"},
		"2 atlas files":      {"Desikan.json", "{}"},
	} {
		files := smallStudy()
		files[extra[0]] = extra[1]
		t.Setenv("DLSM_DATA", folder(t, files))
		_, err := Brain()
		wantError(t, err, want)
	}
}

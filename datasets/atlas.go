package datasets

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"example.com/dlsm/dlsm"
)

type region struct {
	label  string
	centre [3]float64
}

var hemisphereMark = regexp.MustCompile(`(?:^|_)([LR])H?_`)

// hemisphere goes by the label, since a region at the midline can have its centre just across it.
func (r region) hemisphere() string {
	if m := hemisphereMark.FindStringSubmatch(r.label); m != nil {
		return m[1]
	}
	if r.centre[0] < 0 {
		return "L"
	}
	return "R"
}

func regionTable(regions []region) *dlsm.Table {
	table := dlsm.NewTable("node", "hemisphere", "x", "y", "z")
	for _, r := range regions {
		table.Add(dlsm.Text(r.label), dlsm.Text(r.hemisphere()), dlsm.Number(r.centre[0]), dlsm.Number(r.centre[1]), dlsm.Number(r.centre[2]))
	}
	return table
}

var atlasFile = regexp.MustCompile(`(?i)^(desikan|schaefer).*\.(json|csv)$`)

func findAtlas(dir string) (string, error) {
	found, err := filesMatching(dir, atlasFile)
	if err != nil {
		return "", err
	}
	if len(found) != 1 {
		return "", fmt.Errorf("%s has %d atlas files named like Desikan*.json or Schaefer*.csv: keep one there "+
			"(`make data` downloads Desikan's), or give its path to ImportNeuroData", dir, len(found))
	}
	return filepath.Join(dir, found[0]), nil
}

// readAtlas returns regions 1, 2, ... from neuroparc's JSON or a CSV of centres.
func readAtlas(path string) ([]region, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	parse := parseAtlasCSV
	if strings.EqualFold(filepath.Ext(path), ".json") {
		parse = parseAtlasJSON
	}
	byID, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	delete(byID, "0") // the background
	regions := make([]region, max(len(byID), 2))
	for k := range regions {
		id := strconv.Itoa(k + 1)
		r, ok := byID[id]
		if !ok {
			return nil, fmt.Errorf("%s has no region %s: an atlas numbers its regions from 1, each with a centre", path, id)
		}
		if r.label == "" {
			r.label = id
		}
		regions[k] = r
	}
	return regions, nil
}

func parseAtlasJSON(data []byte) (map[string]region, error) {
	var atlas struct {
		Regions map[string]struct {
			Label  string      `json:"label"`
			Centre *[3]float64 `json:"center"`
		} `json:"rois"`
	}
	if err := json.Unmarshal(data, &atlas); err != nil {
		return nil, fmt.Errorf("%w: use an atlas's metadata file from neuroparc", err)
	}
	byID := map[string]region{}
	for id, r := range atlas.Regions {
		if r.Centre != nil {
			byID[id] = region{r.Label, *r.Centre}
		}
	}
	return byID, nil
}

func parseAtlasCSV(data []byte) (map[string]region, error) {
	byID := map[string]region{}
	return byID, scanCSV(bytes.NewReader(data), []string{"id|roi label|roi index", "label|roi name|label name", "x|r", "y|a", "z|s"}, func(cells []string) (err error) {
		r := region{label: cells[1]}
		for k := range r.centre {
			if r.centre[k], err = strconv.ParseFloat(cells[2+k], 64); err != nil {
				return fmt.Errorf("the coordinate %q is not a number: give it in millimetres", cells[2+k])
			}
		}
		if _, seen := byID[cells[0]]; seen {
			return errors.New("the region is listed twice: delete one row")
		}
		byID[cells[0]] = r
		return nil
	})
}

package dlsm

import (
	"encoding/csv"
	"errors"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"

	"example.com/dlsm/dlsm/internal/tabular"
)

// An Option says how to read a table.
type Option func(*struct{})

// NewNetwork reads an edge list whose columns are [time,] source, target, count.
func NewNetwork(f Frame, _ ...Option) (*Network, error) {
	if err := f.Error(); err != nil {
		return nil, err
	}
	return fromPlainRecords(f.Records())
}

// ReadNetwork is NewNetwork for a CSV file.
func ReadNetwork(path string, _ ...Option) (*Network, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(file).ReadAll()
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	return fromPlainRecords(records)
}

func fromPlainRecords(records [][]string) (*Network, error) {
	if len(records) < 2 || len(records[0]) < 3 {
		return nil, errors.New("an edge list needs the columns source, target and count")
	}
	rows, nodes, times := records[1:], map[string]bool{}, map[string]bool{}
	for k := range rows {
		if len(rows[k]) == 3 {
			rows[k] = append([]string{"1"}, rows[k]...)
		}
		times[rows[k][0]], nodes[rows[k][1]], nodes[rows[k][2]] = true, true, true
	}
	n, err := emptyNetwork(slices.SortedFunc(maps.Keys(nodes), tabular.Compare), slices.SortedFunc(maps.Keys(times), tabular.Compare))
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		y := math.NaN()
		if row[3] != "" {
			if y, err = strconv.ParseFloat(row[3], 64); err != nil {
				return nil, err
			}
		}
		n.counts[n.cell(slices.Index(n.times, row[0]), slices.Index(n.nodes, row[1]), slices.Index(n.nodes, row[2]))] = y
	}
	return n, nil
}

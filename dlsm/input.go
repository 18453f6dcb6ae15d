package dlsm

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"example.com/dlsm/dlsm/internal/tabular"
)

// NewNetwork makes a network from a gota DataFrame or a Table, which holds one of:
//
//   - an edge list, with the columns source and target, and perhaps time and count;
//   - an event list, one row a contact, to be counted by [Period];
//   - an adjacency matrix with the nodes' names as its header and first column.
//
// A pair that is not listed counts zero, and an empty count is missing. Nodes
// are sorted by name and times by value, so the order of rows does not matter.
// Print the network to see what was read, dropped and assumed.
func NewNetwork(f Frame, options ...Option) (*Network, error) {
	return readSources([]inputSource{frameSource(f, "")}, options)
}

// ReadNetwork is [NewNetwork] for a text file. It detects the delimiter, the
// encoding and gzip. Package xlsx reads workbooks.
func ReadNetwork(path string, options ...Option) (*Network, error) {
	return readSources([]inputSource{fileSource(path, "")}, options)
}

// FromPeriods makes a network from one matrix or edge list for each time.
func FromPeriods(byTime map[string]Frame, options ...Option) (*Network, error) {
	var sources []inputSource
	for _, time := range slices.Sorted(maps.Keys(byTime)) {
		if tabular.Clean(time) == "" {
			return nil, errors.New("a period has no name: key each table by its time")
		}
		sources = append(sources, frameSource(byTime[time], tabular.Clean(time)))
	}
	return readSources(sources, options)
}

// ReadPeriods is [FromPeriods] for files. The time of each is the part of its
// path that differs from the others: 2019 and 2020 for trade_2019.csv and trade_2020.csv.
// A single file is read as by [ReadNetwork].
func ReadPeriods(paths []string, options ...Option) (*Network, error) {
	if len(paths) == 1 {
		return ReadNetwork(paths[0], options...)
	}
	var sources []inputSource
	times := timesOfPaths(paths)
	for k, time := range times {
		if time == "" || slices.Index(times, time) < k {
			return nil, fmt.Errorf("%s: its name does not tell its time from the others': list each file once, named like trade_2020.csv", paths[k])
		}
		sources = append(sources, fileSource(paths[k], time))
	}
	return readSources(sources, options)
}

// ReadTable reads a text file with a header, as [ReadNetwork] would, keeping
// every cell as text. Use it for covariates, exposure and presence.
func ReadTable(path string) (*Table, error) {
	table, err := readTextTable(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return table, nil
}

func readTextTable(path string) (*Table, error) {
	grid, err := tabular.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s, err := plainSheet(grid)
	if err != nil {
		return nil, err
	}
	table, cells := NewTable(s.names...), make([]Cell, len(s.names))
	for row := range s.rows() {
		for k := range cells {
			cells[k] = Text(s.At(row, k))
		}
		table.Add(cells...)
	}
	return table, nil
}

// An inputSource is one table of a network.
type inputSource struct {
	name string // for messages; may be empty
	time string // of the whole table, or empty
	open func() (*tabular.Grid, error)
	// typed marks a frame that may have turned names into numbers or NaN.
	typed bool
}

func fileSource(path, time string) inputSource {
	return inputSource{name: path, time: time, open: func() (*tabular.Grid, error) { return tabular.ReadFile(path) }}
}

func frameSource(f Frame, time string) inputSource {
	_, isTable := f.(*Table)
	source := inputSource{time: time, typed: !isTable, open: func() (*tabular.Grid, error) { return frameGrid(f) }}
	if time != "" {
		source.name = "period " + time
	}
	return source
}

func frameGrid(f Frame) (*tabular.Grid, error) {
	if value := reflect.ValueOf(f); f == nil || value.Kind() == reflect.Pointer && value.IsNil() {
		return nil, errors.New("the table is nil: check the error of the call that returned it")
	}
	if err := frameError(f); err != nil {
		return nil, fmt.Errorf("the table holds an error from an earlier step: %w", err)
	}
	return tabular.FromRecords(f.Records())
}

// frameError calls a frame's Error method. gota declares it on the pointer but
// returns values, so it cannot be part of Frame, and is sought on a copy's address.
func frameError(f Frame) error {
	value := reflect.ValueOf(f)
	if value.Kind() != reflect.Pointer {
		value = reflect.New(value.Type())
		value.Elem().Set(reflect.ValueOf(f))
	}
	if fallible, ok := value.Interface().(interface{ Error() error }); ok {
		return fallible.Error()
	}
	return nil
}

func (s inputSource) blame(err error) error {
	if s.name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", s.name, err)
}

func readSources(sources []inputSource, options []Option) (*Network, error) {
	settings, err := newInputSettings(options)
	if err != nil {
		return nil, err
	}
	if len(sources) == 0 {
		return nil, errors.New("no tables to read: give one for each period")
	}
	list := &edgeListing{inputSettings: settings}
	for _, source := range sources {
		if err := list.read(source); err != nil {
			return nil, source.blame(err)
		}
	}
	n, err := list.network()
	if err != nil && len(sources) == 1 {
		return nil, sources[0].blame(err)
	}
	return n, err
}

// timesOfPaths strips what all the paths share at each end, but never part of
// a word, a number or a date.
func timesOfPaths(paths []string) []string {
	parts := make([][]string, len(paths))
	for k, path := range paths {
		path = strings.TrimSuffix(filepath.ToSlash(filepath.Clean(path)), ".gz")
		parts[k] = pathPart.FindAllString(strings.TrimSuffix(path, filepath.Ext(path)), -1)
	}
	shared := func(pick func([]string) string) bool {
		return len(parts) > 0 && !slices.ContainsFunc(parts, func(p []string) bool { return len(p) == 0 || pick(p) != pick(parts[0]) })
	}
	for shared(func(p []string) string { return p[0] }) {
		for k := range parts {
			parts[k] = parts[k][1:]
		}
	}
	for shared(func(p []string) string { return p[len(p)-1] }) {
		for k, p := range parts {
			parts[k] = p[:len(p)-1]
		}
	}
	times := make([]string, len(paths))
	for k, p := range parts {
		times[k] = tabular.Clean(strings.Join(p, ""))
	}
	return times
}

var pathPart = regexp.MustCompile(`\d{4}([-_.]\d\d){1,2}|\d\d[-_.]\d\d[-_.]\d{4}|\d+|\pL+|.`)

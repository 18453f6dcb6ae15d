package main

import (
	"flag"
	"fmt"
	"path/filepath"
	"strings"

	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/xlsx"
)

// input says what to read, and how.
type input struct {
	files []string

	columns, period, combine, dates, decimal, sheet string
	covariates, exposure, presence                  string
}

func (s *input) declare(f *flag.FlagSet) {
	f.StringVar(&s.columns, "columns", "", "which column has which `role`, such as source=buyer,count=deals or time=1")
	f.StringVar(&s.period, "period", "", "count events into periods: day, week, month, quarter, year or a `width`")
	f.StringVar(&s.combine, "combine", "", "merge repeated rows and directions: `sum|max|mean`")
	f.StringVar(&s.dates, "dates", "", "order of a date's parts: `dmy|mdy|ymd`")
	f.StringVar(&s.decimal, "decimal", "", "decimal `mark`: . or ,")
	f.StringVar(&s.sheet, "sheet", "", "`name` of the sheet in an xlsx file")
	f.StringVar(&s.covariates, "covariates", "", "`file` of node covariates for the structural zeros")
	f.StringVar(&s.exposure, "exposure", "", "`file` of the exposure of each time or pair")
	f.StringVar(&s.presence, "presence", "", "`file` of when nodes join and leave")
}

// paths lists every file that is read.
func (s *input) paths() []string {
	return append([]string{s.covariates, s.exposure, s.presence}, s.files...)
}

func isWorkbook(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xlsx") }

func (s *input) readNetwork() (net *dlsm.Network, err error) {
	options := []dlsm.Option{dlsm.Columns(s.columns), dlsm.Period(s.period), dlsm.Combine(s.combine), dlsm.Dates(s.dates), dlsm.Decimal(s.decimal)}
	switch {
	case len(s.files) == 1 && isWorkbook(s.files[0]):
		net, err = xlsx.ReadNetwork(s.files[0], s.sheet, options...)
	case s.sheet != "":
		return nil, fmt.Errorf("-sheet is for one xlsx file, not %s: leave it out", strings.Join(s.files, " and "))
	default:
		net, err = dlsm.ReadPeriods(s.files, options...)
	}
	for _, extra := range []struct {
		path string
		add  func(*dlsm.Network, dlsm.Frame) (*dlsm.Network, error)
	}{
		{s.presence, (*dlsm.Network).WithPresence},
		{s.exposure, (*dlsm.Network).WithExposure},
		{s.covariates, (*dlsm.Network).WithCovariates},
	} {
		if err != nil || extra.path == "" {
			continue
		}
		var table *dlsm.Table
		if table, err = readTable(extra.path); err == nil {
			net, err = extra.add(net, table)
		}
	}
	return net, err
}

func readTable(path string) (*dlsm.Table, error) {
	if isWorkbook(path) {
		return xlsx.ReadTable(path, "")
	}
	return dlsm.ReadTable(path)
}

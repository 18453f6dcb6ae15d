package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/xlsx"
)

// open reads and describes the network, and opens its run.
func (s *settings) open() (*dlsm.Run, error) {
	if len(s.files) == 0 {
		return dlsm.Load(s.out)
	}
	net, err := s.readNetwork()
	if err != nil {
		return nil, err
	}
	fmt.Println(net)
	if err := s.protectFiles(); err != nil {
		return nil, err
	}
	return dlsm.Open(s.out, net, s.model)
}

func isWorkbook(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xlsx") }

func (s *settings) readNetwork() (net *dlsm.Network, err error) {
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

// protectFiles refuses a folder where a result would replace something that an
// earlier fit did not write, such as the input itself.
func (s *settings) protectFiles() error {
	_, err := os.Stat(filepath.Join(s.out, "run.json"))
	isRun := err == nil
	for _, name := range outputs {
		path := filepath.Join(s.out, name)
		existing, err := os.Stat(path)
		if err != nil {
			continue
		}
		isInput := false
		for _, input := range append([]string{s.covariates, s.exposure, s.presence}, s.files...) {
			info, err := os.Stat(input)
			isInput = isInput || err == nil && os.SameFile(existing, info)
		}
		if isInput || !isRun {
			return fmt.Errorf("the results would replace %s: give -out a folder of its own", path)
		}
	}
	return nil
}

package main

import (
	"fmt"
	"os"
	"path/filepath"

	"example.com/dlsm/dlsm"
)

// open reads and describes the network, and opens its run.
func (s *settings) open() (*dlsm.Run, error) {
	if len(s.files) == 0 {
		return dlsm.Load(s.out)
	}
	net, err := s.readNetwork(s.model.Family == "lognormal")
	if err != nil {
		return nil, err
	}
	fmt.Println(net)
	if err := s.protectFiles(); err != nil {
		return nil, err
	}
	return dlsm.Open(s.out, net, s.model)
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
		for _, input := range s.paths() {
			info, err := os.Stat(input)
			isInput = isInput || err == nil && os.SameFile(existing, info)
		}
		if isInput || !isRun {
			return fmt.Errorf("the results would replace %s: give -out a folder of its own", path)
		}
	}
	return nil
}

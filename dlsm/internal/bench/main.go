// Command bench measures the samplers' speed, each figure as a ratio within one
// run. It is started from the top of the checkout, on an otherwise idle machine.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
)

// scratch holds the runs.
var scratch string

func main() {
	sections := []struct {
		name string
		run  func()
	}{
		{"sweeps", sweeps}, {"chains", chains}, {"scale", scaling}, {"open", opening}, {"memory", memory},
		{"latentnet", againstLatentnet}, {"stan", againstStan}, {"numpyro", againstNumPyro},
	}
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	only := flag.String("only", strings.Join(names, ","), "the `sections` to run")
	flag.Parse()
	chosen := strings.Split(*only, ",")
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			log.Fatalf("there is no section %q: choose from %v", name, names)
		}
	}
	scratch = must(os.MkdirTemp("", "dlsm-bench"))
	for _, s := range sections {
		if slices.Contains(chosen, s.name) {
			s.run()
			check(os.RemoveAll(scratch))
			check(os.Mkdir(scratch, 0o700))
		}
	}
	check(os.RemoveAll(scratch))
}

func report(what string, ratio float64, detail string) {
	fmt.Printf("%-58s %9.4g   %s\n", what, ratio, detail)
}

func check(err error) {
	if err != nil {
		_ = os.RemoveAll(scratch)
		log.Fatal(err)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}

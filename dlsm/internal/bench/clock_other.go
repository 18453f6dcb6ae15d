//go:build !unix

package main

import "log"

func processorTime() float64 {
	log.Fatal("the benchmarks need Linux or macOS; on Windows use WSL")
	return 0
}

//go:build unix

package main

import (
	"syscall"
	"time"
)

// processorTime returns the seconds that this process has used, which other work disturbs less than the clock.
func processorTime() float64 {
	var usage syscall.Rusage
	check(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

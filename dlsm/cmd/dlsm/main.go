// Command dlsm fits the model to a network outside a notebook, for long runs.
//
//	dlsm fit [flags] edges.csv
//
// Run "dlsm fit -h" for the flags.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"example.com/dlsm/dlsm"
)

const usage = `Usage: dlsm fit [flags] FILE...

Fits the dynamic zero-inflated latent space model to a network of counts. FILE is
an edge list, event list or matrix; several files are one period each. The run is
saved in -out as it goes, and the same command resumes it. With no FILE, the run
in -out carries on with its own data and settings.
`

func main() {
	debug.SetGCPercent(300) // the summary makes much garbage beside a small heap
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], stop)
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return
	}
	fmt.Fprintln(os.Stderr, "dlsm:", err)
	if errors.Is(err, context.Canceled) {
		os.Exit(130)
	}
	os.Exit(1)
}

// run calls sampled once there is nothing left for an interrupt to save.
func run(ctx context.Context, args []string, sampled func()) error {
	switch {
	case len(args) > 0 && args[0] == "fit":
		args = args[1:]
	case len(args) == 1 && (args[0] == "help" || args[0] == "-h" || args[0] == "-help" || args[0] == "--help"):
		args = []string{"-h"}
	default:
		return errors.New(`the only command is fit, as in "dlsm fit edges.csv"; "dlsm fit -h" lists its flags`)
	}
	s, err := parse(args)
	if err != nil {
		return err
	}
	run, err := s.open()
	if err != nil {
		return err
	}
	var summary *dlsm.Summary
	if s.converge > 0 {
		summary, err = run.Converge(ctx, s.converge)
	} else {
		err = run.SampleTo(ctx, s.draws)
	}
	if err != nil {
		return err
	}
	sampled()
	post, err := run.Posterior()
	if err == nil && summary == nil {
		summary, err = post.Summary()
	}
	if err != nil {
		return err
	}
	fmt.Printf("\n%v\n\n", summary)
	return s.report(post)
}

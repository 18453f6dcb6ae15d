package dlsm

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

// Progress says how far one stage of sampling has come.
type Progress struct {
	// Stage is "finding the start", which counts the sweeps of the searches and ends
	// early if they agree, or "sampling", which counts those of all chains, warm-up included.
	Stage       string
	Done, Total int
	// Elapsed is the time spent in this call. Left is an estimate, or 0 before there is one.
	Elapsed, Left time.Duration
	// Ended marks the last report of a stage, whether it finished or was interrupted.
	Ended bool
}

// String returns a line such as "sampling: 40% (2400 of 6000), 3s left".
func (p Progress) String() string {
	line := fmt.Sprintf("%s: %d%% (%d of %d)", p.Stage, 100*p.Done/max(p.Total, 1), p.Done, p.Total)
	switch {
	case p.Ended:
		return fmt.Sprintf("%s in %v", line, p.Elapsed.Round(100*time.Millisecond))
	case p.Left > 0:
		return fmt.Sprintf("%s, %v left", line, p.Left.Truncate(time.Second)+time.Second)
	}
	return line
}

// printProgress redraws one line in a notebook or terminal, and adds a line now
// and then to a log. Work that ends before its first report prints nothing.
func printProgress() func(Progress) {
	out, redraw := os.Stderr, term.IsTerminal(int(os.Stderr.Fd()))
	if os.Getenv("GONB_PIPE") != "" { // a notebook shows standard error as a warning
		out, redraw = os.Stdout, true
	}
	var shown time.Time
	return func(p Progress) {
		var line string
		switch {
		case p.Ended && shown.IsZero():
			return
		case redraw:
			line = fmt.Sprintf("\r%-60s", p)
		case p.Ended || time.Since(shown) > 10*time.Second:
			line = p.String()
		default:
			return
		}
		if shown = time.Now(); p.Ended {
			shown = time.Time{}
		}
		if p.Ended || !redraw {
			line += "\n"
		}
		_, _ = out.WriteString(line) // a closed pipe is no reason to stop sampling
	}
}

// A meter counts finished work and reports it from one goroutine.
type meter struct {
	done atomic.Int64
	stop func(finished bool) // finished means that no more work was needed
}

func startMeter(report func(Progress), stage string, done, total int) *meter {
	m := &meter{stop: func(bool) {}}
	m.done.Store(int64(done))
	if report == nil {
		return m
	}
	began, quit := time.Now(), make(chan bool)
	var running sync.WaitGroup
	running.Go(func() {
		ticks := time.NewTicker(250 * time.Millisecond)
		defer ticks.Stop()
		for p := (Progress{Stage: stage, Total: total}); !p.Ended; report(p) {
			select {
			case <-ticks.C:
			case finished := <-quit:
				if p.Ended = true; finished {
					p.Total = int(m.done.Load())
				}
			}
			if p.Done, p.Elapsed = int(m.done.Load()), time.Since(began); p.Done > done {
				p.Total = max(p.Total, p.Done)
				p.Left = p.Elapsed / time.Duration(p.Done-done) * time.Duration(p.Total-p.Done)
			}
		}
	})
	m.stop = func(finished bool) { quit <- finished; running.Wait() }
	return m
}

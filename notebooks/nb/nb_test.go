package nb

import (
	"errors"
	"os"
	"os/exec"
	"testing"
	"time"
)

func TestMustEndsTheProcessWithTheMessageAlone(t *testing.T) {
	if os.Getenv("DLSM_TEST_CHILD") != "" {
		Must(0, errors.New(Must("no such node", nil)))
		return
	}
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), "DLSM_TEST_CHILD=1")
	if output, err := child.CombinedOutput(); err == nil || string(output) != "no such node\n" {
		t.Errorf("output %q, error %v", output, err)
	}
}

func TestInterruptCancelsTheContext(t *testing.T) {
	ctx := Context()
	if ctx.Err() != nil {
		t.Skip("a process has one interrupt, and an earlier run of this test used it")
	}
	if err := Must(os.FindProcess(os.Getpid())).Signal(os.Interrupt); err != nil {
		t.Skip("this system cannot send an interrupt:", err)
	}
	select {
	case <-ctx.Done():
	case <-time.After(time.Minute):
		t.Error("the context was not cancelled")
	}
}

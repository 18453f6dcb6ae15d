// Setup points a GoNB kernel at this checkout and pins the versions of gota
// and gonbui. It is the first line of every notebook:
//
//	!go run example.com/dlsm/notebooks/setup
//
// GoNB compiles cells in a temporary module of its own, which could not
// otherwise find a module that is not published.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"example.com/dlsm/notebooks/nb"
)

func main() { nb.Check(setUp(context.Background(), os.Getenv("GONB_TMP_DIR"))) }

func setUp(ctx context.Context, kernelDir string) error {
	if kernelDir == "" {
		return errors.New("setup works only in a cell of a GoNB notebook; start one with `make lab`")
	}
	goMod, err := exec.CommandContext(ctx, "go", "env", "GOMOD").Output()
	if err != nil {
		return fmt.Errorf("cannot find the checkout: %w", err)
	}
	edit := exec.CommandContext(ctx, "go", "mod", "edit",
		"-replace=example.com/dlsm="+filepath.Dir(strings.TrimSpace(string(goMod))),
		"-require=example.com/dlsm@v0.0.0",
		"-require=github.com/go-gota/gota@v0.12.0",
		"-require=github.com/janpfeifer/gonb@v0.11.4")
	edit.Dir = kernelDir
	if output, err := edit.CombinedOutput(); err != nil {
		return fmt.Errorf("cannot edit the kernel's go.mod; restart the kernel: %w\n%s", err, output)
	}
	return nil
}

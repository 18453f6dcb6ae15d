package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/dlsm/notebooks/nb"
)

func TestKernelModuleFindsTheCheckout(t *testing.T) {
	goMod := filepath.Join(t.TempDir(), "go.mod")
	nb.Check(os.WriteFile(goMod, []byte("module kernel\n"), 0o666))
	for range 2 { // a cell may be run twice
		if err := setUp(t.Context(), filepath.Dir(goMod)); err != nil {
			t.Fatal(err)
		}
	}
	text := string(nb.Must(os.ReadFile(goMod)))
	for _, want := range []string{"replace example.com/dlsm => ", filepath.Base(nb.Must(filepath.Abs("../.."))), "gota v0.12.0", "gonb v0.11.4"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestOutsideAKernel(t *testing.T) {
	if err := setUp(t.Context(), ""); err == nil || !strings.Contains(err.Error(), "make lab") {
		t.Error(err)
	}
}

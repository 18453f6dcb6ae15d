package main

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

// serve starts a loopback server of the given files.
func serve(t *testing.T, contents map[string]string) string {
	t.Helper()
	files := fstest.MapFS{}
	for name, text := range contents {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	server := httptest.NewServer(http.FileServerFS(files))
	t.Cleanup(server.Close)
	return server.URL
}

var twoFiles = []pinnedFile{
	{"repo/commit/a.ssv", fmt.Sprintf("%x", sha256.Sum256([]byte("1 2 3\n")))},
	{"repo/commit/b.ssv", fmt.Sprintf("%x", sha256.Sum256([]byte("1 2 4\n")))},
}

func TestDownloadsOnceAndKeepsChangedFiles(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "brain")
	host := serve(t, map[string]string{"repo/commit/a.ssv": "1 2 3\n", "repo/commit/b.ssv": "1 2 4\n"})
	for _, want := range []int{2, 0} {
		if fetched, err := download(t.Context(), host, twoFiles, dir); err != nil || fetched != want {
			t.Fatalf("fetched %d, want %d: %v", fetched, want, err)
		}
	}
	target := filepath.Join(dir, "b.ssv")
	if err := os.WriteFile(target, []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := download(t.Context(), host, twoFiles, dir)
	if data, _ := os.ReadFile(target); err == nil || string(data) != "mine" {
		t.Errorf("a changed file gave %v, and now holds %q", err, data)
	}
}

func TestFailureSavesNothing(t *testing.T) {
	for want, contents := range map[string]map[string]string{
		"SHA-256": {"repo/commit/a.ssv": "1 2 3\n", "repo/commit/b.ssv": "changed"},
		"404":     {"repo/commit/a.ssv": "1 2 3\n"},
	} {
		dir := t.TempDir()
		_, err := download(t.Context(), serve(t, contents), twoFiles, dir)
		if left, _ := os.ReadDir(dir); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), dir+" by hand") || len(left) > 0 {
			t.Errorf("want an error with %q and no files, got %v and %v", want, err, left)
		}
	}
}

func TestPinsMatchTheScans(t *testing.T) {
	contents := map[string]string{}
	for _, f := range brainFiles {
		data, err := os.ReadFile(filepath.Join(os.Getenv("DLSM_DATA"), "brain", path.Base(f.path)))
		if err != nil {
			t.Skip("DLSM_DATA does not name a folder with the brain scans")
		}
		contents[f.path] = string(data)
	}
	if fetched, err := download(t.Context(), serve(t, contents), brainFiles, t.TempDir()); err != nil || fetched != 11 {
		t.Errorf("fetched %d of 11: %v", fetched, err)
	}
}

package check

import (
	"errors"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

// Packages of these modules stay unresolved. go/types then says nothing of the
// expressions that depend on them, and checks all the rest.
var (
	absentModules  = []string{"github.com/go-gota/gota/", "github.com/janpfeifer/gonb/"}
	absentPackages = []string{absentModules[0] + "dataframe", absentModules[0] + "series", absentModules[1] + "gonbui"}
	errAbsent      = errors.New("left unresolved")
)

// A library imports compiled packages, and finds them by name as goimports does.
type library struct {
	types.Importer
	byName map[string][]string
}

func newLibrary(t *testing.T) *library {
	list := func(arguments ...string) (string, error) {
		command := exec.CommandContext(t.Context(), "go", append([]string{"list"}, arguments...)...)
		command.Env = append(os.Environ(), "GOPROXY=off")
		var complaint strings.Builder
		command.Stderr = &complaint
		output, err := command.Output()
		if err != nil {
			return "", fmt.Errorf("%w: %s", err, &complaint)
		}
		return strings.TrimSpace(string(output)), nil
	}
	lib := &library{byName: map[string][]string{}}
	lib.Importer = importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		if slices.ContainsFunc(absentModules, func(module string) bool { return strings.HasPrefix(path, module) }) {
			return nil, errAbsent
		}
		file, err := list("-export", "-f", "{{.Export}}", path)
		if err != nil {
			return nil, err
		}
		return os.Open(file)
	})

	standard, err := list("std")
	if err != nil {
		t.Fatal(err)
	}
	for importPath := range strings.FieldsSeq(standard) {
		lib.add(importPath)
	}
	// A pattern such as module/... would need every go.mod of the module graph, which a fresh machine lacks.
	modules, err := list("-find", "-f", "{{.Module.Path}}\t{{.Module.Dir}}", "example.com/dlsm/dlsm", "gonum.org/v1/gonum/mat", "gonum.org/v1/plot")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(modules, "\n") {
		module, dir, _ := strings.Cut(line, "\t")
		if err := lib.addModule(module, dir); err != nil {
			t.Fatal(err)
		}
	}
	return lib
}

// addModule takes each folder for a package. Reading them also tells go test
// that a change there voids a cached pass.
func (l *library) addModule(module, dir string) error {
	return fs.WalkDir(os.DirFS(dir), ".", func(folder string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if name := entry.Name(); folder != "." && (name[0] == '.' || name == "testdata" || name == "runs") {
			return fs.SkipDir
		}
		l.add(path.Join(module, folder))
		return nil
	})
}

func (l *library) add(importPath string) {
	if name := path.Base(strings.TrimSuffix(importPath, "/v2")); !isInternal(importPath) {
		l.byName[name] = append(l.byName[name], importPath)
	}
}

func isInternal(importPath string) bool {
	return slices.Contains(strings.Split(importPath, "/"), "internal") || strings.HasPrefix(importPath, "vendor/")
}

// Import refuses what a notebook's own module would not be allowed to see.
func (l *library) Import(importPath string) (*types.Package, error) {
	if isInternal(importPath) {
		return nil, errors.New("a notebook cannot use an internal package")
	}
	return l.Importer.Import(importPath)
}

// find returns the path of a package with that name and all those members, or "".
func (l *library) find(name string, members []string) string {
	for _, importPath := range absentPackages {
		if path.Base(importPath) == name {
			return importPath
		}
	}
	for _, importPath := range l.byName[name] {
		p, err := l.Import(importPath)
		if err == nil && !slices.ContainsFunc(members, func(m string) bool { return p.Scope().Lookup(m) == nil }) {
			return importPath
		}
	}
	return ""
}

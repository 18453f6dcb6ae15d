package check

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/dlsm/notebooks/nb"
)

func cellsOf(pattern string) (cells []cell) {
	for _, path := range nb.Must(filepath.Glob("../../" + pattern)) {
		var content struct{ Cells []cell }
		nb.Check(json.Unmarshal(nb.Must(os.ReadFile(path)), &content))
		cells = append(cells, content.Cells...)
	}
	return cells
}

func TestLinksLeadToFiles(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]+)[)#]`)
	for _, c := range cellsOf("*.ipynb") {
		for _, match := range link.FindAllStringSubmatch(string(c.Source), -1) {
			if _, err := os.Stat("../../" + match[1]); c.Type == "markdown" && err != nil {
				t.Error(err)
			}
		}
	}
}

// The same check must have refused the skeleton and passed the solution.
func TestExercisesHaveSolutions(t *testing.T) {
	parts := func(c cell) (check, printed string) {
		_, check, _ = strings.Cut(string(c.Source), "%%")
		for _, output := range c.Outputs {
			printed += string(output.Text)
		}
		return check, printed
	}
	solved := map[string]bool{}
	for _, c := range cellsOf("*-workshop-solutions.ipynb") {
		check, printed := parts(c)
		solved[check] = strings.Contains(printed, "✓") && !strings.Contains(printed, "✗")
	}
	cells, exercises := cellsOf("*-workshop-*.ipynb"), 0
	for k, c := range cells {
		if title, _, _ := strings.Cut(string(c.Source), "\n"); strings.HasPrefix(title, "### Exercise") {
			exercises++
			if check, printed := parts(cells[k+1]); !solved[check] || !strings.Contains(printed, "✗") {
				t.Errorf("%s has no solution that passes its check, or passes as it stands", title)
			}
		}
	}
	if exercises == 0 {
		t.Error("there are no exercises")
	}
}

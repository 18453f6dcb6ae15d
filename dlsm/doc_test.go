package dlsm

import (
	"os"
	"reflect"
	"strings"
	"testing"
)

// go doc does not follow an alias, so its comment has to list the methods.
func TestAliasesListTheirMethods(t *testing.T) {
	for file, kind := range map[string]reflect.Type{"input.go": reflect.TypeFor[*Network](), "table.go": reflect.TypeFor[*Table]()} {
		comment, _, _ := strings.Cut(string(must(os.ReadFile(file))), "\ntype ")
		for method := range kind.Methods() {
			if !strings.Contains(comment, " "+method.Name) {
				t.Errorf("the comment in %s does not mention %s", file, method.Name)
			}
		}
	}
}

package check

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A session remembers declarations from cell to cell, as the kernel does.
type session struct {
	library      *library
	declarations []declaration
	reported     []string
}

type declaration struct {
	names    []string
	source   string
	isImport bool
}

// check adds a cell to the program and returns the errors that are new.
func (s *session) check(name, cell string) []string {
	source := fmt.Sprintf("package main\n//line %s:1:1\n%s", name, s.goSource(cell))
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", source, parser.SkipObjectResolution)
	if err != nil {
		return []string{err.Error()}
	}
	s.forget("main")
	for _, d := range declarations(files, file, source) {
		s.forget(d.names...)
		s.declarations = append(s.declarations, d)
	}
	found, implicit := s.typeCheck("")
	if implicit != "" {
		found, _ = s.typeCheck(implicit)
	}
	found = slices.DeleteFunc(found, func(problem string) bool { return slices.Contains(s.reported, problem) })
	s.reported = append(s.reported, found...)
	return found
}

func (s *session) forget(names ...string) {
	s.declarations = slices.DeleteFunc(s.declarations, func(d declaration) bool {
		return slices.ContainsFunc(d.names, func(name string) bool { return name != "_" && slices.Contains(names, name) })
	})
}

// goSource turns the kernel's special commands into Go, line for line.
func (s *session) goSource(cell string) string {
	lines := strings.Split(cell, "\n")
	end, continued := "", false
	for i, line := range lines {
		line = strings.TrimPrefix(line, "//gonb:")
		if !continued && !strings.HasPrefix(line, "%") && !strings.HasPrefix(line, "!") {
			continue
		}
		lines[i] = ""
		switch words := strings.Fields(line); {
		case continued:
		case words[0] == "%%" || words[0] == "%main":
			lines[i], end = "func main() {", "\n}"
		case strings.HasPrefix(line, "%%"): // %%writefile and the like: the cell is not Go
			return ""
		case words[0] == "%exec":
			lines[i] = "func main() { " + strings.Join(words[1:min(2, len(words))], "") + "() }"
		case words[0] == "%rm" || words[0] == "%remove":
			s.forget(words[1:]...)
		case words[0] == "%reset" && len(words) == 1:
			s.declarations = nil
		}
		continued = strings.HasSuffix(line, `\`)
	}
	return strings.Join(lines, "\n") + end
}

// declarations cuts a cell into the pieces that a later cell can replace. Each
// keeps its position, for error messages.
func declarations(files *token.FileSet, file *ast.File, source string) []declaration {
	cut := func(node ast.Node) string {
		from := files.Position(node.Pos())
		return fmt.Sprintf("/*line %s*/%s", from, source[from.Offset:files.Position(node.End()).Offset])
	}
	var result []declaration
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			name := decl.Name.Name
			if decl.Recv.NumFields() > 0 {
				name = strings.TrimPrefix(types.ExprString(decl.Recv.List[0].Type), "*") + "~" + name
			}
			result = append(result, declaration{names: []string{name}, source: cut(decl)})
		case *ast.GenDecl:
			if whole := cut(decl); decl.Tok == token.CONST && strings.Contains(whole, "iota") {
				result = append(result, declaration{names: declaredNames(decl.Specs...), source: whole})
				continue
			}
			for _, spec := range decl.Specs {
				result = append(result, declaration{declaredNames(spec), decl.Tok.String() + " " + cut(spec), decl.Tok == token.IMPORT})
			}
		}
	}
	return result
}

var majorVersion = regexp.MustCompile(`/v\d+$`)

func declaredNames(specs ...ast.Spec) []string {
	var names []string
	for _, spec := range specs {
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			name := path.Base(majorVersion.ReplaceAllString(strings.Trim(spec.Path.Value, "\"`"), ""))
			if spec.Name != nil {
				name = spec.Name.Name
			}
			names = append(names, name)
		case *ast.TypeSpec:
			names = append(names, spec.Name.Name)
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				names = append(names, name.Name)
			}
		}
	}
	return names
}

// typeCheck returns the program's errors, and the imports that goimports would
// add for its undefined names.
func (s *session) typeCheck(imports string) (found []string, implicit string) {
	rest := ""
	for _, d := range s.declarations {
		if d.isImport {
			imports += d.source + "\n"
		} else {
			rest += d.source + "\n"
		}
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", "package main\n"+imports+rest, parser.SkipObjectResolution)
	if err != nil {
		return []string{err.Error()}, ""
	}
	undefined := map[token.Pos]bool{}
	config := types.Config{Importer: s.library, DisableUnusedImportCheck: true, Error: func(err error) {
		var e types.Error
		if errors.As(err, &e) && strings.HasPrefix(e.Msg, "undefined: ") {
			undefined[e.Pos] = true
		}
		if !strings.Contains(err.Error(), errAbsent.Error()) {
			found = append(found, err.Error())
		}
	}}
	_, _ = config.Check("main", files, []*ast.File{file}, nil) // config.Error has seen every error

	members := map[string][]string{}
	for node := range ast.Preorder(file) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if name, ok := selector.X.(*ast.Ident); ok && undefined[name.Pos()] {
				members[name.Name] = append(members[name.Name], selector.Sel.Name)
			}
		}
	}
	for name := range members {
		if importPath := s.library.find(name, members[name]); importPath != "" {
			implicit += fmt.Sprintf("import %q\n", importPath)
		}
	}
	return found, implicit
}

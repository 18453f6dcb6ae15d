package ingest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dlsm/dlsm/internal/tabular"
)

// checkNames looks for one node under two spellings.
func (l *edgeListing) checkNames() error {
	seen := map[listedNode]string{}
	for _, id := range slices.Concat(l.sides[:]...) {
		name, side := l.name(id), l.nodes.labels[id].side
		key := cmp.Or(tabular.Key(name), name)
		numeric := strings.Trim(name, "0123456789") == ""
		if numeric {
			key = strings.TrimLeft(name, "0")
		}
		other, clash := seen[listedNode{key, side}]
		if clash && numeric && !l.TwoMode && l.tables[0].typed && l.inOneColumnOnly(strings.TrimLeft(name, "0")) {
			return fmt.Errorf("there are nodes %q and %q, as when gota reads one column as numbers: %s", other, name, keepTextAdvice)
		}
		if clash {
			l.note(fmt.Sprintf("kept similar names apart, such as %q and %q", tabular.Shorten(other), tabular.Shorten(name)))
			return nil
		}
		seen[listedNode{key, side}] = name
	}
	return nil
}

// inOneColumnOnly reports whether a node is never both a source and a target.
func (l *edgeListing) inOneColumnOnly(name string) bool {
	id, ok := l.nodes.ids[listedNode{name, 0}]
	return ok && (!slices.ContainsFunc(l.edges, func(e listedEdge) bool { return e.source == id }) ||
		!slices.ContainsFunc(l.edges, func(e listedEdge) bool { return e.target == id }))
}

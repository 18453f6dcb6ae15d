package plots

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg/draw"

	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/internal/typeset"
)

// A view is what one figure is drawn from. It keeps the first error it meets,
// so that a figure can look up all it needs and check once.
type view struct {
	options
	post         *dlsm.Posterior // nil for a figure of the data alone
	net          *dlsm.Network
	nodes, times []string
	groupNames   []string // in order of first appearance
	group        []int    // of each node
	centred      bool
	notes        []string
	err          error
}

func viewOf(post *dlsm.Posterior, opts []Option) *view {
	if post == nil {
		return &view{err: errors.New("plots: the posterior is nil; check the error from Run.Posterior")}
	}
	v := viewOfNetwork(post.Network(), opts)
	v.post = post
	v.note("Run: %s.", post)
	return v
}

func viewOfNetwork(net *dlsm.Network, opts []Option) *view {
	if net == nil {
		return &view{err: errors.New("plots: the network is nil; check the error from reading it")}
	}
	v := &view{net: net, nodes: net.Nodes(), times: net.Times()}
	for _, apply := range opts {
		if apply != nil {
			apply(&v.options)
		}
	}
	for _, name := range slices.Concat(v.highlight, v.names) {
		v.node(name)
	}
	v.assignGroups()
	if v.credit != "" {
		v.note("%s", v.credit)
	}
	return v
}

// chooseCentring turns to the centred posterior, unless the options say otherwise.
func (v *view) chooseCentring(note string) {
	if v.centred = v.truth == nil; v.centre != nil {
		v.centred = *v.centre
	}
	if v.centred && v.err == nil {
		v.note("%s", note)
		v.post, v.err = v.post.Centred()
	}
}

func (v *view) assignGroups() {
	v.group = make([]int, len(v.nodes))
	if len(v.groups) == 0 {
		return
	}
	if !slices.ContainsFunc(v.nodes, func(node string) bool { return v.groups[node] != "" }) {
		v.fail(fmt.Errorf("plots: Groups names none of the nodes: it has %s, and the network has %s",
			listed(slices.Sorted(maps.Keys(v.groups))), listed(v.nodes)))
	}
	for _, ungrouped := range []bool{false, true} { // "other" comes last
		for i, node := range v.nodes {
			name := cmp.Or(v.groups[node], otherGroup)
			if (name == otherGroup) != ungrouped {
				continue
			}
			if !slices.Contains(v.groupNames, name) {
				v.groupNames = append(v.groupNames, name)
			}
			v.group[i] = slices.Index(v.groupNames, name)
		}
	}
}

const otherGroup = "other"

func (v *view) groupColor(group int) color.NRGBA {
	if v.groupNames != nil && v.groupNames[group] == otherGroup {
		return hex(0x8c8c8c)
	}
	return category(group)
}

// tint is a node's colour where ink would be too heavy.
func (v *view) tint(node int) color.NRGBA { return v.groupColor(v.group[node]) }

func (v *view) fail(err error) { v.err = cmp.Or(v.err, err) }

func (v *view) node(name string) int { return v.find("node", name, v.nodes) }
func (v *view) time(name string) int { return v.find("time", name, v.times) }

func (v *view) find(kind, name string, among []string) int {
	k := slices.Index(among, name)
	if k < 0 {
		v.fail(fmt.Errorf("plots: there is no %s %q; choose from %s", kind, name, listed(among)))
	}
	return k
}

func listed(names []string) string {
	if len(names) > 8 {
		names = slices.Concat(names[:5], []string{"…"}, names[len(names)-2:])
	}
	return strings.Join(names, ", ")
}

func (v *view) floats(table *dlsm.Table, column string) []float64 {
	values, err := table.Floats(column)
	v.fail(err)
	return values
}

func (v *view) strings(table *dlsm.Table, column string) []string {
	values, err := table.Strings(column)
	v.fail(err)
	return values
}

func (v *view) note(format string, args ...any) {
	v.notes = append(v.notes, fmt.Sprintf(format, args...))
}

func (v *view) color(node int) color.NRGBA {
	if v.groupNames == nil {
		return ink
	}
	return v.tint(node)
}

// glyph changes shape once the colours run out.
func (v *view) glyph(group int) draw.GlyphDrawer {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}, draw.PlusGlyph{}}
	return shapes[group/len(categories)%len(shapes)]
}

func (v *view) groupKeys() []key {
	var keys []key
	for g, name := range v.groupNames {
		keys = append(keys, key{name, v.groupColor(g), v.glyph(g)})
	}
	return keys
}

// sign adds what every figure of this network must say.
func (v *view) sign(f *Figure) *Figure {
	if err := cmp.Or(v.err, f.err); err != nil {
		return failed(err)
	}
	if !typeset.Drawable(strings.Join(slices.Concat(v.nodes, v.times, v.groupNames), " ")) {
		v.note("No installed font has some characters of these names. Install one that does, such as Noto, or save as SVG.")
	}
	f.Notes = append(f.Notes, v.notes...)
	f.simulated = v.net.Simulated()
	return f
}

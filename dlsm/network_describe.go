package dlsm

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dlsm/dlsm/internal/tabular"
)

// String describes the network: its size, its zeros and largest count, and
// anything that reading it dropped, merged or assumed.
func (n *Network) String() string {
	if len(n.counts) == 0 {
		return "Empty network"
	}
	kind := "Network"
	if n.simulated {
		kind = "Simulated network"
	}
	var zeros, missing int
	var largest float64
	nodeActive, timeActive := make([]bool, len(n.nodes)), make([]bool, len(n.times))
	n.eachCell(func(c, t, i, j int) {
		switch y := n.counts[c]; {
		case math.IsNaN(y):
			missing++
		case y == 0:
			zeros++
		default:
			largest = max(largest, y)
			nodeActive[i], nodeActive[j], timeActive[t] = true, true, true
		}
	})
	observed := len(n.counts) - missing
	lines := []string{
		fmt.Sprintf("%s of %d nodes over %s", kind, len(n.nodes), quantity(len(n.times), "period")),
		"nodes: " + abridge(n.nodes),
		"periods: " + abridge(n.times),
		fmt.Sprintf("counts: %d observed, %d missing, %d zeros (%.1f%%), largest %.0f",
			observed, missing, zeros, 100*float64(zeros)/float64(max(observed, 1)), largest),
	}
	if idle := inactiveLabels(n.nodes, nodeActive); idle != nil {
		lines = append(lines, "nodes with no positive count: "+abridge(idle))
	}
	if idle := inactiveLabels(n.times, timeActive); idle != nil {
		lines = append(lines, "periods with no positive count: "+abridge(idle))
	}
	if n.exposure != nil {
		lines = append(lines, fmt.Sprintf("exposure: %g to %g", slices.Min(n.exposure), slices.Max(n.exposure)))
	}
	if len(n.covariateNames) > 0 {
		lines = append(lines, "covariates: "+abridge(n.covariateNames))
	}
	for _, note := range n.notes {
		lines = append(lines, "note: "+note)
	}
	return strings.Join(lines, "\n  ")
}

func inactiveLabels(labels []string, active []bool) (idle []string) {
	for k, label := range labels {
		if !active[k] {
			idle = append(idle, label)
		}
	}
	return idle
}

func (n *Network) noteLoops(loops int) {
	if loops > 0 {
		n.notes = append(n.notes, "dropped "+quantity(loops, "self-loop"))
	}
}

// differences says how other differs from n in anything that affects a fit.
// Each line gives n's side first.
func (n *Network) differences(other *Network) []string {
	var found []string
	compare := func(what string, a, b []string) {
		if len(a) != len(b) {
			found = append(found, fmt.Sprintf("%ss: %d (%s) against %d (%s)", what, len(a), abridge(a), len(b), abridge(b)))
			return
		}
		for k := range a {
			if a[k] != b[k] {
				found = append(found, fmt.Sprintf("%s %d: %q against %q", what, k+1, a[k], b[k]))
				return
			}
		}
	}
	compare("node", n.nodes, other.nodes)
	compare("period", n.times, other.times)
	if found != nil {
		return found
	}
	compare("covariate", n.covariateNames, other.covariateNames)
	if found == nil && !slices.Equal(n.covariates, other.covariates) {
		found = append(found, "the values of the covariates")
	}
	changed, first := 0, ""
	n.eachCell(func(c, t, i, j int) {
		if sameValue(n.counts[c], other.counts[c]) {
			return
		}
		if changed++; changed == 1 {
			first = fmt.Sprintf("%s and %s at time %s: %s against %s",
				n.nodes[i], n.nodes[j], n.times[t], countText(n.counts[c]), countText(other.counts[c]))
		}
	})
	if changed > 0 {
		found = append(found, fmt.Sprintf("%s, such as %s", quantity(changed, "count"), first))
	}
	if !slices.Equal(n.exposure, other.exposure) {
		found = append(found, "the exposure")
	}
	if n.simulated != other.simulated {
		found = append(found, fmt.Sprintf("simulated: %t against %t", n.simulated, other.simulated))
	}
	return found
}

func countText(y float64) string {
	if math.IsNaN(y) {
		return "missing"
	}
	return fmt.Sprintf("%.0f", y)
}

// quantity writes "1 row" or "2 rows".
func quantity(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

// abridge lists the first few labels and the last.
func abridge(labels []string) string {
	const most = 8
	if len(labels) > most {
		labels = slices.Concat(labels[:most-3], []string{"…"}, labels[len(labels)-1:])
	}
	shown := make([]string, len(labels))
	for k, label := range labels {
		shown[k] = tabular.Shorten(label)
	}
	return strings.Join(shown, ", ")
}

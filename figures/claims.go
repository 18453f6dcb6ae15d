package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm"
)

// A claim is a statement of the paper, and the numbers that test it.
type claim struct {
	paper   string
	format  string    // how to report the numbers
	numbers []float64 // NaN when the data lack a node or year that is needed
	test    string    // holds, in words
	holds   bool
	context string // what may lie behind a difference
	lacking string // why a number is NaN, if not for want of nodes or times
}

func (c claim) verdict() (found, verdict, why string) {
	if slices.ContainsFunc(c.numbers, math.IsNaN) {
		return "", "cannot be checked", cmp.Or(c.lacking, "The data lack the nodes or times that it needs.")
	}
	args := make([]any, len(c.numbers))
	for k, number := range c.numbers {
		args[k] = number
	}
	found = fmt.Sprintf(c.format, args...)
	if c.holds {
		return found, "agrees", ""
	}
	return found, "differs", c.context
}

// claimsExhibit tabulates claims. The context of one that has none is fallback.
func claimsExhibit(fallback string, claims ...claim) Exhibit {
	table := dlsm.NewTable("paper", "this_run", "agrees_if", "verdict", "why")
	for _, c := range claims {
		c.context = cmp.Or(c.context, fallback)
		found, verdict, why := c.verdict()
		addRow(table, []string{c.paper, found, c.test, verdict, why})
	}
	return Exhibit{
		Tables: []*dlsm.Table{table},
		Caption: "Each verdict is computed from this run's numbers by the rule beside it. The paper makes most claims in words, so the rules are " +
			"our reading of them. The last column gives likely reasons, which this run does not test.",
	}
}

// claims is claimsExhibit, except that a simulated stand-in decides nothing.
func (a application) claims(fallback string, claims ...claim) Exhibit {
	e := claimsExhibit(fallback, claims...)
	if a.net.Simulated() {
		records := e.Tables[0].Records()
		e.Tables[0] = dlsm.NewTable(records[0]...)
		for _, row := range records[1:] {
			addRow(e.Tables[0], append(row[:3], "cannot be checked", "The network is simulated."))
		}
	}
	return e
}

func dimensionClaim(post *dlsm.Posterior, paper int, context string) claim {
	return claim{
		paper:  fmt.Sprintf("The latent dimension is %d.", paper),
		format: "The most probable d is %.0f, of 1 to %.0f.", numbers: []float64{float64(post.Dim()), float64(post.Model().MaxDim)},
		test: "it is the same", holds: post.Dim() == paper, context: context,
	}
}

// estimates looks up posterior means by name. An absent node or time gives NaN.
type estimates struct {
	*dlsm.Parameters
	nodes, times []string
}

func (a application) estimates(post *dlsm.Posterior) estimates {
	return estimates{get(a.job, a.centred(post).Mean), a.nodes(), a.times()}
}

// centroid is the mean position of some nodes.
func (e estimates) centroid(time string, nodes ...string) []float64 {
	_, dim := e.Positions[0].Dims()
	t, centre := slices.Index(e.times, time), make([]float64, dim)
	for k := range centre {
		centre[k] = average(nodes, func(node string) float64 {
			if i := slices.Index(e.nodes, node); i >= 0 && t >= 0 {
				return e.Positions[t].At(i, k)
			}
			return math.NaN()
		})
	}
	return centre
}

// distance is from a node to the centroid of some others.
func (e estimates) distance(time, node string, others ...string) float64 {
	return floats.Distance(e.centroid(time, node), e.centroid(time, others...), 2)
}

// byAlpha lists the nodes from the largest α down.
func (e estimates) byAlpha() []string {
	order := make([]int, len(e.nodes))
	floats.ArgsortStable(slices.Clone(e.Alpha), order)
	var nodes []string
	for _, i := range slices.Backward(order) {
		nodes = append(nodes, e.nodes[i])
	}
	return nodes
}

// entries looks up a matrix by node, or gives NaN when there is no matrix.
func entries(nodes []string, m *mat.SymDense) func(a, b string) float64 {
	return func(a, b string) float64 {
		if m == nil {
			return math.NaN()
		}
		return m.At(slices.Index(nodes, a), slices.Index(nodes, b))
	}
}

// correlations looks up the nodes' correlations, which only feature-wise dynamics have.
func (a application) correlations(post *dlsm.Posterior) func(a, b string) float64 {
	if post.Model().Dynamics != dlsm.FeatureWise {
		return entries(nil, nil)
	}
	return entries(a.nodes(), get(a.job, post.NodeCorrelation))
}

func both(group []string) func(a, b string) bool {
	return func(a, b string) bool { return slices.Contains(group, a) && slices.Contains(group, b) }
}

func not(holds func(a, b string) bool) func(a, b string) bool {
	return func(a, b string) bool { return !holds(a, b) }
}

func years(first, last int) []string {
	var names []string
	for year := first; year <= last; year++ {
		names = append(names, fmt.Sprint(year))
	}
	return names
}

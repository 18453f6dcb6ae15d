package plots

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/internal/cluster"
)

// Correlation draws the posterior mean correlation of the nodes' moves, ordered
// by average-linkage clustering within any Groups. It needs feature-wise dynamics.
//
// A move that all nodes share, such as a busy year, makes every correlation high.
// Centre(true) removes it, and draws the correlation that the posterior mean
// covariance gives to moves relative to the mean move.
func Correlation(post *dlsm.Posterior, options ...Option) *Figure {
	v := viewOf(post, options)
	if v.err != nil {
		return failed(v.err)
	}
	title, matrix := "Node correlation", post.NodeCorrelation
	relative := v.centre != nil && *v.centre
	if relative {
		title, matrix = "Node correlation, centred", post.NodeCovariance
	}
	r, err := matrix()
	if err != nil {
		return failed(err)
	}
	if relative {
		r = centredCorrelation(r)
		v.note("Correlations are of each node's move less the mean move of all nodes.")
	}
	return v.heatMap(title, cluster.Order(r), r.At, newScale("correlation", diverging, -1, 1))
}

// centredCorrelation is the correlation of x less its mean, given the covariance of x.
func centredCorrelation(covariance *mat.SymDense) *mat.SymDense {
	n := covariance.SymmetricDim()
	rowMeans := make([]float64, n)
	for i := range rowMeans {
		rowMeans[i] = stat.Mean(mat.Row(nil, i, covariance), nil)
	}
	overall, r := stat.Mean(rowMeans, nil), mat.NewSymDense(n, nil)
	centred := func(i, j int) float64 { return covariance.At(i, j) - rowMeans[i] - rowMeans[j] + overall }
	for i := range n {
		for j := range i + 1 {
			r.SetSym(i, j, centred(i, j)/math.Sqrt(centred(i, i)*centred(j, j)))
		}
	}
	return r
}

// Covariance draws the posterior mean covariance of the nodes' moves, in the
// network's order within any Groups. It needs feature-wise dynamics.
func Covariance(post *dlsm.Posterior, options ...Option) *Figure {
	v := viewOf(post, options)
	if v.err != nil {
		return failed(v.err)
	}
	covariance, err := post.NodeCovariance()
	if err != nil {
		return failed(err)
	}
	// One restless node would otherwise bleach all the others.
	variances := make([]float64, len(v.nodes))
	for i := range variances {
		variances[i] = covariance.At(i, i)
	}
	slices.Sort(variances)
	reach, largest := variances[len(variances)*3/4], variances[len(variances)-1]
	scale := newScale("covariance", diverging, -largest, largest)
	if largest > 2*reach {
		scale = newScale("covariance (capped)", diverging, -reach, reach)
	}
	return v.heatMap("Node covariance", v.networkOrder(), covariance.At, scale)
}

// StructuralZeros draws each pair's posterior probability of being a structural
// zero at one time. Darker is more probable.
func StructuralZeros(post *dlsm.Posterior, time string, options ...Option) *Figure {
	v := viewOf(post, options)
	t := v.time(time)
	if v.err != nil {
		return failed(v.err)
	}
	edges, err := post.Edges()
	if err != nil {
		return failed(err)
	}
	column := v.floats(edges, "p_structural_zero")
	if v.err != nil {
		return failed(v.err)
	}
	n := len(v.nodes)
	probability, row := mat.NewSymDense(n, nil), t*n*(n-1)/2
	for i := range n {
		probability.SetSym(i, i, math.NaN())
		for j := i + 1; j < n; j, row = j+1, row+1 {
			probability.SetSym(i, j, column[row])
		}
	}
	return v.heatMap("Structural zeros, "+time, v.networkOrder(), probability.At, newScale("P(structural zero)", lightToDark, 0, 1))
}

// Counts draws a network's counts at one time, with like nodes together and
// missing pairs in grey. All times share one order and one colour scale, which
// is logarithmic when the counts are very skewed.
func Counts(net *dlsm.Network, time string, options ...Option) *Figure {
	v := viewOfNetwork(net, options)
	t := v.time(time)
	if v.err != nil {
		return failed(v.err)
	}
	n := len(v.nodes)
	strength := mat.NewSymDense(n, nil)
	var largest, total, positive float64
	v.eachObserved(func(t, i, j int, count float64) {
		strength.SetSym(i, j, strength.At(i, j)+math.Log1p(count))
		largest, total, positive = max(largest, count), total+count, positive+min(count, 1)
	})
	scale, transform := countScale(largest, total/max(positive, 1))
	v.note("The %d nodes are ordered by cluster. Grey cells are missing, or on the diagonal.", n)
	return v.heatMap("Counts, "+time, cluster.Order(strength), func(i, j int) float64 {
		if i == j {
			return math.NaN()
		}
		return transform(net.Count(t, i, j))
	}, scale)
}

func (v *view) eachObserved(visit func(t, i, j int, count float64)) {
	for t := range v.times {
		for i := range v.nodes {
			for j := range i {
				if count := v.net.Count(t, i, j); !math.IsNaN(count) {
					visit(t, i, j, count)
				}
			}
		}
	}
}

func countScale(largest, typical float64) (scale *colorScale, transform func(float64) float64) {
	if largest < 10*typical || largest < 10 {
		scale = newScale("count", lightToDark, 0, max(largest, 1))
		scale.ticks = roundTicks{whole: true}.Ticks(0, scale.high)
		return scale, func(count float64) float64 { return count }
	}
	scale = newScale("count", lightToDark, 0, math.Log1p(largest))
	scale.ticks = []plot.Tick{{Label: "0"}}
	for count := 10.0; count <= largest; count *= 10 {
		scale.ticks = append(scale.ticks, plot.Tick{Value: math.Log1p(count), Label: strconv.FormatFloat(count, 'f', 0, 64)})
	}
	return scale, math.Log1p
}

func (v *view) networkOrder() []int {
	order := make([]int, len(v.nodes))
	for i := range order {
		order[i] = i
	}
	return order
}

// heatMap draws value for every pair of nodes, with the first of order at the top left.
func (v *view) heatMap(title string, order []int, value func(i, j int) float64, scale *colorScale) *Figure {
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(v.group[i], v.group[j]) })
	n := len(order)
	zoom := 1 + 900/n // viewers blur a small picture when they enlarge it
	picture := image.NewNRGBA(image.Rect(0, 0, n*zoom, n*zoom))
	for row, i := range order {
		for column, j := range order {
			shade := scale.color(value(i, j))
			for k := range zoom * zoom {
				picture.SetNRGBA(column*zoom+k%zoom, row*zoom+k/zoom, shade)
			}
		}
	}
	p := newPanel("", "")
	p.square, p.bar = true, scale
	p.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	p.Add(mark{extentOf(square(0, n)...), func(c surface) { c.DrawImage(c.Rectangle, picture) }}, line(stroke(grey, 0.5), square(0, n)...))
	if v.names == nil && n > 15 && n <= 100 { // guides lead the eye from a cell to its names
		for k := 5; k < n; k += 5 {
			guide := stroke(faded(grey, 0.25), 0.3)
			p.Add(horizontalRule(guide, float64(k)-0.5), verticalRule(guide, float64(k)-0.5))
		}
	}
	v.outlineGroups(p, order)
	room := v.nameAxes(p, order)
	side := min(max(170, 5.6*vg.Length(n)), 400)
	if v.names != nil {
		side = 230
	}
	return v.sign(p.figure(title, side+room+scale.width()+12, side+room+12))
}

// square outlines the cells from first up to end on the diagonal.
func square(first, end int) []r2.Vec {
	low, high := float64(first)-0.5, float64(end)-0.5
	return []r2.Vec{{X: low, Y: low}, {X: high, Y: low}, {X: high, Y: high}, {X: low, Y: high}, {X: low, Y: low}}
}

func (v *view) outlineGroups(p *panel, order []int) {
	first := 0
	for g := range v.groupNames {
		end := first
		for end < len(order) && v.group[order[end]] == g {
			end++
		}
		p.Add(line(dashed(ink), square(first, end)...))
		first = end
	}
}

// nameAxes names the rows and columns, or their groups under Names(), and returns the room they need.
func (v *view) nameAxes(p *panel, order []int) vg.Length {
	names, chosen := make([]string, len(order)), plot.ConstantTicks{}
	sums, sizes := make([]float64, len(v.groupNames)), make([]float64, len(v.groupNames))
	for k, i := range order {
		names[k] = v.nodes[i]
		if slices.Contains(v.names, names[k]) {
			chosen = append(chosen, plot.Tick{Value: float64(k), Label: shorten(names[k])})
		}
		if v.groupNames != nil {
			sums[v.group[i]] += float64(k)
			sizes[v.group[i]]++
		}
	}
	if len(chosen) == 0 {
		for g, name := range v.groupNames {
			chosen = append(chosen, plot.Tick{Value: sums[g] / sizes[g], Label: shorten(name)})
		}
	}
	var marker plot.Ticker = nameTicks{names: names}
	if v.names != nil {
		marker = chosen
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Tick.Marker, axis.Tick.Length, axis.Width, axis.Padding = marker, 0, 0, 1
	}
	if v.names == nil || len(chosen) > 2 {
		standUp(&p.X)
	}
	p.X.Padding = 4
	var room vg.Length
	for _, tick := range marker.Ticks(0, 0) {
		room = max(room, p.Y.Tick.Label.Width(tick.Label))
	}
	return room
}

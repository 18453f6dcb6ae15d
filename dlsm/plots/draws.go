package plots

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/vg"

	"example.com/dlsm/dlsm"
)

// A Series is a run of numbers. If it has a name, that goes in the legend.
type Series struct {
	Name   string
	Values []float64
	Color  color.Color // nil means the next of the palette
}

// Trace draws one parameter's draws in order, with a line for each chain. The
// parameter is named as in Posterior.Draws. Use post.WithWarmup() to see the
// chains settle.
func Trace(post *dlsm.Posterior, name string, index ...string) *Figure {
	return chainsOf(Traces, post, name, index)
}

// Density draws one parameter's posterior density, with a curve for each chain.
func Density(post *dlsm.Posterior, name string, index ...string) *Figure {
	return chainsOf(Densities, post, name, index)
}

func chainsOf(figure func(string, ...Series) *Figure, post *dlsm.Posterior, name string, index []string) *Figure {
	v := viewOf(post, nil)
	if v.err != nil {
		return failed(v.err)
	}
	chains, err := post.Draws(name, index...)
	if err != nil {
		return failed(err)
	}
	series := make([]Series, len(chains))
	for k, values := range chains {
		series[k].Values = values
		if len(chains) > 1 {
			series[k].Name = fmt.Sprint("chain ", k+1)
		}
	}
	symbol := symbols.Replace(name)
	title := symbol
	if len(index) > 0 {
		title += "[" + strings.Join(index, ", ") + "]"
	}
	return v.sign(figure(symbol, series...).Titled(title))
}

var symbols = strings.NewReplacer("alpha", "α", "beta", "β", "loglambda", "log λ", "loglik", "log likelihood", "upsilon", "Υ")

// Traces draws any series against their index, counted from 1.
func Traces(label string, series ...Series) *Figure {
	p := newPanel("draw", label)
	p.X.Tick.Marker = roundTicks{whole: true}
	whole := true
	for _, s := range series {
		whole = whole && !slices.ContainsFunc(s.Values, func(x float64) bool { return x != math.Round(x) })
	}
	p.Y.Tick.Marker = roundTicks{whole: whole}
	p.rule = horizontalRule
	return p.withSeries(series, addTrace)
}

// Densities draws a kernel density estimate of each series.
func Densities(label string, series ...Series) *Figure {
	p := newPanel(label, "density")
	p.rule = verticalRule
	return p.withSeries(series, addDensity)
}

func (p *panel) withSeries(series []Series, add func(*panel, []float64, color.NRGBA)) *Figure {
	if len(series) == 0 {
		return failed(errors.New("plots: there is no series to draw"))
	}
	for k, s := range series {
		if !slices.ContainsFunc(s.Values, finite) {
			return failed(fmt.Errorf("plots: series %d has no finite value to draw", k+1))
		}
		tint := category(k)
		if s.Color != nil {
			tint = straight(s.Color)
		}
		add(p, s.Values, tint)
		p.seriesColors = append(p.seriesColors, tint)
		if s.Name != "" {
			p.keys = append(p.keys, key{name: s.Name, color: tint})
		}
	}
	p.pad(0.02)
	return p.figure("", 340, 180)
}

// Mark adds dashed lines at known values, such as the truth, to a panel of
// traces or densities, and returns f. They are black, unless there is one
// for each of several series, when they take their colours.
func (f *Figure) Mark(values ...float64) *Figure {
	if f.err != nil {
		return f
	}
	if f.panel == nil || f.panel.rule == nil {
		return failed(errors.New("plots: Mark needs a single panel of traces or densities"))
	}
	for k, value := range values {
		style := dashed(ink)
		if len(values) > 1 && len(values) == len(f.panel.seriesColors) {
			style = dashed(f.panel.seriesColors[k])
		}
		if finite(value) {
			f.panel.Add(f.panel.rule(style, value))
		}
	}
	f.panel.pad(0.01)
	return f
}

func addTrace(p *panel, values []float64, tint color.NRGBA) {
	if len(values) < 30 {
		addSeries(p, 1, values, tint, 1.2)
		return
	}
	// Every draw is drawn. The more a line crosses itself the fainter it is, so that its shading shows where the chain stays.
	points := slices.DeleteFunc(indexed(1, values), func(p r2.Vec) bool { return !finite(p.Y) })
	crossings, e := 1.0, extentOf(points...)
	for k := 1; k < len(points) && e.top > e.bottom; k++ {
		crossings += math.Abs(points[k].Y-points[k-1].Y) / (e.top - e.bottom)
	}
	style := stroke(faded(tint, min(max(7/math.Sqrt(crossings), 0.3), 1)), vg.Length(max(0.45, 1.2/math.Pow(crossings, 0.25))))
	// The rasteriser slows with the square of a path's crossings, so the line goes in pieces.
	const piece = 12
	for ; len(points) > 1; points = points[min(piece, len(points)-1):] {
		p.Add(line(style, points[:min(piece+1, len(points))]...))
	}
}

func addDensity(p *panel, values []float64, tint color.NRGBA) {
	curve := kernelDensity(values)
	if len(curve) == 1 {
		p.Add(verticalRule(stroke(tint, 1.5), curve[0].X))
		return
	}
	p.Add(polygon(faded(tint, 0.15), curve...), line(stroke(tint, 1), curve...))
}

// kernelDensity uses a normal kernel and Silverman's bandwidth. Values that are
// all the same give one point.
func kernelDensity(values []float64) []r2.Vec {
	sorted := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !finite(x) })
	slices.Sort(sorted)
	if len(sorted) == 0 {
		return nil
	}
	low, high, n := sorted[0], sorted[len(sorted)-1], float64(len(sorted))
	if low == high {
		return []r2.Vec{{X: low}}
	}
	spread := stat.StdDev(sorted, nil)
	if quartiles := (sorted[len(sorted)*3/4] - sorted[len(sorted)/4]) / 1.34; quartiles > 0 {
		spread = min(spread, quartiles)
	}
	const points = 200
	width := max(0.9*spread*math.Pow(n, -0.2), (high-low)/points) // no narrower than the grid can show
	grid := floats.Span(make([]float64, points), low-3*width, high+3*width)
	heights := make([]float64, points)
	for k, x := range grid {
		first, _ := slices.BinarySearch(sorted, x-5*width)
		end, _ := slices.BinarySearch(sorted, x+5*width)
		for _, value := range sorted[first:end] {
			z := (x - value) / width
			heights[k] += math.Exp(-z*z/2) / (n * width * math.Sqrt(2*math.Pi))
		}
	}
	return zip(grid, heights)
}

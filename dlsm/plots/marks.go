package plots

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A mark is a gonum plotter made from a function. Unlike gonum's own, the marks
// here pass over values that are not finite.
type mark struct {
	extent
	paint func(c surface)
}

// A surface is a canvas that knows its plot's axes.
type surface struct {
	draw.Canvas
	plot *plot.Plot
}

func (m mark) Plot(c draw.Canvas, p *plot.Plot) {
	if m.paint != nil {
		m.paint(surface{c, p})
	}
}

func (s surface) at(v r2.Vec) vg.Point {
	return vg.Point{X: s.X(s.plot.X.Norm(v.X)), Y: s.Y(s.plot.Y.Norm(v.Y))}
}

func (s surface) path(points []r2.Vec) []vg.Point {
	path := make([]vg.Point, 0, len(points))
	for _, v := range points {
		if finite(v.X + v.Y) {
			path = append(path, s.at(v))
		}
	}
	return path
}

type extent struct{ left, right, bottom, top float64 }

func (e extent) DataRange() (xmin, xmax, ymin, ymax float64) { return e.left, e.right, e.bottom, e.top }

func extentOf(points ...r2.Vec) extent {
	e := extent{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)}
	for _, v := range points {
		if finite(v.X + v.Y) {
			e = extent{min(e.left, v.X), max(e.right, v.X), min(e.bottom, v.Y), max(e.top, v.Y)}
		}
	}
	return e
}

// indexed returns the points (first, y[0]), (first+1, y[1]) and so on.
func indexed(first int, y []float64) []r2.Vec {
	points := make([]r2.Vec, len(y))
	for k, value := range y {
		points[k] = r2.Vec{X: float64(first + k), Y: value}
	}
	return points
}

func stroke(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

func dashed(c color.Color) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: 0.9, Dashes: []vg.Length{3.5, 2.5}}
}

func line(style draw.LineStyle, points ...r2.Vec) mark {
	return mark{extentOf(points...), func(c surface) {
		if path := c.path(points); len(path) > 1 {
			c.StrokeLines(style, c.ClipLinesXY(path)...)
		}
	}}
}

func polygon(fill color.Color, points ...r2.Vec) mark {
	return mark{extentOf(points...), func(c surface) {
		if path := c.path(points); len(path) > 2 {
			c.FillPolygon(fill, c.ClipPolygonXY(path))
		}
	}}
}

// band fills the space between two lines, or draws a bar if they are single points.
func band(fill color.Color, low, high []r2.Vec) mark {
	if len(low) == 1 {
		return line(stroke(fill, 8), low[0], high[0])
	}
	back := slices.Clone(high)
	slices.Reverse(back)
	return polygon(fill, slices.Concat(low, back)...)
}

func bar(fill color.Color, x, bottom, top float64) mark {
	const half = 0.4
	return polygon(fill, r2.Vec{X: x - half, Y: bottom}, r2.Vec{X: x + half, Y: bottom}, r2.Vec{X: x + half, Y: top}, r2.Vec{X: x - half, Y: top})
}

func glyphs(shape draw.GlyphDrawer, fill color.Color, radius vg.Length, points ...r2.Vec) mark {
	return mark{extentOf(points...), func(c surface) {
		for _, at := range c.path(points) {
			c.DrawGlyph(draw.GlyphStyle{Color: fill, Radius: radius, Shape: shape}, at)
		}
	}}
}

func dots(fill color.Color, radius vg.Length, points ...r2.Vec) mark {
	return glyphs(draw.CircleGlyph{}, fill, radius, points...)
}

// horizontalRule crosses the whole panel at y.
func horizontalRule(style draw.LineStyle, y float64) mark {
	return mark{extent{math.Inf(1), math.Inf(-1), y, y}, func(c surface) {
		at := c.at(r2.Vec{Y: y})
		c.StrokeLine2(style, c.Min.X, at.Y, c.Max.X, at.Y)
	}}
}

// verticalRule crosses the whole panel at x.
func verticalRule(style draw.LineStyle, x float64) mark {
	return mark{extent{x, x, math.Inf(1), math.Inf(-1)}, func(c surface) {
		at := c.at(r2.Vec{X: x})
		c.StrokeLine2(style, at.X, c.Min.Y, at.X, c.Max.Y)
	}}
}

// A dashGlyph stands for a dashed line in a legend.
type dashGlyph struct{}

func (dashGlyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	c.StrokeLine2(dashed(style.Color), at.X-5, at.Y, at.X+5, at.Y)
}

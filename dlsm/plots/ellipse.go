package plots

import (
	"errors"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
)

// moments gathers the mean and covariance of points one at a time, by Welford's method.
type moments struct {
	count, xx, xy, yy float64
	mean              r2.Vec
}

func (m *moments) add(p r2.Vec) {
	m.count++
	before := r2.Sub(p, m.mean)
	m.mean = r2.Add(m.mean, r2.Scale(1/m.count, before))
	after := r2.Sub(p, m.mean)
	m.xx += before.X * after.X
	m.xy += before.X * after.Y
	m.yy += before.Y * after.Y
}

// ellipse outlines the region that holds 95% of a normal law with these moments.
func (m *moments) ellipse() []r2.Vec {
	radius := math.Sqrt(-2 * math.Log(0.05) / max(m.count-1, 1))
	a, b := math.Sqrt(m.xx), 0.0 // the Cholesky factor is [a 0; b c]
	if a > 0 {
		b = m.xy / a
	}
	c := math.Sqrt(max(m.yy-b*b, 0))
	const sides = 48
	outline := make([]r2.Vec, sides+1)
	for k := range outline {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / sides)
		outline[k] = r2.Add(m.mean, r2.Scale(radius, r2.Vec{X: a * cos, Y: b*cos + c*sin}))
	}
	return outline
}

// Ellipse returns a plotter, for New, of the 95% ellipse of paired draws.
func Ellipse(x, y []float64, outline color.Color) (plot.Plotter, error) {
	if len(x) != len(y) || len(x) == 0 {
		return nil, errors.New("plots: an ellipse needs as many draws of x as of y, and at least one")
	}
	var m moments
	for _, p := range zip(x, y) {
		m.add(p)
	}
	return line(stroke(outline, 0.7), m.ellipse()...), nil
}

package plots

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"example.com/dlsm/dlsm"
)

// Forecast draws each pair's counts so far, and then their median forecast with
// a 90% interval for the given number of steps ahead.
func Forecast(post *dlsm.Posterior, steps int, pairs ...[2]string) *Figure {
	v := viewOf(post, nil)
	for _, pair := range pairs {
		if v.node(pair[0]) == v.node(pair[1]) {
			v.fail(fmt.Errorf("plots: a pair needs two different nodes, not %q twice", pair[0]))
		}
	}
	forecast := v.forecast(steps, len(pairs))
	if v.err != nil {
		return failed(v.err)
	}
	source, target := v.strings(forecast.Edges, "source"), v.strings(forecast.Edges, "target")
	var panels []*Figure
	for _, pair := range pairs {
		past := make([]float64, len(v.times))
		for t := range past {
			past[t] = v.net.Count(t, v.node(pair[0]), v.node(pair[1]))
		}
		p := v.forecastPanel(forecast.Edges, "count", "_q50", past, func(row int) bool {
			return slices.Contains(pair[:], source[row]) && slices.Contains(pair[:], target[row])
		})
		p.keys[0].name = "observed"
		panels = append(panels, p.figure(shorten(pair[0])+" and "+shorten(pair[1]), 340, 190))
	}
	return v.signForecast(panels)
}

// ForecastPositions draws each coordinate of the given nodes: its posterior mean
// so far, and then its mean forecast with a 90% interval. It never centres.
func ForecastPositions(post *dlsm.Posterior, steps int, nodes ...string) *Figure {
	v := viewOf(post, nil)
	for _, name := range nodes {
		v.node(name)
	}
	forecast, mean := v.forecast(steps, len(nodes)), v.mean()
	if v.err != nil {
		return failed(v.err)
	}
	node := v.strings(forecast.Positions, "node")
	var panels []*Figure
	for _, name := range nodes {
		for axis := range post.Dim() {
			past := make([]float64, len(v.times))
			for t := range past {
				past[t] = mean.Positions[t].At(v.node(name), axis)
			}
			p := v.forecastPanel(forecast.Positions, fmt.Sprint("x", axis+1), "_mean", past, func(row int) bool { return node[row] == name })
			p.Y.Label.Text = v.axisName(axis)
			panels = append(panels, p.figure(shorten(name), 340, 190))
		}
	}
	return v.signForecast(panels)
}

func (v *view) forecast(steps, subjects int) *dlsm.Forecast {
	if subjects == 0 {
		v.fail(errors.New("plots: name at least one pair or node to forecast"))
	}
	if v.err != nil {
		return nil
	}
	forecast, err := v.post.Forecast(steps)
	v.fail(err)
	return forecast
}

func (v *view) signForecast(panels []*Figure) *Figure {
	f := gathered(2, panels)
	if len(panels) > 1 {
		f.Title = "Forecasts"
	}
	return v.sign(f)
}

// forecastPanel continues past with the wanted rows of a forecast table.
func (v *view) forecastPanel(table *dlsm.Table, quantity, middle string, past []float64, wanted func(row int) bool) *panel {
	future := func(suffix string) []float64 {
		var values []float64
		for row, value := range v.floats(table, quantity+suffix) {
			if wanted(row) {
				values = append(values, value)
			}
		}
		return values
	}
	expected, times := future(middle), slices.Clone(v.times)
	for step := range expected {
		times = append(times, fmt.Sprint("+", step+1))
	}
	p, tint := timePanel(times, quantity), faded(blue, 0.25)
	p.Add(band(tint, indexed(len(past), future("_q05")), indexed(len(past), future("_q95"))))
	addSeries(p, 0, past, ink, 1.5)
	addSeries(p, len(past), expected, blue, 1.5)
	p.keys = []key{{"posterior mean", ink, draw.CircleGlyph{}}, {"forecast", blue, draw.CircleGlyph{}}, {name: "90% interval", color: tint}}
	p.pad(0.03)
	return p
}

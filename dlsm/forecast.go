package dlsm

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/netdata"
	"example.com/dlsm/dlsm/internal/sampler"
)

// A Forecast describes the periods after the last. Step 1 is the next period.
type Forecast struct {
	// Positions has the columns step, node, x1_mean, x1_q05, x1_q95, x2_mean, and so on.
	Positions *Table
	// Edges has the columns step, source, target, count_mean, count_q05, count_q50 and count_q95.
	Edges *Table
}

// Forecast predicts positions and counts for the next horizon periods, with 90%
// intervals. Exposure and covariates stay as they were in the last period.
func (p *Posterior) Forecast(horizon int) (*Forecast, error) {
	net, last := p.run.net, len(p.run.net.Times)-1
	if most := min(netdata.MaxTimes, max(netdata.MaxEntries/100/net.PairsPerTime(), 1)); horizon < 1 || horizon > most {
		return nil, fmt.Errorf("cannot forecast this network %d periods ahead: choose from 1 to %d", horizon, most)
	}
	draws, motions, err := p.lastStates()
	if err != nil {
		return nil, err
	}
	forecast := &Forecast{
		Positions: p.table("Forecast of positions", append([]string{"step", "node"}, axisColumns(p.Dim(), "mean", "q05", "q95")...)...),
		Edges:     p.table("Forecast of counts", "step", "source", "target", "count_mean", "count_q05", "count_q50", "count_q95"),
	}
	rng, counts := dist.New(p.run.model.Seed, forecastStream), p.newPredictor(newCellModel(net.Periods(last, last+1), p.run.spec), draws)
	for step := range horizon {
		for k, draw := range draws {
			motions[k].advance(rng, draw.Positions[0], draw.Positions[0])
		}
		forecast.addStep(Number(float64(step+1)), counts)
	}
	return forecast, nil
}

func (f *Forecast) addStep(step Cell, counts *predictor) {
	net, values := counts.model.net, make([]float64, len(counts.draws))
	for i, node := range net.Nodes {
		row := []Cell{step, Text(node)}
		for l := range counts.draws[0].Positions[0].RawRowView(i) {
			for k, draw := range counts.draws {
				values[k] = draw.Positions[0].At(i, l)
			}
			x := describe(values)
			row = append(row, numbers(x.mean, x.q05, x.q95)...)
		}
		f.Positions.Add(row...)
	}
	net.EachCell(func(_, t, i, j int) {
		y := counts.predict(t, i, j)
		f.Edges.Add(append([]Cell{step, Text(net.Nodes[i]), Text(net.Nodes[j])}, numbers(y.mean, y.q05, y.q50, y.q95)...)...)
	})
}

// lastStates returns predictiveDraws values of the parameters at the last time,
// each with its dynamics. Draws are used again when there are fewer.
func (p *Posterior) lastStates() (draws []*Parameters, motions []motion, err error) {
	views := thin(p.views, predictiveDraws)
	if p.run.model.Dynamics == FeatureWise {
		if views, motions, err = p.featureWiseMotions(); err != nil {
			return nil, nil, err
		}
	}
	unaligned := *p // the dynamics are not rotated onto a truth
	unaligned.truth = nil
	whole := p.newParameters(len(p.run.net.Times))
	var failure error
	err = p.scanDraws(views, func(_, _ int, row []float32) {
		unaligned.unpack(whole, row)
		draws = append(draws, p.atLastTime(whole))
		if p.run.model.Dynamics != FeatureWise {
			m, err := p.nodeWiseMotion(row[p.at.Upsilon-p.at.Dispersion:])
			motions, failure = append(motions, m), errors.Join(failure, err)
		}
	})
	if err = errors.Join(err, failure); err != nil {
		return nil, nil, err
	}
	for k := 0; len(draws) < predictiveDraws; k++ {
		draws, motions = append(draws, p.atLastTime(draws[k])), append(motions, motions[k])
	}
	return draws, motions, nil
}

func (p *Posterior) atLastTime(v *Parameters) *Parameters {
	last := p.newParameters(1)
	copy(last.values, v.values)
	last.Positions[0].Copy(v.Positions[len(v.Positions)-1])
	last.Dispersion = v.Dispersion
	return last
}

// nodeWiseMotion reads Υ and any Φ from the end of a draw.
func (p *Posterior) nodeWiseMotion(stored []float32) (motion, error) {
	if p.run.model.Dynamics == Static {
		return motion{dynamics: Static}, nil
	}
	d, values := p.Dim(), make([]float64, len(stored))
	widen(values, stored)
	return newMotion(NodeWise, storedPhi(d, values[d*d:]), mat.NewSymDense(d, values[:d*d]))
}

func storedPhi(size int, values []float64) mat.Matrix {
	switch len(values) {
	case 0:
		return nil
	case size:
		return mat.NewDiagDense(size, values)
	}
	return mat.NewDense(size, size, values)
}

// featureWiseMotions returns draws that have their N×N matrices, and those matrices.
func (p *Posterior) featureWiseMotions() (views []chainView, motions []motion, err error) {
	if views, err = p.matrixViews(); err != nil {
		return nil, nil, err
	}
	const budget = 200 << 20 / 16
	n := len(p.run.net.Nodes)
	views = thin(views, min(predictiveDraws, max(budget/(n*n), len(views))))
	upsilon := mat.NewSymDense(n, nil)
	var failure error
	err = scan(views, 1, p.at.NodeUpsilon, p.at.NodeEnd-p.at.NodeUpsilon, func(_, _ int, stored []float32) {
		unpackTriangle(upsilon, stored)
		phi := make([]float64, p.at.NodeEnd-p.at.NodePhi)
		widen(phi, stored[p.at.NodePhi-p.at.NodeUpsilon:])
		m, err := newMotion(FeatureWise, storedPhi(n, phi), upsilon)
		motions, failure = append(motions, m), errors.Join(failure, err)
	})
	for c, v := range views {
		views[c].rows = slices.Clone(v.rows)
		for k, row := range v.rows {
			views[c].rows[k] = p.run.model.Warmup + row*sampler.MatrixInterval
		}
	}
	return views, motions, errors.Join(err, failure)
}

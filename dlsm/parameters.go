package dlsm

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/align"
)

// Parameters is one value of what the counts depend on: a draw, a posterior
// mean, or the truth of a simulation.
type Parameters struct {
	Alpha      []float64    // for each node
	Beta       *mat.Dense   // a row for each node: the intercept, then each covariate. Nil without zero inflation
	Positions  []*mat.Dense // for each time, a row for each node
	Dispersion float64      // the negative binomial's r, or 0

	values []float64 // the storage of Alpha, Beta and Positions, in that order
}

// newParameters returns zeros. The times of a static model share one matrix.
func newParameters(nodes, times, dim, coefficients int, static bool) *Parameters {
	slabs := times
	if static {
		slabs = 1
	}
	v := &Parameters{values: make([]float64, nodes*(1+coefficients+slabs*dim))}
	v.Alpha = v.values[:nodes:nodes]
	if coefficients > 0 {
		v.Beta = mat.NewDense(nodes, coefficients, v.values[nodes:][:nodes*coefficients])
	}
	for t := range times {
		v.Positions = append(v.Positions, mat.NewDense(nodes, dim, v.values[nodes*(1+coefficients+t%slabs*dim):][:nodes*dim]))
	}
	return v
}

// coefficients returns the number of β for each node.
func (p *Posterior) coefficients() int { return (p.at.X - p.at.Beta) / len(p.run.net.Nodes) }

func (p *Posterior) newParameters(times int) *Parameters {
	return newParameters(len(p.run.net.Nodes), times, p.Dim(), p.coefficients(), p.run.model.Dynamics == Static)
}

// Each visits every draw, chain by chain, with chains numbered from 0. The
// draw is overwritten by the next, so copy what is to be kept.
func (p *Posterior) Each(visit func(chain int, draw *Parameters)) error {
	draw := p.newParameters(len(p.run.net.Times))
	return p.scanDraws(p.views, func(chain, _ int, row []float32) {
		p.unpack(draw, row)
		visit(chain, draw)
	})
}

// scanDraws visits this dimension's columns, from that of the dispersion on.
func (p *Posterior) scanDraws(views []chainView, visit func(chain, row int, values []float32)) error {
	return scan(views, 0, p.at.Dispersion, p.at.End-p.at.Dispersion, visit)
}

func (p *Posterior) unpack(draw *Parameters, row []float32) {
	if p.run.model.Family == NegBin {
		draw.Dispersion = float64(row[0])
	}
	widen(draw.values, row[p.at.Alpha-p.at.Dispersion:])
	for t, truth := range p.truth {
		var cross, turned mat.Dense
		x := draw.Positions[t]
		cross.Mul(x.T(), truth)
		turned.Mul(x, align.Rotation(&cross, p.run.spec.Positive))
		x.Copy(&turned)
	}
}

func widen(dst []float64, src []float32) {
	for k, v := range src[:len(dst)] {
		dst[k] = float64(v)
	}
}

// Mean returns the posterior mean of every parameter.
func (p *Posterior) Mean() (*Parameters, error) {
	mean, _, err := p.moments()
	return mean, err
}

func (p *Posterior) moments() (mean, sd *Parameters, err error) {
	mean, sd = p.newParameters(len(p.run.net.Times)), p.newParameters(len(p.run.net.Times))
	m := runningMoments{mean: mean.values, squares: sd.values}
	err = p.Each(func(_ int, draw *Parameters) {
		m.count++
		m.add(0, draw.values)
		mean.Dispersion += (draw.Dispersion - mean.Dispersion) / m.count
	})
	if err != nil {
		return nil, nil, err
	}
	for k := range sd.values {
		sd.values[k] = m.sd(k)
	}
	return mean, sd, nil
}

// spread returns up to count draws, evenly spaced through the chains. It takes
// fewer of a large model, to bound its memory.
func (p *Posterior) spread(count int) ([]*Parameters, error) {
	const budget = 200 << 20 / 8
	count = min(count, max(budget/(p.at.End-p.at.Alpha), 50))
	var draws []*Parameters
	err := p.scanDraws(thin(p.views, count), func(_, _ int, row []float32) {
		draw := p.newParameters(len(p.run.net.Times))
		p.unpack(draw, row)
		draws = append(draws, draw)
	})
	return draws, err
}

// thin keeps up to count rows in all, evenly spaced.
func thin(views []chainView, count int) []chainView {
	views = slices.Clone(views)
	for c, v := range views {
		views[c].rows = nil
		for _, k := range evenly(len(v.rows), (count+len(views)-1-c)/len(views)) {
			views[c].rows = append(views[c].rows, v.rows[k])
		}
	}
	return views
}

// evenly returns up to count of the numbers below total, evenly spaced.
func evenly(total, count int) []int {
	picks := make([]int, min(total, count))
	for k := range picks {
		picks[k] = (2*k + 1) * total / (2 * len(picks))
	}
	return picks
}

// logLambda is the log intensity, where axes from positive on count negatively.
func (v *Parameters) logLambda(positive, t, i, j int) float64 {
	a, b := v.Positions[t].RawRowView(i), v.Positions[t].RawRowView(j)
	sum := v.Alpha[i] + v.Alpha[j]
	if positive >= len(a) {
		for l, x := range a {
			sum += x * b[l]
		}
		return sum
	}
	return sum + floats.Dot(a[:positive], b[:positive]) - floats.Dot(a[positive:], b[positive:])
}

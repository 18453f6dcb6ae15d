package dlsm

import (
	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/model"
)

// Parameters is one value of what the counts depend on: a draw, a posterior
// mean, or the truth of a simulation. Nodes are in the order of [Network.Nodes].
type Parameters struct {
	Alpha        []float64    // for each node
	Beta         *mat.Dense   // a row for each node: the intercept, then each covariate. Nil without zero inflation
	Coefficients []float64    // as the rows of [Posterior.Coefficients]
	Positions    []*mat.Dense // for each time, a row for each node
	Dispersion   float64      // the negative binomial's r, the sd of a log-normal weight's log, or 0

	values []float64 // the storage of all but Dispersion, in that order
}

// newParameters returns zeros. The times of a static model share one matrix.
func newParameters(spec *model.Spec, data *model.Observations, dim int) *Parameters {
	nodes, slabs, betas := data.Nodes, max(spec.StepsFor(data.Times)-1, 1), 0
	if spec.ZeroInflated {
		betas = nodes * data.Coefficients()
	}
	first := nodes + betas + spec.Gammas(data)
	v := &Parameters{values: make([]float64, first+slabs*nodes*dim)}
	v.Alpha, v.Coefficients = v.values[:nodes:nodes], v.values[nodes+betas:first:first]
	if betas > 0 {
		v.Beta = mat.NewDense(nodes, betas/nodes, v.values[nodes:][:betas])
	}
	for t := range data.Times {
		v.Positions = append(v.Positions, mat.NewDense(nodes, dim, v.values[first+t%slabs*nodes*dim:][:nodes*dim]))
	}
	return v
}

// parametersOf returns a copy of p.
func parametersOf(p *model.Params, data *model.Observations) *Parameters {
	v := newParameters(p.Spec, data, p.Dim)
	copy(v.Alpha, p.Alpha)
	copy(v.Coefficients, p.Gamma)
	if v.Beta != nil {
		copy(v.Beta.RawMatrix().Data, p.Beta)
	}
	for t, x := range v.Positions {
		x.Copy(p.Positions(p.Step(t)).T())
	}
	if p.HasDispersion() {
		v.Dispersion = p.Dispersion
	}
	return v
}

// betas returns the number of β for each node.
func (p *Posterior) betas() int { return (p.reader.Gamma - p.reader.Beta) / len(p.run.net.Nodes) }

func (p *Posterior) newParameters() *Parameters {
	return newParameters(p.run.spec, p.run.data, p.Dim())
}

// Each visits every draw, chain by chain, with chains numbered from 0. The
// draw is overwritten by the next, so copy what is to be kept.
func (p *Posterior) Each(visit func(chain int, draw *Parameters)) error {
	draw := p.newParameters()
	return p.reader.EachRow(func(chain int, row []float64) {
		if p.run.spec.HasDispersion() {
			draw.Dispersion = row[0]
		}
		copy(draw.values, row[p.reader.Alpha-p.reader.Dispersion:])
		visit(chain, draw)
	})
}

// Mean returns the posterior mean of every parameter.
func (p *Posterior) Mean() (*Parameters, error) {
	m, err := p.moments()
	return m.mean, err
}

type moments struct{ mean, sd *Parameters }

type estimates struct{ raw, centred moments }

func (p *Posterior) estimate() (e estimates, err error) {
	view, err := p.Centred()
	if err != nil {
		return e, err
	}
	var both errgroup.Group
	both.Go(func() (err error) { e.raw, err = p.moments(); return err })
	both.Go(func() (err error) { e.centred, err = view.moments(); return err })
	err = both.Wait()
	return e, err
}

func (p *Posterior) moments() (moments, error) {
	mean, sd := p.newParameters(), p.newParameters()
	m := runningMoments{mean: mean.values, squares: sd.values}
	err := p.Each(func(_ int, draw *Parameters) {
		m.count++
		m.add(0, draw.values)
		mean.Dispersion += (draw.Dispersion - mean.Dispersion) / m.count
	})
	if err != nil {
		return moments{}, err
	}
	for k := range sd.values {
		sd.values[k] = m.sd(k)
	}
	return moments{mean, sd}, nil
}

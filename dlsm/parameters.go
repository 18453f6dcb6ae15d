package dlsm

import (
	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/model"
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

// params returns a copy for package model.
func (v *Parameters) params(spec *model.Spec, data *model.Observations) *model.Params {
	_, dim := v.Positions[0].Dims()
	p := spec.NewPositions(data, dim, spec.StepsFor(data.Times))
	p.Dispersion = v.Dispersion
	copy(p.Alpha, v.Alpha)
	if v.Beta != nil {
		copy(p.Beta, v.Beta.RawMatrix().Data)
	}
	for t, x := range v.Positions {
		p.Positions(p.Step(t)).Copy(x.T())
	}
	return p
}

// coefficients returns the number of β for each node.
func (p *Posterior) coefficients() int { return (p.reader.X - p.reader.Beta) / len(p.run.net.Nodes) }

func (p *Posterior) newParameters() *Parameters {
	return newParameters(len(p.run.net.Nodes), len(p.run.net.Times), p.Dim(), p.coefficients(), p.run.model.Dynamics == Static)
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

// rawAndCentredMoments spares the rotations if the centred positions are not wanted.
func (p *Posterior) rawAndCentredMoments(positions bool) (raw, centred moments, err error) {
	view, err := p.Centred()
	if err != nil {
		return raw, centred, err
	}
	if !positions {
		view.reader.Targets = nil
	}
	var both errgroup.Group
	both.Go(func() (err error) { raw, err = p.moments(); return err })
	both.Go(func() (err error) { centred, err = view.moments(); return err })
	err = both.Wait()
	return raw, centred, err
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

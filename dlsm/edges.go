package dlsm

import (
	"math"
	"slices"

	"example.com/dlsm/dlsm/internal/sampler"
)

// Edges returns a row for each time and pair: time, source, target, count,
// loglambda_mean, loglambda_sd and p_structural_zero, the probability that the
// pair could not connect. log λ leaves out any exposure. A missing count is
// predicted in count_mean, count_q05 and count_q95, which are otherwise empty.
func (p *Posterior) Edges() (*Table, error) {
	net, model := p.run.net, p.cellModel()
	cells := len(net.Counts)
	m := runningMoments{mean: make([]float64, cells), squares: make([]float64, cells)}
	structural, row := make([]float64, cells), make([]float64, len(net.Nodes))
	err := p.Each(func(_ int, draw *Parameters) {
		m.count++
		for t := range net.Times {
			for i := range len(net.Nodes) - 1 {
				first, logLambda := net.Cell(t, i, i+1), model.laterLogLambdas(row, draw, t, i)
				m.add(first, logLambda)
				for k, y := range net.Counts[first:][:len(logLambda)] {
					if !(y > 0) && draw.Beta != nil {
						structural[first+k] += model.law(draw, t, i, i+1+k).structuralChance(y)
					}
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}

	var forMissing *predictor
	if slices.ContainsFunc(net.Counts, math.IsNaN) {
		draws, err := p.spread(predictiveDraws)
		if err != nil {
			return nil, err
		}
		forMissing = p.newPredictor(model, draws)
	}
	table := p.table("Edges", "time", "source", "target", "count", "loglambda_mean", "loglambda_sd", "p_structural_zero",
		"count_mean", "count_q05", "count_q95")
	net.EachCell(func(c, t, i, j int) {
		predicted := prediction{math.NaN(), math.NaN(), math.NaN(), math.NaN()}
		if math.IsNaN(net.Counts[c]) {
			predicted = forMissing.predict(t, i, j)
		}
		table.Add(Text(net.Times[t]), Text(net.Nodes[i]), Text(net.Nodes[j]), Number(net.Counts[c]),
			Number(m.mean[c]), Number(m.sd(c)), Number(structural[c]/m.count),
			Number(predicted.mean), Number(predicted.q05), Number(predicted.q95))
	})
	return table, nil
}

// laterLogLambdas returns log λ between node i and each later node, in dst.
func (m cellModel) laterLogLambdas(dst []float64, v *Parameters, t, i int) []float64 {
	x, alpha := v.Positions[t].RawMatrix(), v.Alpha[i+1:]
	dst = dst[:len(alpha)]
	for k, a := range alpha {
		dst[k] = a + v.Alpha[i]
	}
	for l := range x.Cols {
		own := m.spec.Sign(l) * x.Data[i*x.Stride+l]
		for k := range dst {
			dst[k] += own * x.Data[(i+1+k)*x.Stride+l]
		}
	}
	return dst
}

// structuralChance is the probability of a structural zero given a count of zero, or a missing one.
func (l law) structuralChance(count float64) float64 {
	if math.IsNaN(count) {
		return 1 - l.countChance()
	}
	return sampler.StructuralChance(l.utility, l.family.LogZero(l.mean, l.dispersion))
}

package model

// A Seesaw is a way in which some effects can rise as others fall, and no law changes.
type Seesaw struct {
	effects []effect
	level   float64 // the tilt that levels it
}

type effect struct {
	value           *float64
	slope, variance float64
}

// add takes in every so many values, and returns their mean.
func (s *Seesaw) add(values []float64, every int, slope, variance float64) (mean float64) {
	for k := 0; k < len(values); k += every {
		s.effects = append(s.effects, effect{&values[k], slope, variance})
		mean += values[k] * float64(every) / float64(len(values))
	}
	return mean
}

// Seesaws returns those of p: the periods against α, and sources against targets in α and β.
func (p *Params) Seesaws() (all []Seesaw) {
	if p.PeriodEffects {
		var s Seesaw
		s.level = -s.add(p.Periods(), 1, 2, p.GammaVariance) / 2
		s.add(p.Alpha[:p.Nodes], 1, -1, p.AlphaVariance)
		all = append(all, s)
	}
	sides := func(values []float64, variance float64) {
		var s Seesaw
		each := len(values) / p.Nodes
		s.level = (s.add(values[each*p.Sources:], each, -1, variance) - s.add(values[:each*p.Sources], each, 1, variance)) / 2
		all = append(all, s)
	}
	if p.TwoSided() {
		if sides(p.Alpha[:p.Nodes], p.AlphaVariance); p.ZeroInflated {
			sides(p.Beta, p.BetaVariance)
		}
	}
	return all
}

// Level puts the effects as they are reported: with the same mean on both sides of a
// network, and a mean of zero over the periods.
func (p *Params) Level() {
	for _, s := range p.Seesaws() {
		s.Tilt(s.level)
	}
}

// Tilt moves the effects.
func (s Seesaw) Tilt(by float64) {
	for _, e := range s.effects {
		*e.value += by * e.slope
	}
}

// Posterior returns the normal distribution of a tilt, which only the priors can see.
func (s Seesaw) Posterior() (mean, precision float64) {
	for _, e := range s.effects {
		mean, precision = mean-*e.value*e.slope/e.variance, precision+e.slope*e.slope/e.variance
	}
	return mean / precision, precision
}

package dlsm

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/dlsm/dlsm/internal/tabular"
)

// The points at which a summary warns.
const (
	fewestDraws     = 20   // below this, nothing can be judged
	largestRHat     = 1.01 // these two follow Vehtari et al. (2021)
	smallestESS     = 400
	modesApart      = 3 // sds between two chains' means
	leastAcceptance = 0.2
	mostStrays      = 0.002
	overdispersed   = 1.5 // times the dispersion of replicated data
)

func (p *Posterior) warnings(series []*diagnosed) ([]string, error) {
	all := p.mixingWarnings(series)
	modeWarning := func() (string, error) { return p.modeWarning(series) }
	for _, find := range []func() (string, error){modeWarning, p.samplerWarning, p.dimensionWarning, p.dispersionWarning} {
		warning, err := find()
		if err != nil {
			return nil, err
		}
		if warning != "" {
			all = append(all, warning)
		}
	}
	return all, nil
}

func (p *Posterior) mixingWarnings(series []*diagnosed) (all []string) {
	if p.Len() < fewestDraws {
		return []string{fmt.Sprintf("%s in each chain cannot show convergence. Sample to 1000 or more.", tabular.Quantity(p.Len(), "draw"))}
	}
	where := func(bad func(*diagnosed) bool) []*diagnosed {
		return slices.DeleteFunc(slices.Clone(series), func(d *diagnosed) bool { return !bad(d) })
	}
	if found := where(func(d *diagnosed) bool { return d.RHat > largestRHat }); len(found) > 0 {
		worst := slices.MaxFunc(found, func(a, b *diagnosed) int { return cmp.Compare(a.RHat, b.RHat) })
		all = append(all, fmt.Sprintf("The chains have not converged: R-hat is above %v for %d of %d quantities, and %.3f for %s. "+
			"Sample more draws. If it does not fall, start a run with a longer warm-up or fewer dimensions.",
			largestRHat, len(found), len(series), worst.RHat, indexed(worst.name, worst.index)))
	}
	if found := where(func(d *diagnosed) bool { return d.ESSBulk < smallestESS }); len(found) > 0 {
		worst := slices.MinFunc(found, func(a, b *diagnosed) int { return cmp.Compare(a.ESSBulk, b.ESSBulk) })
		all = append(all, fmt.Sprintf("There are too few effective draws: bulk ESS is below %d for %d of %d quantities, and %.0f for %s. "+
			"Sample to at least %.0f draws.", smallestESS, len(found), len(series), worst.ESSBulk, indexed(worst.name, worst.index),
			100*math.Ceil(float64(p.Len())*smallestESS/worst.ESSBulk/100)))
	}
	if found := where(func(d *diagnosed) bool { return d.Constant }); len(found) > 0 {
		all = append(all, fmt.Sprintf("The draws are constant for %d of %d quantities, such as %s, so the chains are stuck. "+
			"Start a run with a longer warm-up.", len(found), len(series), indexed(found[0].name, found[0].index)))
	}
	return all
}

func (p *Posterior) modeWarning(series []*diagnosed) (string, error) {
	if len(p.reader.Views) < len(p.chains) {
		return fmt.Sprintf("The chains sit at different d: only %d of %d stay at d = %d, and the rest are left out. "+
			"Use the exact sampler, whose choice of d does not depend on where it began.", len(p.reader.Views), len(p.chains), p.Dim()), nil
	}
	// Modes can fit equally well, so the α on which the chains differ most is looked at too.
	alpha := slices.MaxFunc(series[1:1+len(p.run.net.Nodes)], func(a, b *diagnosed) int { return cmp.Compare(a.RHat, b.RHat) })
	for _, index := range [][]string{{"loglik"}, {"alpha", alpha.index}} {
		chains, err := p.Draws(index[0], index[1:]...)
		if err != nil || p.Len() < fewestDraws {
			return "", err
		}
		means, sds := make([]float64, len(chains)), make([]float64, len(chains))
		for c, chain := range chains {
			means[c], sds[c] = stat.MeanStdDev(chain, nil)
		}
		if high, low := floats.MaxIdx(means), floats.MinIdx(means); means[high]-means[low] > modesApart*floats.Max(sds) {
			return fmt.Sprintf("The chains sit in different modes, or drift too slowly to meet: %s averages %.6g in chain %d and %.6g in chain %d. "+
				"More draws seldom cure this. Start a run with a longer warm-up or fewer dimensions.",
				indexed(index[0], strings.Join(index[1:], "")), means[high], high+1, means[low], low+1), nil
		}
	}
	return "", nil
}

func (p *Posterior) samplerWarning() (string, error) {
	tally, err := p.tally()
	if err != nil {
		return "", err
	}
	if tally.strays > mostStrays {
		return fmt.Sprintf("%.1f%% of residuals lie outside the range where the auxiliary mixtures hold, so these draws may be "+
			"far from the posterior. Use the exact sampler.", 100*tally.strays), nil
	}
	if i := floats.MinIdx(tally.acceptance); tally.acceptance[i] < leastAcceptance && p.Len() >= fewestDraws {
		return fmt.Sprintf("Only %.0f%% of the proposals for node %s were accepted, so it hardly moves. "+
			"Start a run with a longer warm-up, which tunes them.", 100*tally.acceptance[i], p.run.net.Nodes[i]), nil
	}
	return "", nil
}

func (p *Posterior) dimensionWarning() (string, error) {
	chances, err := p.dimensionChances()
	if err != nil || len(chances) == 1 || chances[len(chances)-1] < 0.5 {
		return "", err
	}
	return fmt.Sprintf("The largest dimension allowed, d = %d, has probability %.2f, so the data may want more. Raise MaxDim (-max-dim). "+
		"If d keeps rising, the extra dimensions may be fitting noise: try the negbin family.", len(chances), chances[len(chances)-1]), nil
}

func (p *Posterior) dispersionWarning() (string, error) {
	if p.run.model.Family != Poisson {
		return "", nil
	}
	observed, replicated, err := p.replicateStatistics(20)
	if err != nil {
		return "", err
	}
	data, replicates, above := compare(observed, replicated, func(s *statistics) float64 { return s.periods[0].dispersion() })
	if ratio := data / replicates.q50; above == 0 && replicates.q50 > 0 && ratio > overdispersed {
		return fmt.Sprintf("The counts are overdispersed: they vary about the fit %.1f times as much as Poisson counts would, "+
			"so every interval is too narrow. Fit Family: dlsm.NegBin (-family negbin).", ratio), nil
	}
	return "", nil
}

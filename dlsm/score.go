package dlsm

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/tabular"
)

// A Score measures how well a fit predicts counts. Higher is better. Compare
// scores only on the same counts.
type Score struct {
	ELPD  float64 // the log predictive density, summed over the counts
	SE    float64 // its standard error
	Cells int     // the number of counts
}

// String returns the score with its standard error.
func (s Score) String() string {
	return fmt.Sprintf("elpd %.1f ± %.1f on %s", s.ELPD, s.SE, tabular.Quantity(s.Cells, "count"))
}

// WAIC estimates from the fitted counts how well new ones would be predicted.
// It is on the scale of a log density: the usual WAIC is −2·ELPD. With many
// parameters for each count it is optimistic, and [Posterior.HeldOut] is safer.
func (p *Posterior) WAIC() (Score, error) {
	if p.Len()*len(p.reader.Views) < 2 {
		return Score{}, errors.New("WAIC needs more than one draw: sample more")
	}
	return p.score(p.run.net.Counts, true)
}

// HeldOut scores the counts that full has and the fitted network lacks, as
// after [Network.HoldOut].
func (p *Posterior) HeldOut(full *Network) (Score, error) {
	net := p.run.net
	if full == nil || !slices.Equal(full.Nodes(), net.Nodes) || !slices.Equal(full.Times(), net.Times) {
		return Score{}, errors.New("the full network must have the nodes and times of the fitted one: pass the network on which HoldOut was called")
	}
	hidden := slices.Clone(arrays(full).Counts)
	for c, y := range net.Counts {
		if !math.IsNaN(y) {
			hidden[c] = math.NaN()
		}
	}
	return p.score(hidden, false)
}

// score sums the log predictive density of the counts that are not NaN. If they
// were fitted, each is charged the variance of its log-likelihood.
func (p *Posterior) score(counts []float64, fitted bool) (Score, error) {
	var terms, logs []float64
	err := p.eachLaws(p.run.data, func(c int) bool { return !math.IsNaN(counts[c]) }, func(c int, laws []model.Law) {
		logs = logs[:0]
		for _, law := range laws {
			logs = append(logs, law.LogProb(counts[c]))
		}
		term := floats.LogSumExp(logs) - math.Log(float64(len(logs)))
		if fitted {
			term -= stat.Variance(logs, nil)
		}
		terms = append(terms, term)
	})
	if err != nil {
		return Score{}, err
	}
	if len(terms) == 0 {
		return Score{}, errors.New("no count was held out: fit the network that HoldOut returns, and pass the whole one here")
	}
	return Score{floats.Sum(terms), stat.PopStdDev(terms, nil) * math.Sqrt(float64(len(terms))), len(terms)}, nil
}

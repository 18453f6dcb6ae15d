package figures

import (
	"fmt"
	"slices"

	"example.com/dlsm/dlsm"
)

// A Profile says how long to sample.
type Profile int

const (
	// Quick has short chains and two replicates of each simulation.
	Quick Profile = iota
	// Standard has the paper's ten replicates, with shorter chains than its own.
	Standard
	// Full has the paper's replicates and chain lengths.
	Full
)

var profileNames = []string{"quick", "standard", "full"}

func (p Profile) String() string {
	if p < Quick || p > Full {
		return fmt.Sprintf("Profile(%d)", int(p))
	}
	return profileNames[p]
}

// Set reads a profile's name, which makes *Profile a flag.Value.
func (p *Profile) Set(name string) error {
	k := slices.Index(profileNames, name)
	if k < 0 {
		return fmt.Errorf("there is no profile %q; choose quick, standard or full", name)
	}
	*p = Profile(k)
	return nil
}

// An effort is the length of one run.
type effort struct{ searches, chains, warmup, draws int }

// A recipe is all that decides a run, apart from its network.
type recipe struct {
	Model dlsm.Model
	Draws int
}

func (e effort) of(model dlsm.Model) recipe {
	model.Searches, model.Chains, model.Warmup = e.searches, e.chains, e.warmup
	return recipe{model, e.draws}
}

// A budget holds the effort for each kind of run. The paper states its chain
// lengths for the simulations only, where one search is enough.
type budget struct {
	countryRun, countryDimension   effort
	brainRun, brainDimension       effort
	baselineRun, baselineDimension effort // Setting 1
	scenarioRun                    effort // Setting 2
	staticRun                      effort
	replicates                     int
	scenarioShrink                 int // if not zero, divides the numbers of nodes in Setting 2, in tests
}

var budgets = map[Profile]budget{
	Quick: {
		countryRun: effort{12, 2, 1000, 2000}, countryDimension: effort{3, 2, 200, 300},
		brainRun: effort{2, 2, 300, 300}, brainDimension: effort{1, 2, 100, 100},
		baselineRun: effort{1, 1, 500, 1000}, baselineDimension: effort{1, 1, 200, 300},
		scenarioRun: effort{1, 1, 100, 150}, staticRun: effort{1, 1, 1000, 4000}, replicates: 2,
	},
	Standard: {
		countryRun: effort{12, 4, 1000, 2000}, countryDimension: effort{3, 2, 500, 1000},
		brainRun: effort{3, 4, 1000, 1000}, brainDimension: effort{1, 2, 200, 300},
		baselineRun: effort{1, 1, 500, 4500}, baselineDimension: effort{1, 1, 500, 1500},
		scenarioRun: effort{1, 1, 200, 400}, staticRun: effort{1, 1, 1000, 4000}, replicates: 10,
	},
	Full: {
		countryRun: effort{12, 4, 1000, 4000}, countryDimension: effort{3, 2, 1000, 4000},
		brainRun: effort{12, 4, 1000, 4000}, brainDimension: effort{1, 2, 500, 1000},
		baselineRun: effort{1, 1, 500, 4500}, baselineDimension: effort{1, 1, 500, 4500},
		scenarioRun: effort{1, 1, 500, 9500}, staticRun: effort{1, 1, 1000, 4000}, replicates: 10,
	},
}

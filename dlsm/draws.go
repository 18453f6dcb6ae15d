package dlsm

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/netdata"
)

// Draws returns one quantity as [chain][draw]. Nodes and times go by their
// labels, and axes count from "1".
//
//	"alpha", node
//	"beta", node                 or "beta", node, covariate
//	"x", node, time, axis
//	"loglambda", node, node, time
//	"loglik"                     of the observed counts
//	"dispersion"                 of the negative binomial
//	"upsilon", axis, axis        node-wise; likewise "phi"
//	"upsilon", node, node        feature-wise, every tenth draw; likewise "phi"
//	"d"                          these two cover every sweep, whatever d it chose
//	"criterion", d
func (p *Posterior) Draws(name string, index ...string) ([][]float64, error) {
	if name == "beta" && len(index) == 1 {
		index = []string{index[0], interceptName}
	}
	kinds, err := p.indexKinds(name)
	if err != nil {
		return nil, err
	}
	if len(index) != len(kinds) {
		return nil, fmt.Errorf("%q is indexed by %q, and was given %q", name, kinds, index)
	}
	at := make([]int, len(kinds))
	for k, kind := range kinds {
		if at[k], err = netdata.FindLabel(kind, p.labels(kind), index[k]); err != nil {
			return nil, err
		}
	}
	return p.draws(name, at)
}

const interceptName = "(intercept)"

// indexKinds says what indexes a quantity, or why the model lacks it.
func (p *Posterior) indexKinds(name string) ([]string, error) {
	m := p.run.model
	kinds := map[string][]string{
		"alpha": {"node"}, "x": {"node", "time", "axis"}, "loglambda": {"node", "node", "time"}, "loglik": nil, "d": nil,
	}
	side := []string{"axis", "axis"}
	if m.Dynamics == FeatureWise {
		side = []string{"node", "node"}
	}
	add := func(present bool, name string, index ...string) {
		if present {
			kinds[name] = index
		}
	}
	add(!m.NoZeroInflation, "beta", "node", "covariate")
	add(m.Family == NegBin, "dispersion")
	add(m.MaxDim > 0, "criterion", "d")
	add(m.Dynamics != Static, "upsilon", side...)
	add(m.Transition != RandomWalk, "phi", side...)
	index, ok := kinds[name]
	if !ok {
		return nil, fmt.Errorf("this model has no %q: choose from %s", name, strings.Join(slices.Sorted(maps.Keys(kinds)), ", "))
	}
	return index, nil
}

func (p *Posterior) labels(kind string) []string {
	switch net := p.run.net; kind {
	case "node":
		return net.Nodes
	case "time":
		return net.Times
	case "covariate":
		return append([]string{interceptName}, net.CovariateNames...)
	case "axis":
		return netdata.NumberedLabels(p.Dim())
	}
	return netdata.NumberedLabels(p.run.model.MaxDim)
}

func (p *Posterior) draws(name string, at []int) ([][]float64, error) {
	switch name {
	case "alpha":
		return p.readOne(p.views, p.at.Alpha+at[0])
	case "beta":
		return p.readOne(p.views, p.at.Beta+at[0]*p.coefficients()+at[1])
	case "x":
		if p.truth == nil {
			return p.readOne(p.views, p.positionColumn(at[1], at[0])+at[2])
		}
		chains := make([][]float64, len(p.views))
		err := p.Each(func(c int, draw *Parameters) { chains[c] = append(chains[c], draw.Positions[at[1]].At(at[0], at[2])) })
		return chains, err
	case "loglambda":
		if at[0] == at[1] {
			return nil, fmt.Errorf("node %q has no intensity with itself: name two nodes", p.run.net.Nodes[at[0]])
		}
		return p.logLambdaDraws(at[2], at[0], at[1])
	case "loglik":
		return p.readDouble(p.views, p.at.LogLikelihood)
	case "dispersion":
		return p.readOne(p.views, p.at.Dispersion)
	case "d":
		return p.readOne(p.everySweep(), 0)
	case "criterion":
		return p.readDouble(p.everySweep(), p.run.layout.Candidates[at[0]].Criterion)
	}
	return p.dynamicsDraws(name == "phi", at[0], at[1])
}

func (p *Posterior) positionColumn(t, i int) int {
	if p.run.model.Dynamics == Static {
		t = 0
	}
	return p.at.X + (t*len(p.run.net.Nodes)+i)*p.Dim()
}

func (p *Posterior) readOne(views []chainView, column int) ([][]float64, error) {
	columns, err := p.read(views, column, 1)
	if err != nil {
		return nil, err
	}
	return columns[0], nil
}

// readDouble reads a value that is stored as the sum of two columns.
func (p *Posterior) readDouble(views []chainView, column int) ([][]float64, error) {
	parts, err := p.read(views, column, 2)
	if err != nil {
		return nil, err
	}
	for c, chain := range parts[0] {
		floats.Add(chain, parts[1][c])
	}
	return parts[0], nil
}

func (p *Posterior) logLambdaDraws(t, i, j int) ([][]float64, error) {
	var alpha [2][][]float64
	var x [2][][][]float64
	for k, node := range [...]int{i, j} {
		var err error
		if alpha[k], err = p.readOne(p.views, p.at.Alpha+node); err != nil {
			return nil, err
		}
		if x[k], err = p.read(p.views, p.positionColumn(t, node), p.Dim()); err != nil {
			return nil, err
		}
	}
	for c, sum := range alpha[0] {
		floats.Add(sum, alpha[1][c])
		for l := range p.Dim() {
			floats.Mul(x[0][l][c], x[1][l][c])
			floats.AddScaled(sum, p.run.spec.Sign(l), x[0][l][c])
		}
	}
	return alpha[0], nil
}

func (p *Posterior) dynamicsDraws(phi bool, a, b int) ([][]float64, error) {
	m := p.run.model
	if m.Dynamics == NodeWise {
		if phi {
			return p.readOne(p.views, p.at.Phi+a*p.Dim()+b)
		}
		return p.readOne(p.views, p.at.Upsilon+a*p.Dim()+b)
	}
	column := p.at.NodeUpsilon + max(a, b)*(max(a, b)+1)/2 + min(a, b)
	switch {
	case phi && m.Transition == FullAR:
		column = p.at.NodePhi + a*len(p.run.net.Nodes) + b
	case phi && a == b:
		column = p.at.NodePhi + a
	case phi:
		return nil, errors.New("a diagonal phi is zero off the diagonal: name the same node twice")
	}
	views, err := p.matrixViews()
	if err != nil {
		return nil, err
	}
	columns, err := readLog(views, 1, column, 1)
	if err != nil {
		return nil, err
	}
	return columns[0], nil
}

package figures

import (
	"cmp"

	"example.com/dlsm/dlsm"
)

// A method is a sampler with its start.
type method struct {
	name  string
	model dlsm.Model
}

// The paper's steps are run from its own start and from ours, to tell the two apart.
var (
	published = method{"as published", dlsm.Model{Sampler: dlsm.IAMS, NoExtraMoves: true, RandomStart: true}}
	fromMode  = method{"published steps from the mode", dlsm.Model{Sampler: dlsm.IAMS, NoExtraMoves: true}}
)

func ours(sampler dlsm.Sampler) method {
	return method{"our " + string(sampler), dlsm.Model{Sampler: sampler}}
}

func (m method) at(dim int) dlsm.Model { m.model.Dim = dim; return m.model }

func (m method) upTo(maxDim int) dlsm.Model { m.model.MaxDim = maxDim; return m.model }

// chosen is the method of every run that compares none.
func (p *Paper) chosen() method { return ours(cmp.Or(p.Sampler, dlsm.Exact)) }

// compared lists the methods that the simulations set side by side.
func (p *Paper) compared() []method { return []method{published, fromMode, p.chosen()} }

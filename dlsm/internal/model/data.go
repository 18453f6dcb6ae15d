package model

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/netdata"
)

// Observations is a network without its labels. Counts and Exposure run over
// times, then over pairs i < j row by row.
type Observations struct {
	netdata.Pairing
	Times      int
	Counts     []float64 // NaN where missing
	Exposure   []float64 // nil for 1 everywhere
	Covariates []float64 // by time, node and covariate, without the intercept
}

// Observe returns the observations of a network.
func Observe(n *netdata.Network) *Observations {
	o := &Observations{Pairing: n.Pairing(), Times: len(n.Times), Counts: n.Counts, Exposure: n.Exposure}
	if len(n.Covariates) > 0 {
		o.Covariates = n.Covariates
	}
	return o
}

// Coefficients returns the number of β for each node, the intercept included.
func (o *Observations) Coefficients() int { return 1 + len(o.Covariates)/(o.Nodes*o.Times) }

// Utility returns node i's share βᵢᵀvᵢₜ of the mean utility at time t.
func (o *Observations) Utility(beta []float64, t, i int) float64 {
	if o.Covariates == nil {
		return beta[i]
	}
	size := o.Coefficients()
	sum := beta[i*size]
	for l, v := range o.Covariates[(t*o.Nodes+i)*(size-1):][:size-1] {
		sum += beta[i*size+1+l] * v
	}
	return sum
}

// Data is a network laid out for speed, and is shared by all chains. Every pair
// appears under both of its nodes, so all that one node's update reads is
// contiguous: see [Data.At].
type Data struct {
	*Observations
	Y         []float64 // the counts; 0 where missing
	Weight    []float64 // the exposure; 0 where missing, on the diagonal and in the padding
	Zeros     [][]Zero  // for each node, its observed zeros with later nodes
	Trials    []float64 // for each pair of nodes, the times at which it is observed
	Strength  []float64 // for each node, its total count
	Positives int       // the number of positive counts
	ZeroCount int

	stride        int
	zero          []float64 // like Y: 1 at an observed zero
	later         []laterCells
	constant      float64   // the part of the log-likelihood that no parameter touches
	values, tally []float64 // the distinct positive counts, and how often each occurs
}

// laterCells packs one node's cells with later nodes: a row for each time, which
// starts at the whole lane from and is empty up to the node itself.
type laterCells struct {
	from            int
	y, weight, zero []float64
	total           float64 // of y
}

func (d *Data) pack(i int) laterCells {
	from := (i + 1) &^ (kernel.Lanes - 1)
	pack := func(cells []float64) []float64 {
		packed := make([]float64, d.Times*(d.stride-from))
		for t := range d.Times {
			copy(packed[t*(d.stride-from)+i+1-from:], cells[d.At(t, i, i+1):d.At(t, i, d.stride)])
		}
		return packed
	}
	y := pack(d.Y)
	return laterCells{from, y, pack(d.Weight), pack(d.zero), floats.Sum(y)}
}

// A Zero is an observed zero with node J at time T.
type Zero struct {
	T, J     int32
	Exposure float64
}

// NewData lays out the observations.
func NewData(o *Observations, family Family) *Data {
	n := o.Nodes
	d := &Data{Observations: o, stride: kernel.Pad(n), Zeros: make([][]Zero, n), Trials: make([]float64, n*n)}
	d.Y, d.Weight = make([]float64, n*d.Span()), make([]float64, n*d.Span())
	d.zero = make([]float64, n*d.Span())
	frequency := map[float64]float64{}
	o.EachCell(o.Times, func(cell, t, i, j int) {
		y, exposure := o.Counts[cell], 1.0
		if o.Exposure != nil {
			exposure = o.Exposure[cell]
		}
		if math.IsNaN(y) || !(exposure > 0) {
			return
		}
		d.SetPair(d.Y, t, i, j, y)
		d.SetPair(d.Weight, t, i, j, exposure)
		d.Trials[i*n+j]++
		d.Trials[j*n+i]++
		if y == 0 {
			d.Zeros[i] = append(d.Zeros[i], Zero{int32(t), int32(j), exposure})
			d.SetPair(d.zero, t, i, j, 1)
			d.ZeroCount++
			return
		}
		frequency[y]++
		d.Positives++
		d.constant += y * math.Log(exposure)
	})
	for i := range n {
		d.Strength = append(d.Strength, floats.Sum(d.OfNode(d.Y, i)))
		d.later = append(d.later, d.pack(i))
	}
	d.values = slices.Sorted(maps.Keys(frequency))
	for _, y := range d.values {
		d.tally = append(d.tally, frequency[y])
		d.constant += frequency[y] * family.Base(y)
	}
	return d
}

// Span is the length of one node's cells.
func (d *Data) Span() int { return d.Times * d.stride }

// At is the place of the pair (i, j) at time t among node i's cells.
func (d *Data) At(t, i, j int) int { return (i*d.Times+t)*d.stride + j }

// SetPair sets both places of a pair, in cells laid out like Y.
func (d *Data) SetPair(cells []float64, t, i, j int, v float64) {
	cells[d.At(t, i, j)], cells[d.At(t, j, i)] = v, v
}

// OfNode returns node i's part of cells laid out like Y.
func (d *Data) OfNode(cells []float64, i int) []float64 { return cells[i*d.Span():][:d.Span()] }

// Normaliser returns the part of the log-likelihood that depends on the dispersion alone.
func (d *Data) Normaliser(family Dispersed, r float64) float64 {
	return family.Normaliser(d.values, d.tally, r)
}

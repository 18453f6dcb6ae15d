package sampler

import (
	"maps"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/dlsm/dlsm/internal/dist"
	"example.com/dlsm/dlsm/internal/kernel"
	"example.com/dlsm/dlsm/internal/mixture"
)

// Observations is a network as the sampler receives it. Counts and Exposure run
// over times, then over pairs i < j row by row.
type Observations struct {
	Nodes, Times int
	Counts       []float64 // NaN where missing
	Exposure     []float64 // nil for 1 everywhere
	Covariates   []float64 // by time, node and covariate, without the intercept
}

// Coefficients returns the number of β for each node, the intercept included.
func (o Observations) Coefficients() int { return 1 + len(o.Covariates)/(o.Nodes*o.Times) }

// Utility returns node i's share βᵢᵀvᵢₜ of the mean utility at time t.
func (o Observations) Utility(beta []float64, t, i int) float64 {
	size := o.Coefficients()
	sum := beta[i*size]
	for l, v := range o.Covariates[(t*o.Nodes+i)*(size-1):][:size-1] {
		sum += beta[i*size+1+l] * v
	}
	return sum
}

// Data is a network laid out for speed, and is shared by all chains. Every pair
// appears under both of its nodes, so all that one node's update reads is
// contiguous: see [Data.at].
type Data struct {
	Observations
	stride   int       // Nodes, padded
	counts   []float64 // 0 where missing
	exposure []float64 // 0 where missing, on the diagonal and in the padding
	zeros    [][]zero  // for each node, its observed zeros with later nodes
	trials   []float64 // for each pair of nodes, the times at which it is observed
	positive []float64 // for each pair i < j, the times at which its count is positive
	strength []float64 // for each node, its total count

	positives     int
	constant      float64   // the part of the log-likelihood that no parameter touches
	values, tally []float64 // the distinct positive counts, and how often each occurs

	probit   func() *probitDesign
	mixtures func() []mixture.Mixture
}

type zero struct {
	t, j     int32
	exposure float64
}

// NewData lays out the observations.
func NewData(o Observations, spec *Spec) *Data {
	n := o.Nodes
	d := &Data{Observations: o, stride: kernel.Pad(n), zeros: make([][]zero, n), trials: make([]float64, n*n)}
	d.counts, d.exposure = make([]float64, n*d.span()), make([]float64, n*d.span())
	d.positive = make([]float64, n*n)
	frequency := map[float64]float64{}
	cell := 0
	for t := range o.Times {
		for i := range n {
			for j := i + 1; j < n; j, cell = j+1, cell+1 {
				y, exposure := o.Counts[cell], 1.0
				if o.Exposure != nil {
					exposure = o.Exposure[cell]
				}
				if math.IsNaN(y) || !(exposure > 0) {
					continue
				}
				d.setPair(d.counts, t, i, j, y)
				d.setPair(d.exposure, t, i, j, exposure)
				d.trials[i*n+j]++
				d.trials[j*n+i]++
				if y == 0 {
					d.zeros[i] = append(d.zeros[i], zero{int32(t), int32(j), exposure})
					continue
				}
				frequency[y]++
				d.positives++
				d.positive[i*n+j]++
				d.constant += y * math.Log(exposure)
			}
		}
	}
	for i := range n {
		d.strength = append(d.strength, floats.Sum(d.ofNode(d.counts, i)))
	}
	d.values = slices.Sorted(maps.Keys(frequency))
	for _, y := range d.values {
		d.tally = append(d.tally, frequency[y])
		d.constant -= frequency[y] * dist.LogGamma(y+1)
	}
	d.probit = sync.OnceValue(func() *probitDesign { return newProbitDesign(d, spec.BetaVariance) })
	d.mixtures = sync.OnceValue(d.chooseMixtures)
	return d
}

// span is the length of one node's cells.
func (d *Data) span() int { return d.Times * d.stride }

// at is the place of the pair (i, j) at time t among node i's cells.
func (d *Data) at(t, i, j int) int { return (i*d.Times+t)*d.stride + j }

func (d *Data) setPair(cells []float64, t, i, j int, v float64) {
	cells[d.at(t, i, j)], cells[d.at(t, j, i)] = v, v
}

func (d *Data) ofNode(cells []float64, i int) []float64 { return cells[i*d.span():][:d.span()] }

// row returns the k-th vector of a matrix that has one padded entry for each node.
func (d *Data) row(m []float64, k int) []float64 { return m[k*d.stride:][:d.stride] }

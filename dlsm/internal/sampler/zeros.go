package sampler

import (
	"slices"

	"example.com/dlsm/dlsm/internal/model"
)

// Allocation is w: which of the observed zeros are structural. The candidates of
// a chain take turns with one, and each draws it afresh before using it.
type Allocation struct {
	Weight []float64 // laid out like the counts: the exposure, or 0 for a structural zero

	counted    []bool    // for each observed zero, whether it now has weight
	structural []float64 // laid out like Trials: each pair's number of structural zeros
	total      int       // of structural zeros
}

// NewAllocation returns an allocation in which no zero is structural.
func NewAllocation(data *Data) *Allocation {
	return &Allocation{
		Weight:  slices.Clone(data.Weight),
		counted: slices.Repeat([]bool{true}, data.ZeroCount), structural: make([]float64, len(data.Trials)),
	}
}

// DrawZeros draws w, given the likelihood at the present parameters. The utilities
// and auxiliary mixtures are integrated out, so they must be drawn afterwards.
func (t *Target) DrawZeros(at *model.Likelihood) {
	if !t.ZeroInflated {
		return
	}
	w, k := t.W, 0
	clear(w.structural)
	w.total = 0
	for i, zeros := range t.Data.Zeros {
		for _, z := range zeros {
			counted, j, weight := t.Rand.Float64() < at.CountChance[k], int(z.J), z.Exposure
			if !counted {
				w.structural[t.Data.Pair(i, j)]++
				w.structural[t.Data.Pair(j, i)]++
				w.total, weight = w.total+1, 0
			}
			if w.counted[k] != counted { // seldom, which spares two writes that would miss the cache
				w.counted[k] = counted
				t.Data.SetPair(w.Weight, int(z.T), i, j, weight)
			}
			k++
		}
	}
}

package diag

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/mathext"
)

// A ranking is a sample with its order, from which the bulk, tail and folded
// measures all follow without another sort.
type ranking struct {
	sample
	order  []int     // indexes of the values, ascending
	scores []float64 // normal scores of the split draws
}

func rank(s sample) ranking {
	r := ranking{sample: s, order: ascending(s.values)}
	r.scores = normalScores(s.values[:s.split], r.order)
	return r
}

func (r ranking) essBulk() float64 { return ess(r.scores, r.half) }

func (r ranking) essTail() float64 { return min(r.essQuantile(0.05), r.essQuantile(0.95)) }

func (r ranking) essQuantile(p float64) float64 {
	limit := r.quantile(p)
	below := make([]float64, r.split)
	for i, v := range r.values[:r.split] {
		if v <= limit {
			below[i] = 1
		}
	}
	return ess(below, r.half)
}

func (r ranking) rHat() float64 {
	location := scaleReduction(r.scores, r.half)
	distances, order := r.fold()
	if constant(distances[:r.split]) { // two values, equally common: there is no scale to compare
		return location
	}
	return max(location, scaleReduction(normalScores(distances[:r.split], order), r.half))
}

// quantile interpolates between order statistics, as R does by default.
func (r ranking) quantile(p float64) float64 {
	whole, part := math.Modf(p * float64(len(r.order)-1))
	low, high := r.values[r.order[int(whole)]], r.values[r.order[int(whole)+1]]
	if low == high {
		return low
	}
	return (1-part)*low + part*high
}

// fold returns the distances from the median and their order, which is a merge
// of the two sides.
func (r ranking) fold() (distances []float64, order []int) {
	median := r.quantile(0.5)
	distances, order = make([]float64, len(r.values)), make([]int, len(r.values))
	for i, v := range r.values {
		distances[i] = math.Abs(v - median)
	}
	rest := r.order
	for i := len(order) - 1; i >= 0; i-- {
		if first, last := rest[0], rest[i]; distances[first] > distances[last] {
			order[i], rest = first, rest[1:]
		} else {
			order[i] = last
		}
	}
	return distances, order
}

// normalScores replaces each value by the normal quantile of its rank, ties
// sharing their mean rank. Indexes in order that lie beyond x are skipped.
func normalScores(x []float64, order []int) []float64 {
	if len(order) > len(x) {
		order = slices.DeleteFunc(slices.Clone(order), func(i int) bool { return i >= len(x) })
	}
	table, scores := scoreTable(len(x)), make([]float64, len(x))
	for first, end := 0, 0; first < len(x); first = end {
		for end < len(x) && x[order[end]] == x[order[first]] {
			end++
		}
		for _, i := range order[first:end] {
			scores[i] = table[first+end-1]
		}
	}
	return scores
}

// lastScoreTable spares the thousands of series of one run, all of one length,
// from each computing the same quantiles.
var lastScoreTable atomic.Pointer[[]float64]

// scoreTable returns Blom's scores for the ranks 1, 1.5, 2, …, n.
func scoreTable(n int) []float64 {
	if last := lastScoreTable.Load(); last != nil && len(*last) == 2*n-1 {
		return *last
	}
	table := make([]float64, 2*n-1)
	for i := range table {
		table[i] = mathext.NormalQuantile((1 + float64(i)/2 - 0.375) / (float64(n) + 0.25))
	}
	lastScoreTable.Store(&table)
	return table
}

// ascending returns the indexes that sort x. A radix sort on the values in
// single precision does nearly all the work, several times faster than
// comparisons; those settle what it leaves tied.
func ascending(x []float64) []int {
	const digitBits, digits, indexBits = 11, 1 << 11, 32
	keyed, spare := make([]uint64, len(x)), make([]uint64, len(x)) // each a key above an index
	var next [3][digits + 1]int32
	for i, v := range x {
		bits := math.Float32bits(float32(v))
		key := bits ^ (uint32(int32(bits)>>31) | 1<<31) // unsigned order is now numeric order
		keyed[i] = uint64(key)<<indexBits | uint64(i)
		next[0][key%digits+1]++
		next[1][key>>digitBits%digits+1]++
		next[2][key>>(2*digitBits)+1]++
	}
	for pass := range next {
		place, shift := &next[pass], indexBits+pass*digitBits
		for d := range digits {
			place[d+1] += place[d]
		}
		for _, k := range keyed {
			d := k >> shift % digits
			spare[place[d]] = k
			place[d]++
		}
		keyed, spare = spare, keyed
	}
	order := make([]int, len(x))
	for first, end := 0, 0; first < len(x); first = end {
		for ; end < len(x) && keyed[end]>>indexBits == keyed[first]>>indexBits; end++ {
			order[end] = int(uint32(keyed[end]))
		}
		if end-first > 1 {
			slices.SortFunc(order[first:end], func(i, j int) int { return cmp.Compare(x[i], x[j]) })
		}
	}
	return order
}

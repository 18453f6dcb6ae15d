// Package netdata holds a network as plain arrays. Package network is its public face.
package netdata

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/dlsm/dlsm/internal/tabular"
)

// A Network holds a count for every cell: a pair of distinct nodes at a time.
// Once built it never changes, so copies may share slices.
type Network struct {
	Nodes, Times   []string
	Counts         []float64 // indexed by cell; NaN is missing
	Exposure       []float64 // indexed by cell, or nil
	CovariateNames []string  // without the intercept, which the model adds
	Covariates     []float64 // [(t*N+i)*len(CovariateNames)+l]
	Simulated      bool
	Notes          []string // what reading dropped, merged or assumed
}

// Sealed hides a Network's fields. The public type is defined as Sealed, so the
// packages of this module can convert to and from it, and no other can.
type Sealed struct{ data Network }

// Seal wraps a network, or returns nil for nil.
func Seal(n *Network) *Sealed {
	if n == nil {
		return nil
	}
	return &Sealed{*n}
}

// Open returns what s wraps, or nil for nil.
func (s *Sealed) Open() *Network {
	if s == nil {
		return nil
	}
	return &s.data
}

// The limits of a network. An entry is one element of one adjacency matrix.
const (
	maxNodes      = 10_000
	MaxTimes      = 5_000
	MaxEntries    = 250_000_000
	BytesPerEntry = 16 // in one chain of the sampler
	MaxCount      = 1e12
)

// CheckSize refuses a network that is too small or too large to fit.
func CheckSize(nodes, times int) error {
	if nodes < 2 || times < 1 {
		return fmt.Errorf("a network needs at least 2 nodes and 1 period, and this has %d and %d", nodes, times)
	}
	entries := float64(nodes) * float64(nodes) * float64(times)
	if nodes <= maxNodes && times <= MaxTimes && entries <= MaxEntries {
		return nil
	}
	return fmt.Errorf("%d nodes over %d periods would need about %s of memory for each chain, "+
		"and the limits are %d nodes, %d periods and %d million for nodes² × periods",
		nodes, times, tabular.Bytes(entries*BytesPerEntry), maxNodes, MaxTimes, MaxEntries/1_000_000)
}

// Empty returns a network whose counts are all zero.
func Empty(nodes, times []string) (*Network, error) {
	if err := CheckSize(len(nodes), len(times)); err != nil {
		return nil, err
	}
	if err := errors.Join(CheckLabels("node", nodes), CheckLabels("time", times)); err != nil {
		return nil, err
	}
	n := &Network{Nodes: slices.Clone(nodes), Times: slices.Clone(times)}
	n.Counts = make([]float64, len(times)*n.PairsPerTime())
	return n, nil
}

// CheckLabels refuses empty and repeated labels.
func CheckLabels(kind string, labels []string) error {
	seen := make(map[string]bool, len(labels))
	for k, label := range labels {
		if label == "" {
			return fmt.Errorf("%s %d has no name: give each its own", kind, k+1)
		}
		if seen[label] {
			return fmt.Errorf("%s %q is named twice: give each its own name", kind, label)
		}
		seen[label] = true
	}
	return nil
}

// CheckCount accepts a whole number from 0 to MaxCount, or NaN for missing.
func CheckCount(y float64) error {
	switch {
	case y < 0:
		return errors.New("is negative: a count is 0 or more, or empty when it is missing")
	case y > MaxCount:
		return fmt.Errorf("is above the limit of %g: count in larger units", float64(MaxCount))
	case y > math.Floor(y):
		return errors.New("is not a whole number: the model is for counts, so round it or use another column")
	}
	return nil
}

// NumberedLabels returns "1", "2" and so on.
func NumberedLabels(count int) []string {
	labels := make([]string, count)
	for k := range labels {
		labels[k] = strconv.Itoa(k + 1)
	}
	return labels
}

// SameValue is equality under which missing equals missing.
func SameValue(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

// PairsPerTime is the number of cells in one period.
func (n *Network) PairsPerTime() int { return len(n.Nodes) * (len(n.Nodes) - 1) / 2 }

// Cell locates a pair of distinct nodes: by time, then i < j row by row.
func Cell(nodes, t, i, j int) int {
	if i > j {
		i, j = j, i
	}
	return (t*nodes*(nodes-1)+i*(2*nodes-i-1))/2 + j - i - 1
}

// EachCell visits the cells in order.
func EachCell(nodes, times int, visit func(c, t, i, j int)) {
	c := 0
	for t := range times {
		for i := range nodes {
			for j := i + 1; j < nodes; j, c = j+1, c+1 {
				visit(c, t, i, j)
			}
		}
	}
}

// Cell is the function [Cell] for this network.
func (n *Network) Cell(t, i, j int) int { return Cell(len(n.Nodes), t, i, j) }

// EachCell is the function [EachCell] for this network.
func (n *Network) EachCell(visit func(c, t, i, j int)) { EachCell(len(n.Nodes), len(n.Times), visit) }

// FindLabel returns the position of a label, or an error that lists the choices.
func FindLabel(kind string, labels []string, name string) (int, error) {
	if k := slices.Index(labels, name); k >= 0 {
		return k, nil
	}
	return 0, fmt.Errorf("the network has no %s %q: its %ss are %s", kind, name, kind, tabular.Abridge(labels))
}

// WithCounts returns the same nodes, times, exposure and covariates with other counts.
func (n *Network) WithCounts(counts []float64) *Network {
	out := *n
	out.Counts, out.Notes = counts, nil
	return &out
}

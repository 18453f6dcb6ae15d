package ingest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/dlsm/dlsm/internal/netdata"
	"example.com/dlsm/dlsm/internal/tabular"
	"example.com/dlsm/dlsm/table"
)

// WithExposure returns a copy of n with the exposure of a table.
func WithExposure(n *netdata.Network, f table.Frame) (*netdata.Network, error) {
	return attach(n, "exposure", f, setExposure)
}

func setExposure(n *netdata.Network, s sideTable) error {
	value, time, source, target := s.column("exposure"), s.column("time"), s.column("source"), s.column("target")
	if value < 0 || (source < 0) != (target < 0) || time < 0 && source < 0 {
		return s.lacks("exposure, with time, or source and target, or all three")
	}
	n.Exposure = slices.Repeat([]float64{math.NaN()}, len(n.Counts))
	read := s.numbers(value)
	for row := range s.rows() {
		first, count := 0, n.PairsPerTime() // the pairs that the row applies to
		if source >= 0 {
			i, knownSource := s.node(row, source)
			j, knownTarget := s.node(row, target)
			if !knownSource || !knownTarget || i == j {
				continue
			}
			first, count = n.Cell(0, i, j), 1
		}
		for t, end := s.span(row, time, len(n.Times)); t < end; t++ {
			x, err := read(row)
			if err != nil {
				return err
			}
			if err := fillExposure(n, t*n.PairsPerTime()+first, count, x); err != nil {
				return s.badCell(row, value, "exposure", err)
			}
		}
	}
	return completeExposure(n, s)
}

func fillExposure(n *netdata.Network, first, count int, x float64) error {
	for c := first; c < first+count; c++ {
		switch {
		case x == 0 && math.IsNaN(n.Counts[c]):
		case x <= 0:
			return errors.New("is not positive: where nothing could be counted, leave the count empty instead")
		case !math.IsNaN(n.Exposure[c]) && n.Exposure[c] != x:
			return fmt.Errorf("contradicts the %v of an earlier row: give each time or pair one exposure", n.Exposure[c])
		default:
			n.Exposure[c] = x
		}
	}
	return nil
}

// completeExposure checks that every observed count has an exposure. A missing
// count without one gets 1, and so is predicted per unit of exposure.
func completeExposure(n *netdata.Network, s sideTable) (err error) {
	unit := 0
	n.EachCell(func(c, t, i, j int) {
		if !math.IsNaN(n.Exposure[c]) || err != nil {
			return
		}
		if n.Exposure[c], unit = 1, unit+1; !math.IsNaN(n.Counts[c]) {
			err = fmt.Errorf("there is none for %q and %q at time %s: %s", n.Nodes[i], n.Nodes[j], n.Times[t], s.spellingAdvice())
		}
	})
	if unit > 0 {
		n.Notes = append(slices.Clone(n.Notes), netdata.StandInExposure+tabular.Quantity(unit, "missing count")+" without one")
	}
	return err
}

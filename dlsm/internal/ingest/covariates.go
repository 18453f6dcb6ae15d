package ingest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dlsm/dlsm/internal/netdata"
	"example.com/dlsm/dlsm/internal/tabular"
	"example.com/dlsm/dlsm/table"
)

// WithCovariates returns a copy of n with the covariates of a table.
func WithCovariates(n *netdata.Network, f table.Frame) (*netdata.Network, error) {
	return attach(n, "covariates", f, setCovariates)
}

func setCovariates(n *netdata.Network, s sideTable) error {
	node, time := s.column("node"), s.column("time")
	var columns []int
	n.CovariateNames = nil
	for k, name := range s.names {
		if k != node && k != time && name != "" {
			columns, n.CovariateNames = append(columns, k), append(n.CovariateNames, strings.Clone(name))
		}
	}
	if node < 0 || columns == nil {
		return s.lacks("node, perhaps time, and a numeric column for each covariate")
	}
	if err := netdata.CheckLabels("covariate", n.CovariateNames); err != nil {
		return err
	}
	if size := len(n.Times) * len(n.Nodes) * len(columns); size > netdata.MaxEntries {
		return fmt.Errorf("%d covariates would need %s of memory: keep fewer columns", len(columns), tabular.Bytes(8*float64(size)))
	}
	n.Covariates = slices.Repeat([]float64{math.NaN()}, len(n.Times)*len(n.Nodes)*len(columns))
	for l, column := range columns {
		if err := fillCovariate(n, s, l, node, time, s.numbers(column)); err != nil {
			return err
		}
	}
	return nil
}

func fillCovariate(n *netdata.Network, s sideTable, l, node, time int, read func(row int) (float64, error)) error {
	name, stride := n.CovariateNames[l], len(n.CovariateNames)
	for row := range s.rows() {
		i, known := s.node(row, node)
		for t, end := s.span(row, time, len(n.Times)); known && t < end; t++ {
			x, err := read(row)
			if err != nil {
				return err
			}
			slot := &n.Covariates[(t*len(n.Nodes)+i)*stride+l]
			if !math.IsNaN(*slot) {
				return fmt.Errorf("%s repeats node %q: keep one row for each node, or for each node and time", s.Place(row), n.Nodes[i])
			}
			*slot = x
		}
	}
	constant := true
	for k := range len(n.Times) * len(n.Nodes) {
		x := n.Covariates[k*stride+l]
		if math.IsNaN(x) {
			return fmt.Errorf("node %q has no %s at time %s: %s", n.Nodes[k%len(n.Nodes)], name, n.Times[k/len(n.Nodes)], s.spellingAdvice())
		}
		constant = constant && x == n.Covariates[l]
	}
	if constant {
		return fmt.Errorf("%s is %v throughout, and the model already has an intercept: leave the column out", name, n.Covariates[l])
	}
	return nil
}

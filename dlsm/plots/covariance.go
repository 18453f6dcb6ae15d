package plots

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/internal/cluster"
)

// Correlation draws the posterior mean correlation of the nodes' moves, ordered
// by average-linkage clustering within any Groups. It needs feature-wise dynamics.
//
// A move that all nodes share, such as a busy year, makes every correlation high.
// Centre(true) removes it, and draws the correlation that the posterior mean
// covariance gives to moves relative to the mean move.
func Correlation(post *dlsm.Posterior, options ...Option) *Figure {
	v := viewOf(post, options)
	if v.err != nil {
		return failed(v.err)
	}
	title, matrix := "Node correlation", post.NodeCorrelation
	relative := v.centre != nil && *v.centre
	if relative {
		title, matrix = "Node correlation, centred", post.NodeCovariance
	}
	r, err := matrix()
	if err != nil {
		return failed(err)
	}
	if relative {
		r = centredCorrelation(r)
		v.note("Correlations are of each node's move less the mean move of all nodes.")
	}
	order := cluster.Order(r)
	return v.heatMap(title, order, order, r.At, newScale("correlation", diverging, -1, 1))
}

// centredCorrelation is the correlation of x less its mean, given the covariance of x.
func centredCorrelation(covariance *mat.SymDense) *mat.SymDense {
	n := covariance.SymmetricDim()
	rowMeans := make([]float64, n)
	for i := range rowMeans {
		rowMeans[i] = stat.Mean(mat.Row(nil, i, covariance), nil)
	}
	overall, r := stat.Mean(rowMeans, nil), mat.NewSymDense(n, nil)
	centred := func(i, j int) float64 { return covariance.At(i, j) - rowMeans[i] - rowMeans[j] + overall }
	for i := range n {
		for j := range i + 1 {
			r.SetSym(i, j, centred(i, j)/math.Sqrt(centred(i, i)*centred(j, j)))
		}
	}
	return r
}

// Covariance draws the posterior mean covariance of the nodes' moves, in the
// network's order within any Groups. It needs feature-wise dynamics.
func Covariance(post *dlsm.Posterior, options ...Option) *Figure {
	v := viewOf(post, options)
	if v.err != nil {
		return failed(v.err)
	}
	covariance, err := post.NodeCovariance()
	if err != nil {
		return failed(err)
	}
	// One restless node would otherwise bleach all the others.
	variances := make([]float64, len(v.nodes))
	for i := range variances {
		variances[i] = covariance.At(i, i)
	}
	slices.Sort(variances)
	reach, largest := variances[len(variances)*3/4], variances[len(variances)-1]
	scale := newScale("covariance", diverging, -largest, largest)
	if largest > 2*reach {
		scale = newScale("covariance (capped)", diverging, -reach, reach)
	}
	return v.heatMap("Node covariance", v.networkOrder(), v.networkOrder(), covariance.At, scale)
}

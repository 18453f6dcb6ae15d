package dlsm

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// NodeCovariance returns the posterior mean of Υ̃, the covariance of the nodes'
// steps under feature-wise dynamics.
func (p *Posterior) NodeCovariance() (*mat.SymDense, error) {
	return p.meanUpsilon(func(*mat.SymDense) {})
}

// NodeCorrelation returns the posterior mean of the correlation of the nodes' steps.
func (p *Posterior) NodeCorrelation() (*mat.SymDense, error) {
	return p.meanUpsilon(func(m *mat.SymDense) {
		n := m.SymmetricDim()
		for i := range n {
			for j := i + 1; j < n; j++ {
				m.SetSym(i, j, m.At(i, j)/math.Sqrt(m.At(i, i)*m.At(j, j)))
			}
			m.SetSym(i, i, 1)
		}
	})
}

func (p *Posterior) meanUpsilon(transform func(*mat.SymDense)) (*mat.SymDense, error) {
	views, err := p.matrixViews()
	if err != nil {
		return nil, err
	}
	n, count := len(p.run.net.Nodes), 0.0
	sum, draw := mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)
	err = scan(views, 1, p.at.NodeUpsilon, p.at.NodePhi-p.at.NodeUpsilon, func(_, _ int, triangle []float32) {
		unpackTriangle(draw, triangle)
		transform(draw)
		sum.AddSym(sum, draw)
		count++
	})
	if err != nil {
		return nil, err
	}
	sum.ScaleSym(1/count, sum)
	return sum, nil
}

func unpackTriangle(m *mat.SymDense, triangle []float32) {
	for i := range m.SymmetricDim() {
		for j, v := range triangle[i*(i+1)/2:][:i+1] {
			m.SetSym(i, j, float64(v))
		}
	}
}

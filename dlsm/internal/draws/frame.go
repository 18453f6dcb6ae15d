package draws

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/align"
	"example.com/dlsm/dlsm/internal/model"
)

// A Frame says how to show the positions of a draw.
type Frame struct {
	// Centred takes the nodes' mean out of the positions at each time, and puts
	// into α what that mean added to each node's log λ, averaged over the times.
	Centred bool
	// Targets, if not nil, holds the N×d positions onto which each time is rotated.
	Targets []*mat.Dense
}

// CentredFrame returns the frame in which α and the positions depend on log λ
// alone. Its targets follow the reference, turning as little as they can over time.
func CentredFrame(reference *model.Params) Frame {
	f := Frame{Centred: true}
	for s := reference.Step(0); s < reference.Steps; s++ {
		x := mat.DenseCopyOf(reference.Positions(s).T())
		centre(x.RawMatrix().Data, make([]float64, reference.Dim))
		turn(x, append([]*mat.Dense{mat.DenseCopyOf(x)}, f.Targets...)[len(f.Targets)], reference.Positive, true)
		f.Targets = append(f.Targets, x)
	}
	return f
}

// centre takes the mean out of the rows of x, and writes it to mean.
func centre(x, mean []float64) {
	d := len(mean)
	for l := range mean {
		sum := 0.0
		for k := l; k < len(x); k += d {
			sum += x[k]
		}
		mean[l] = sum * float64(d) / float64(len(x))
		for k := l; k < len(x); k += d {
			x[k] -= mean[l]
		}
	}
}

// crossProduct returns XᵀY. At these sizes it is much faster than gonum's.
func crossProduct(x, y *mat.Dense) *mat.Dense {
	a, b := x.RawMatrix(), y.RawMatrix()
	cross := make([]float64, a.Cols*a.Cols)
	for k := range cross {
		sum := 0.0
		for i, j := k/a.Cols, k%a.Cols; i < len(a.Data); i, j = i+a.Stride, j+b.Stride {
			sum += a.Data[i] * b.Data[j]
		}
		cross[k] = sum
	}
	return mat.NewDense(a.Cols, a.Cols, cross)
}

// turn rotates x onto the target, in place.
func turn(x, target *mat.Dense, positive int, balance bool) {
	_, d := x.Dims()
	g := crossProduct(x, target)
	if balance && align.Mixed(d, positive) {
		g = align.Onto(crossProduct(x, x), g, positive)
	} else {
		g = align.Rotation(g, positive)
	}
	data, by, before := x.RawMatrix().Data, g.RawMatrix().Data, make([]float64, d)
	for ; len(data) > 0; data = data[d:] {
		copy(before, data)
		for l := range d {
			sum := 0.0
			for k, v := range before {
				sum += v * by[k*d+l]
			}
			data[l] = sum
		}
	}
}

// reframe changes the positions x of some times, from the given one on. If it is
// given α too, x must hold every time.
func (r Reader) reframe(alpha, x []float64, t int) {
	n, d := r.Data.Nodes, r.Dim
	mean, share := make([]float64, d), float64(n*d)/float64(len(x))
	for positions := range slices.Chunk(x, n*d) {
		if r.Centred {
			centre(positions, mean)
			for l, c := range mean {
				for i := range alpha {
					alpha[i] += share * r.Spec.Sign(l) * c * (positions[i*d+l] + c/2)
				}
			}
		}
		if r.Targets != nil {
			turn(mat.NewDense(n, d, positions), r.Targets[t], r.Spec.Positive, r.Centred)
		}
		t++
	}
}

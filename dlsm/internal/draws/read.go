package draws

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/dlsm/dlsm/internal/align"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/store"
)

// A View is some rows of one chain.
type View struct {
	*store.Chain
	Rows []int // increasing
}

// A Reader reads the draws of one candidate dimension.
type Reader struct {
	Columns
	Spec   *model.Spec
	Data   *model.Observations
	Warmup int
	Views  []View
	// Truth, if not nil, holds the N×d positions onto which each time is rotated.
	Truth []*mat.Dense
}

// Len returns the number of draws in the first chain. Unless thinned, all have as many.
func (r Reader) Len() int { return len(r.Views[0].Rows) }

// Thin keeps up to count rows in all, evenly spaced.
func (r Reader) Thin(count int) Reader {
	r.Views = slices.Clone(r.Views)
	for c, v := range r.Views {
		rows := make([]int, min(len(v.Rows), (count+len(r.Views)-1-c)/len(r.Views)))
		for k := range rows {
			rows[k] = v.Rows[(2*k+1)*len(v.Rows)/(2*len(rows))]
		}
		r.Views[c].Rows = rows
	}
	return r
}

// scan visits count columns of each row in view, from column first.
func (r Reader) scan(log, first, count int, visit func(chain int, values []float32)) error {
	for c, v := range r.Views {
		rows := v.Rows
		if len(rows) == 0 {
			continue
		}
		err := v.Scan(log, rows[0], first, count, func(row int, values []float32) {
			if len(rows) > 0 && rows[0] == row {
				rows = rows[1:]
				visit(c, values)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Series is the draws of one quantity, as [chain][draw].
type Series = [][]float64

func (r Reader) newSeries(count int) []Series {
	all := make([]Series, count)
	for k := range all {
		for _, v := range r.Views {
			all[k] = append(all[k], make([]float64, 0, len(v.Rows)))
		}
	}
	return all
}

func (r Reader) read(log, first, count int) ([]Series, error) {
	all := r.newSeries(count)
	return all, r.scan(log, first, count, func(chain int, values []float32) {
		for k, v := range values {
			all[k][chain] = append(all[k][chain], float64(v))
		}
	})
}

// Read returns count columns of the main rows.
func (r Reader) Read(first, count int) ([]Series, error) {
	if r.Truth == nil || first+count <= r.X || first >= r.Upsilon {
		return r.read(0, first, count)
	}
	all := r.newSeries(count)
	return all, r.EachRow(func(chain int, row []float64) {
		for k, v := range row[first-r.Dispersion:][:count] {
			all[k][chain] = append(all[k][chain], v)
		}
	})
}

// Column returns one column of the main rows.
func (r Reader) Column(column int) (Series, error) {
	all, err := r.Read(column, 1)
	return all[0], err
}

// Double returns a value that is stored as the sum of two columns.
func (r Reader) Double(column int) (Series, error) {
	parts, err := r.read(0, column, 2)
	for c, chain := range parts[0] {
		floats.Add(chain, parts[1][c])
	}
	return parts[0], err
}

// EachRow visits each draw's columns, from that of the dispersion on.
func (r Reader) EachRow(visit func(chain int, row []float64)) error {
	row := make([]float64, r.End-r.Dispersion)
	return r.scan(0, r.Dispersion, len(row), func(chain int, stored []float32) {
		widen(row, stored)
		for t, truth := range r.Truth {
			var cross, turned mat.Dense
			x := mat.NewDense(r.Data.Nodes, r.Dim, row[r.Position(t, 0)-r.Dispersion:][:r.Data.Nodes*r.Dim])
			cross.Mul(x.T(), truth)
			turned.Mul(x, align.Rotation(&cross, r.Spec.Positive))
			x.Copy(&turned)
		}
		visit(chain, row)
	})
}

// Position returns the first column of node i at time t.
func (r Reader) Position(t, i int) int {
	if r.Spec.Dynamics == model.Static {
		t = 0
	}
	return r.X + (t*r.Data.Nodes+i)*r.Dim
}

func widen(dst []float64, src []float32) {
	for k, v := range src[:len(dst)] {
		dst[k] = float64(v)
	}
}

package dlsm

import (
	"fmt"
	"slices"

	"example.com/dlsm/dlsm/internal/sampler"
)

// read returns columns of the main rows as [column][chain][draw].
func (p *Posterior) read(views []chainView, first, count int) ([][][]float64, error) {
	return readLog(views, 0, first, count)
}

func readLog(views []chainView, log, first, count int) ([][][]float64, error) {
	out := make([][][]float64, count)
	for _, v := range views {
		columns, err := v.Columns(log, first, count)
		if err != nil {
			return nil, err
		}
		for k, column := range columns {
			draws := make([]float64, len(v.rows))
			for n, row := range v.rows {
				draws[n] = float64(column[row])
			}
			out[k] = append(out[k], draws)
		}
	}
	return out, nil
}

// scan visits the rows of the views in order. Values are indexed by column less first.
func scan(views []chainView, log, first, count int, visit func(chain, row int, values []float32)) error {
	for c, v := range views {
		rows := v.rows
		if len(rows) == 0 {
			continue
		}
		err := v.Scan(log, rows[0], first, count, func(row int, values []float32) {
			if len(rows) > 0 && rows[0] == row {
				rows = rows[1:]
				visit(c, row, values)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// matrixViews returns the rows of the second log that belong to the views' draws.
func (p *Posterior) matrixViews() ([]chainView, error) {
	if p.run.model.Dynamics != FeatureWise {
		return nil, fmt.Errorf("only feature-wise dynamics estimate how nodes move together, and this run is %q: set Dynamics to FeatureWise", p.run.model.Dynamics)
	}
	views, total := slices.Clone(p.views), 0
	for c, v := range p.views {
		views[c].rows = nil
		for _, row := range v.rows {
			if kept := row - p.run.model.Warmup; kept >= 0 && kept%sampler.MatrixInterval == 0 {
				views[c].rows = append(views[c].rows, kept/sampler.MatrixInterval)
				total++
			}
		}
	}
	if total == 0 {
		return nil, fmt.Errorf("too few draws have d = %d: sample more", p.Dim())
	}
	return views, nil
}

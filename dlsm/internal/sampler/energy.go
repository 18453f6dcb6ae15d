package sampler

// energy is minus the log prior as a function of a turn in one plane, up to a
// constant. It is quadratic in the turn's four entries.
type energy struct {
	plane     [2]int
	linear    [4]float64
	quadratic [4][4]float64
}

func (e *energy) at(r turn) (sum float64) {
	for k, q := range &e.quadratic {
		sum += r[k] * (e.linear[k] + q[0]*r[0] + q[1]*r[1] + q[2]*r[2] + q[3]*r[3])
	}
	return sum
}

// planeEnergy is the energy of turning the steps from first to last together.
func (f *fit) planeEnergy(first, last int, plane [2]int) energy {
	e, r := energy{plane: plane}, &f.rotation
	if f.spec.Dynamics == NodeWise { // feature-wise dynamics treat every direction alike
		f.addTurned(&e, 0.5, r.now, r.gram, max(first, 1), last)
		f.addTurned(&e, 0.5, r.before, r.gram, first, min(last, f.steps-2))
		f.addTurned(&e, -1, r.acrossT, r.lagged, first+1, last)
	}
	for u, c := range plane {
		for v, a := range plane {
			for k := range f.Dim {
				if first > 0 {
					e.linear[2*u+v] -= r.across[a*f.rows+k] * f.block(r.lagged, first)[c*f.rows+k]
				}
				if last < f.steps-1 {
					e.linear[2*u+v] -= r.across[k*f.rows+a] * f.block(r.lagged, last+1)[k*f.rows+c]
				}
			}
		}
	}
	return e
}

// addTurned adds scale·tr(P·RᵀSR), where S sums the blocks from first to last.
func (f *fit) addTurned(e *energy, scale float64, p, blocks []float64, first, last int) {
	if first > last {
		return
	}
	rows := f.rows
	s := f.moved[:rows*rows]
	copy(s, f.block(blocks, first))
	for step := first + 1; step <= last; step++ {
		for k, v := range f.block(blocks, step)[:f.Dim*rows] {
			s[k] += v
		}
	}
	for u, c := range e.plane {
		for v, b := range e.plane {
			for k := range f.Dim {
				if k != e.plane[0] && k != e.plane[1] {
					e.linear[2*u+v] += scale * (p[k*rows+b]*s[c*rows+k] + p[b*rows+k]*s[k*rows+c])
				}
			}
			for w, g := range e.plane {
				for z, a := range e.plane {
					e.quadratic[2*u+v][2*w+z] += scale * p[a*rows+b] * s[c*rows+g]
				}
			}
		}
	}
}

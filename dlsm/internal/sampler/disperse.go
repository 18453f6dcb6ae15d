package sampler

import (
	"math"
)

// Disperse returns the first state of the chain with the given index. Each node
// is thrown from the mode by twice the spread of its conditional distribution.
func Disperse(data *Data, spec *Spec, index int, modes []Mode) *State {
	w := newWorkspace(data, spec)
	w.rng.Reset(spec.Seed, -2, index)
	state, best := new(State), math.Inf(-1)
	for k, d := range spec.Dims {
		mode := modes[d-1]
		if score := mode.Criterion + math.Log(spec.DimPrior[k]); score > best {
			state.Active, best = k, score
		}
		p := newPoint(data, spec, d, mode.Variance*math.Exp(w.rng.NormFloat64()/2))
		w.copyValues(p, mode.Point)
		f := newFit(w, p)
		f.drawZeros()
		for i := range f.Nodes {
			f.throwNode(i)
		}
		state.Candidates = append(state.Candidates, p)
	}
	return state
}

func (f *fit) throwNode(i int) {
	now, next := &f.node.now, &f.node.next
	result, size := now.theta, float64(len(now.theta))
	allowedLoss := min(4*size, size+200) // a long path comes back slowly
	for spread, ok := 2.0, f.liftNode(i); ok && spread > 0.01; spread /= 2 {
		for k := range next.theta {
			next.theta[k] = spread * f.rng.NormFloat64()
		}
		f.moveBy()
		// Where counts are few the Gaussian is a poor guide, and a throw can land far out.
		if f.expand(next, i) && next.value > now.value-allowedLoss {
			result = next.theta
			break
		}
	}
	f.writeNode(result, i)
}

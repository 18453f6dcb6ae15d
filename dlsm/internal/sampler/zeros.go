package sampler

// drawZeros draws w: which of the observed zeros are structural. The utilities
// and auxiliary mixtures are integrated out, so they must be drawn afterwards.
func (f *fit) drawZeros() {
	if !f.spec.ZeroInflated {
		return
	}
	n, chance := f.Nodes, f.countChance
	clear(f.structural)
	f.structuralTotal = 0
	for i, zeros := range f.zeros {
		for k, z := range zeros {
			t, j, weight := int(z.t), int(z.j), 0.0
			if chance[k] > 1e-18 && f.rng.Float64() < chance[k] {
				weight = z.exposure
			} else {
				f.structural[i*n+j]++
				f.structural[j*n+i]++
				f.structuralTotal++
			}
			f.setWeight(t, i, j, weight)
		}
		chance = chance[len(zeros):]
	}
}

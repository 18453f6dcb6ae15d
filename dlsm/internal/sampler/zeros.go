package sampler

// drawZeros draws w: which of the observed zeros are structural. The utilities
// and auxiliary mixtures are integrated out, so they must be drawn afterwards.
func (f *fit) drawZeros() {
	if !f.spec.ZeroInflated {
		return
	}
	n, k := f.Nodes, 0
	clear(f.structural)
	f.structuralTotal = 0
	for i, zeros := range f.zeros {
		for _, z := range zeros {
			counted := f.rng.Float64() < f.countChance[k]
			if j := int(z.j); !counted {
				f.structural[i*n+j]++
				f.structural[j*n+i]++
				f.structuralTotal++
			}
			f.setCounted(k, i, z, counted)
			k++
		}
	}
}

// setCounted gives weight to the k-th zero, which is one of node i's, or takes it
// away. Most calls change nothing, and skip two writes that would miss the cache.
func (f *fit) setCounted(k, i int, z zero, counted bool) {
	if f.counted[k] != counted {
		f.toggleZero(k, i, z)
	}
}

func (f *fit) toggleZero(k, i int, z zero) {
	weight := 0.0
	if f.counted[k] = !f.counted[k]; f.counted[k] {
		weight = z.exposure
	}
	f.setPair(f.weight, int(z.t), i, int(z.j), weight)
}

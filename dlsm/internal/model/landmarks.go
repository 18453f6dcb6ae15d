package model

// Landmarks returns log λ for so many pairs of each node, which are the same in
// every call. No rotation or translation changes them, so they show how far a
// chain has moved, and whether two are in one mode.
func (p *Params) Landmarks(dst []float64, o *Observations, perNode int) []float64 {
	for i := range p.Nodes {
		partners := p.Partners(i)
		for k := i * perNode; k < (i+1)*perNode; k++ {
			const stride = 7919 // a prime, which scatters the partners
			j := partners.From + (i+1+k*stride%max(partners.Len()-1, 1))%partners.Len()
			dst = append(dst, p.LogLambda(o, k%o.Times, i, j))
		}
	}
	return dst
}

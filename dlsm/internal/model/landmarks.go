package model

// Landmarks returns log λ for so many pairs of each node, which are the same in
// every call. No rotation or translation changes them, so they show how far a
// chain has moved, and whether two are in one mode.
func (c *Cells) Landmarks(dst []float64, p *Params, times, perNode int) []float64 {
	for i := range p.Nodes {
		for k := i * perNode; k < (i+1)*perNode; k++ {
			const stride = 7919 // a prime, which scatters the partners
			dst = append(dst, c.LogLambda(p, k%times, i)[(i+1+k*stride%(p.Nodes-1))%p.Nodes])
		}
	}
	return dst
}

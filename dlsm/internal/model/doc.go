// Package model is the mathematics of dlsm, written once for the sampler, the
// posterior and the simulator.
//
//	log λ                          cells.go
//	a count given λ                family.go, and a file for each family
//	structural zeros               law.go, inflation.go
//	the likelihood, its gradient   likelihood.go
//	the dynamics, and their prior  dynamics.go, pathprior.go, walker.go
//	units, and what is not seen    standard.go, seesaw.go
//
// Nothing here changes the [Params] that it evaluates. Types such as [Cells]
// and [Prior] own the scratch that an evaluation needs, so each is for one
// goroutine.
package model

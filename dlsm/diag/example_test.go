package diag_test

import (
	"fmt"
	"math/rand/v2"

	"example.com/dlsm/dlsm/diag"
)

// Four chains agree until one of them is moved.
func ExampleRHat() {
	rng := rand.New(rand.NewPCG(1, 2))
	chains := make([][]float64, 4)
	for c := range chains {
		for range 1000 {
			chains[c] = append(chains[c], rng.NormFloat64())
		}
	}
	fmt.Println(diag.RHat(chains) <= 1.01)
	for i := range chains[0] {
		chains[0][i]++
	}
	fmt.Println(diag.RHat(chains) <= 1.01)
	// Output:
	// true
	// false
}

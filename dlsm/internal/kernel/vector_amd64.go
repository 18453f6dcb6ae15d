//go:build !purego

package kernel

import (
	"math"

	"golang.org/x/sys/cpu"
)

var useVector = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// The assembly reads these tables by position, 32 bytes an entry.
var (
	//nolint:unused // read by the assembly
	expTable = broadcast(
		-expLimit, expLimit, math.Log2E,
		0x1.8p52+1023,                                          // adding it rounds to an integer and biases it as an exponent
		6.93147180369123816490e-01, 1.90821492927058770002e-10, // log 2, in two parts
		1, 1./2, 1./6, 1./24, 1./120, 1./720, 1./5040, 1./40320, 1./362880, 1./3628800, 1./39916800, 1./479001600,
	)
	//nolint:unused // read by the assembly
	logTable = broadcast(
		math.Float64frombits(math.Float64bits(1)-math.Float64bits(math.Sqrt2/2)),
		1, 0x1p52, 0x1p52+1023, math.Ln2,
		2, 2./3, 2./5, 2./7, 2./9, 2./11, 2./13, 2./15, 2./17, 2./19,
		math.MaxFloat64, math.Float64frombits(1<<52-1), math.Sqrt2/2,
	)
)

//nolint:unused // builds the tables above
func broadcast(values ...float64) (table [18][Lanes]float64) {
	for k, v := range values {
		table[k] = [Lanes]float64{v, v, v, v}
	}
	return table
}

//go:noescape
func combineVector(dst, base, rows, coef *float64, n, k, stride int)

//go:noescape
func dotsVector(dst, u, rows *float64, n, k, stride int)

//go:noescape
func gramVector(dst, h, z *float64, n, k, p, stride int)

//go:noescape
func smallMomentsVector(dst, slope, h, z *float64, n, k, stride int)

//go:noescape
func poissonVector(slope, h, eta, y, weight *float64, n int, value *float64) float64

//go:noescape
func gaussianVector(slope, eta, y, precision *float64, n int) float64

//go:noescape
func expVector(dst, x *float64, n int)

//go:noescape
func logVector(dst, x *float64, n int)

//go:noescape
func exchangeVector(sums, others, rows, slope, coef *float64, n, k, stride int)

//go:noescape
func oddsVector(odds, total, weight *float64, n int, scale float64)

//go:noescape
func logisticVector(value, slope, odds, logs, eta, y *float64, n int, size, counted float64) float64

//go:noescape
func mixVector(chance, total, slope, h, mask, odds *float64, n, width int)

//go:noescape
func blendVector(mask, a, b *float64, n int) float64

//go:noescape
func productsVector(dst, base, rows, coef *float64, n, k, stride, times, leap int)

//go:noescape
func accumulateVector(mean, squares, x *float64, n int, share float64)

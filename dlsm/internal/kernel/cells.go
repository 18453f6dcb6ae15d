package kernel

import "math"

// Cells holds a log-likelihood's value, slope and curvature at each Eta. All are of one length.
type Cells struct {
	Eta                     []float64
	Value, Slope, Curvature []float64 // the curvature with its sign changed
	Logs                    []float64 // see Logistic
	Chance, Total           []float64 // see Inflate
}

// NewCells returns n cells.
func NewCells(n int) Cells {
	all := make([]float64, 7*n)
	part := func(k int) []float64 { return all[k*n:][:n:n] }
	return Cells{part(0), part(1), part(2), part(3), part(4), part(5), part(6)}
}

// First returns a view of the first n cells.
func (c *Cells) First(n int) Cells {
	return Cells{c.Eta[:n], c.Value[:n], c.Slope[:n], c.Curvature[:n], c.Logs[:n], c.Chance[:n], c.Total[:n]}
}

// Poisson fills the cells for the log-likelihood y·η − weight·exp(η), and returns its sum.
func (c *Cells) Poisson(y, weight []float64) (sum float64) {
	if n := len(c.Eta); useVector {
		_, _, _ = c.Eta[Pad(n)-1], y[n-1], weight[n-1]
		return poissonVector(&c.Slope[0], &c.Curvature[0], &c.Eta[0], &y[0], &weight[0], n, &c.Value[0])
	}
	for j, eta := range c.Eta {
		mean := weight[j] * boundedExp(eta)
		c.Value[j], c.Slope[j], c.Curvature[j] = y[j]*min(eta, expLimit)-mean, y[j]-mean, mean
		sum += c.Value[j]
	}
	return sum
}

// Logistic is Poisson for y·η − (size + counted·y)·Logs, where Logs is set to
// log(1 + weight·exp(η)/size).
func (c *Cells) Logistic(y, weight []float64, size, counted float64) (sum float64) {
	n, odds := len(c.Eta), c.Curvature
	if Exp(odds, c.Eta); useVector {
		_, _ = y[n-1], weight[n-1]
		oddsVector(&odds[0], &c.Logs[0], &weight[0], n, 1/size)
		Log(c.Logs, c.Logs)
		return logisticVector(&c.Value[0], &c.Slope[0], &odds[0], &c.Logs[0], &c.Eta[0], &y[0], n, size, counted)
	}
	for j, eta := range c.Eta {
		ratio := odds[j] * weight[j] / size
		trials, rest := size+counted*y[j], 1/(1+ratio)
		expected := trials * ratio * rest
		c.Logs[j] = math.Log(1 + ratio)
		c.Value[j], c.Slope[j], c.Curvature[j] = y[j]*min(eta, expLimit)-trials*c.Logs[j], y[j]-expected, expected*rest
		sum += c.Value[j]
	}
	return sum
}

// Gaussian sets the slopes and curvatures of −precision·(y − η)²/2, and returns its sum.
func (c *Cells) Gaussian(y, precision []float64) float64 {
	copy(c.Curvature, precision)
	if n := len(c.Eta); useVector {
		_, _, _ = c.Eta[Pad(n)-1], y[n-1], precision[n-1]
		return -gaussianVector(&c.Slope[0], &c.Eta[0], &y[0], &precision[0], n) / 2
	}
	sum := 0.0
	for j, eta := range c.Eta {
		c.Slope[j] = precision[j] * (y[j] - eta)
		sum += c.Slope[j] * (y[j] - eta)
	}
	return -sum / 2
}

// Inflate gives each cell whose mask is 1, not 0, a rival explanation with the
// given odds, which repeat as often as needed. It sets Chance to the probability
// of the cell's own, and weights the slope and curvature by it.
func (c *Cells) Inflate(mask, odds []float64) {
	n, width := len(c.Eta), len(odds)
	if Exp(c.Chance, c.Value); useVector {
		_, _ = mask[(n+width-1)/width*width-1], odds[Pad(width)-1]
		mixVector(&c.Chance[0], &c.Total[0], &c.Slope[0], &c.Curvature[0], &mask[0], &odds[0], n, width)
		return
	}
	for first := 0; first < n; first += width {
		for k, rival := range odds {
			j := first + k
			c.Total[j] = c.Chance[j] + mask[j]*rival
			c.Chance[j] /= c.Total[j]
			c.Slope[j] *= c.Chance[j]
			c.Curvature[j] *= c.Chance[j]
		}
	}
}

// InflatedSum follows Inflate, once. It sums log(odds + exp(Value)) over the
// masked cells, and Value over the rest.
func (c *Cells) InflatedSum(mask []float64) (sum float64) {
	if Log(c.Total, c.Total); useVector {
		_ = mask[len(c.Eta)-1]
		return blendVector(&mask[0], &c.Total[0], &c.Value[0], len(c.Eta))
	}
	for j, v := range c.Value {
		if mask[j] != 0 {
			v = c.Total[j]
		}
		sum += v
	}
	return sum
}

// Package sampler holds the Markov chains. Read sweep.go first: it lists the
// steps, and each step has a file of its name.
package sampler

// Dynamics says what ties the positions together.
type Dynamics int

// The kinds of dynamics.
const (
	FeatureWise Dynamics = iota
	NodeWise
	Static
)

// Transition is the form of the autoregressive matrix.
type Transition int

// The forms of the autoregressive matrix.
const (
	RandomWalk Transition = iota
	DiagonalAR
	FullAR
)

// Family is the distribution of a count that is not a structural zero.
type Family int

// The families.
const (
	Poisson Family = iota
	NegBin
	Bernoulli
	gaussian // the working model of the auxiliary mixtures and of the start
)

// Spec is a model with every default filled in.
type Spec struct {
	Dims     []int     // the candidate dimensions, increasing
	DimPrior []float64 // their prior probabilities
	Positive int       // axes from this one on count negatively in the inner product

	Dynamics       Dynamics
	Transition     Transition
	Family         Family
	FullCovariance bool
	ZeroInflated   bool
	IAMS           bool

	AlphaVariance, BetaVariance        float64
	InitialMean, InitialVariance       float64
	PhiMean, PhiVariance               float64
	UpsilonShape, UpsilonScale         float64
	WishartDegrees, WishartScale       float64
	PrecisionRate                      float64
	DispersionMedian, DispersionSpread float64

	Warmup int
	Seed   uint64
}

// Sign returns the entry of Ξ for axis l.
func (s *Spec) Sign(l int) float64 {
	if l < s.Positive {
		return 1
	}
	return -1
}

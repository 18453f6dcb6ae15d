package sampler

import (
	"math"

	"example.com/dlsm/dlsm/internal/model"
)

// A Phase is what the warm-up schedule asks of one sweep. The zero value is the
// phase in which draws are kept: moves then never look at their own history.
type Phase struct {
	// Tuning is the step of the moves' stochastic approximation, or 0.
	Tuning float64
	// review asks a move to turn itself off if it does not pay.
	review bool
	// rotationPower is the inverse temperature of the rotations, or 0 for no tempering.
	rotationPower float64
}

// schedule returns the phase of a sweep, counted from 1.
func schedule(sweep, warmup int, dynamics model.Dynamics) (ph Phase) {
	if sweep > warmup {
		return ph
	}
	ph.Tuning = max(0.03, 1/math.Sqrt(float64(sweep)+3))
	ph.review = sweep == warmup/2 && sweep >= 25

	// Ω̃ adapts to any pattern of rotations over time, and then holds the chain
	// there. Tempered rotations let it out of such minor modes.
	const first, last, share = 0.2, 0.6, 0.8
	if progress := float64(sweep) / (share * float64(warmup)); progress < 1 && dynamics == model.FeatureWise {
		ph.rotationPower = first * math.Pow(last/first, progress)
	}
	return ph
}

func (ph Phase) warming() bool { return ph.Tuning > 0 }

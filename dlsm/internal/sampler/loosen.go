package sampler

import (
	"context"
	"math"
)

// coolness is the power to which the prior is raised when an angle is drawn. It
// is 1 but for early in warm-up. Ω̃ adapts to any pattern of rotations over time
// and then holds the chain there; looser rotations let it out of such minor modes.
func (f *fit) coolness() float64 {
	const first, last, share = 0.2, 0.6, 0.8
	progress := float64(f.warming) / (share * float64(f.spec.Warmup))
	if f.warming == 0 || progress >= 1 || f.spec.Dynamics != FeatureWise {
		return 1
	}
	return first * math.Pow(last/first, progress)
}

// loosen repeats the two steps through which a chain leaves such a mode, while
// the rotations are loose and as often as is cheap beside the rest of a sweep.
func (f *fit) loosen(ctx context.Context) error {
	if f.Dim == 1 || f.coolness() == 1 {
		return nil
	}
	for range min(3, 8*f.Times*f.Dim/f.Nodes) {
		f.rotate()
		if err := f.drawDynamics(ctx); err != nil {
			return err
		}
	}
	return nil
}

package sampler_test

import (
	"slices"
	"testing"

	"example.com/dlsm/dlsm/internal/checkpoint"
	"example.com/dlsm/dlsm/internal/model"
	"example.com/dlsm/dlsm/internal/sampler"
	"example.com/dlsm/dlsm/internal/search"
)

func init() {
	sampler.FindStart = func(t *testing.T, data *sampler.Data, spec *model.Spec, settings sampler.Settings) *checkpoint.State {
		var modes []checkpoint.Mode
		for range slices.Max(spec.Dims) {
			mode, err := search.NextMode(t.Context(), data, spec, settings.Seed, modes)
			if err != nil {
				t.Fatal(err)
			}
			modes = append(modes, mode)
		}
		state, err := search.Start(t.Context(), data, spec, settings, 0, modes)
		if err != nil {
			t.Fatal(err)
		}
		return state
	}
}

package dlsm

import (
	"bytes"
	"encoding/gob"
	"errors"

	"example.com/dlsm/dlsm/internal/sampler"
	"example.com/dlsm/dlsm/internal/store"
)

// chains returns what each chain has saved so far.
func (r *Run) chains() ([]*store.Chain, error) {
	chains := make([]*store.Chain, r.model.Chains)
	for k := range chains {
		var err error
		if chains[k], err = r.store.Chain(k, r.layout.Widths); err != nil {
			return nil, err
		}
	}
	return chains, nil
}

// state returns a chain's saved state, or nil if it has none.
func (r *Run) state(chain *store.Chain) (*sampler.State, error) {
	if chain.State() == nil {
		return nil, nil
	}
	state, err := decode[sampler.State](chain.State())
	if err == nil && (state.Sweeps != chain.Rows(0) || !state.Fits(observations(r.net), r.spec)) {
		err = errors.New("it belongs to another run")
	}
	if err != nil {
		return nil, r.unreadable("state of a chain", err)
	}
	return &state, nil
}

// modes returns the modes found so far, from d = 1.
func (r *Run) modes() ([]sampler.Mode, error) {
	saved, err := r.store.Start()
	if saved == nil || err != nil {
		return nil, err
	}
	modes, err := decode[[]sampler.Mode](saved)
	if err == nil && !sampler.ModesFit(modes, observations(r.net), r.spec) {
		err = errors.New("it belongs to another run")
	}
	if err != nil {
		return nil, r.unreadable("start", err)
	}
	return modes, nil
}

type savedValue interface {
	sampler.State | []sampler.Mode
}

func decode[T savedValue](saved []byte) (value T, err error) {
	err = gob.NewDecoder(bytes.NewReader(saved)).Decode(&value)
	return value, err
}

func save[T savedValue](value T, write func([]byte) error) error {
	var buffer bytes.Buffer
	if err := gob.NewEncoder(&buffer).Encode(value); err != nil {
		return err
	}
	return write(buffer.Bytes())
}

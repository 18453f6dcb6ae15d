package netdata

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
)

// A network is saved with its run, in the layout of docs/run-format.md.
const (
	networkMagic   = "DLSMNET"
	networkVersion = 1

	networkFlagSimulated = 1
	networkFlagExposure  = 2
)

var errDamagedNetwork = errors.New("the saved network is damaged: restore the run from a copy, or fit again in a new folder")

// Encode returns the bytes that a run keeps.
func (n *Network) Encode() []byte {
	var flags byte
	if n.Simulated {
		flags |= networkFlagSimulated
	}
	if n.Exposure != nil {
		flags |= networkFlagExposure
	}
	data := append([]byte(networkMagic), networkVersion, flags)
	for _, list := range [][]string{n.Nodes, n.Times, n.CovariateNames, n.Notes} {
		data = binary.AppendUvarint(data, uint64(len(list)))
		for _, s := range list {
			data = append(binary.AppendUvarint(data, uint64(len(s))), s...)
		}
	}
	for _, y := range n.Counts {
		var code uint64
		if !math.IsNaN(y) {
			code = uint64(y) + 1
		}
		data = binary.AppendUvarint(data, code)
	}
	for _, x := range slices.Concat(n.Exposure, n.Covariates) {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
	}
	return data
}

// Decode undoes [Network.Encode].
func Decode(data []byte) (*Network, error) {
	data, ok := bytes.CutPrefix(data, []byte(networkMagic))
	if !ok || len(data) < 2 {
		return nil, errDamagedNetwork
	}
	version, flags := data[0], data[1]
	if version > networkVersion {
		return nil, fmt.Errorf("the network was saved in format %d, and this dlsm reads up to %d: use a newer dlsm", version, networkVersion)
	}
	d := networkDecoder{rest: data[2:]}
	nodes, times, covariateNames, notes := d.strings(), d.strings(), d.strings(), d.strings()
	// Each cell takes a byte at least, which bounds what a damaged header can allocate.
	cells := float64(len(times)) * float64(len(nodes)) * float64(len(nodes)-1) / 2
	if version == 0 || flags > networkFlagSimulated|networkFlagExposure || d.failed || cells > float64(len(d.rest)) {
		return nil, errDamagedNetwork
	}
	n, err := Empty(nodes, times)
	if err != nil {
		return nil, errDamagedNetwork
	}
	n.CovariateNames, n.Notes, n.Simulated = covariateNames, notes, flags&networkFlagSimulated != 0
	for c := range n.Counts {
		n.Counts[c] = math.NaN()
		if code := d.integer(1 << 53); code > 0 {
			n.Counts[c] = float64(code - 1)
		}
	}
	if flags&networkFlagExposure != 0 {
		n.Exposure = d.floats(len(n.Counts))
	}
	n.Covariates = d.floats(len(times) * len(nodes) * len(covariateNames))
	if d.failed || len(d.rest) > 0 || slices.ContainsFunc(n.Exposure, func(x float64) bool { return x <= 0 }) {
		return nil, errDamagedNetwork
	}
	return n, nil
}

// A networkDecoder consumes bytes, and remembers whether any were wrong or lacking.
type networkDecoder struct {
	rest   []byte
	failed bool
}

func (d *networkDecoder) integer(most uint64) uint64 {
	value, size := binary.Uvarint(d.rest)
	if size <= 0 || value > most {
		d.failed = true
		return 0
	}
	d.rest = d.rest[size:]
	return value
}

// length reads the size of something that follows, and so cannot exceed the rest.
func (d *networkDecoder) length() int {
	return int(d.integer(uint64(max(len(d.rest)-1, 0))))
}

func (d *networkDecoder) strings() (list []string) {
	for range d.length() {
		size := d.length()
		if d.failed || size > len(d.rest) {
			d.failed = true
			return nil
		}
		list, d.rest = append(list, string(d.rest[:size])), d.rest[size:]
	}
	return list
}

func (d *networkDecoder) floats(count int) (values []float64) {
	if count > len(d.rest)/8 {
		d.failed = true
		return nil
	}
	for range count {
		x := math.Float64frombits(binary.LittleEndian.Uint64(d.rest))
		d.failed = d.failed || math.IsNaN(x) || math.IsInf(x, 0)
		values, d.rest = append(values, x), d.rest[8:]
	}
	return values
}

// Package quantize reduces a picture to 256 colours by median cut. A plot then
// looks the same in about a third of the bytes, and can be a frame of a GIF.
package quantize

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"math"
	"slices"
)

type rgb [3]uint8

// A box is a set of colours that will share one entry of the palette.
type box struct {
	colors  []rgb
	channel int     // the one that varies most
	middle  float64 // its mean
	scatter float64 // its sum of squares
}

// Image returns an opaque picture with a palette of its own.
func Image(source *image.RGBA) *image.Paletted {
	counts := map[rgb]int{}
	eachRun(source, func(c rgb, _, length int) { counts[c] += length })
	colors := slices.SortedFunc(maps.Keys(counts), func(a, b rgb) int { return slices.Compare(a[:], b[:]) })

	boxes := []box{measure(colors, counts)}
	for len(boxes) < 256 {
		slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.scatter, a.scatter) })
		if len(boxes[0].colors) < 2 {
			break
		}
		low, high := boxes[0].split()
		boxes[0] = measure(low, counts)
		boxes = append(boxes, measure(high, counts))
	}

	result := image.NewPaletted(source.Rect, make(color.Palette, len(boxes)))
	entry := make(map[rgb]uint8, len(colors))
	for k, b := range boxes {
		// The commonest colour stands for its box, so flat areas keep theirs exactly.
		c := slices.MaxFunc(b.colors, func(a, b rgb) int { return counts[a] - counts[b] })
		result.Palette[k] = color.RGBA{R: c[0], G: c[1], B: c[2], A: 255}
		for _, member := range b.colors {
			entry[member] = uint8(k)
		}
	}
	eachRun(source, func(c rgb, start, length int) {
		index := entry[c]
		for k := range length {
			result.Pix[start+k] = index
		}
	})
	return result
}

// eachRun visits the runs of equal pixels, which are long in a plot.
func eachRun(source *image.RGBA, visit func(c rgb, start, length int)) {
	pixels := len(source.Pix) / 4
	for start, end := 0, 0; start < pixels; start = end {
		c := rgb(source.Pix[4*start:])
		for end < pixels && rgb(source.Pix[4*end:]) == c {
			end++
		}
		visit(c, start, end-start)
	}
}

func measure(colors []rgb, counts map[rgb]int) box {
	b := box{colors: colors}
	if len(colors) < 2 {
		return b
	}
	var total float64
	var sum, squares [3]float64
	for _, c := range colors {
		weight := math.Sqrt(float64(counts[c])) // the root keeps rare colours from being swamped
		total += weight
		for k, v := range c {
			sum[k] += weight * float64(v)
			squares[k] += weight * float64(v) * float64(v)
		}
	}
	for k := range sum {
		if scatter := squares[k] - sum[k]*sum[k]/total; scatter > b.scatter {
			b.channel, b.middle, b.scatter = k, sum[k]/total, scatter
		}
	}
	return b
}

func (b box) split() (low, high []rgb) {
	for _, c := range b.colors {
		if float64(c[b.channel]) <= b.middle {
			low = append(low, c)
		} else {
			high = append(high, c)
		}
	}
	return low, high
}

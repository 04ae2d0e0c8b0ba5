// Package palette chooses up to 255 colours for a volume. It uses integers alone,
// so the choice is the same on every machine and in any order of the voxels.
package palette

import "github.com/voxkiln/voxkiln/engine/format/internal/parts"

// Size is the most colours that a palette has.
const Size = 255

// maxBins bounds a histogram's memory, and the time to choose from it.
const maxBins = 1 << 15

// keptBits gives the bits that tell bins apart, at each coarseness.
var keptBits = [...]parts.Color{0xffffffff, 0xffffff, 0xfefefe, 0xfcfcfc, 0xf8f8f8}

// Histogram counts colours. As it fills, it stops telling apart first their
// alpha and then their lowest bits. The zero Histogram is empty.
type Histogram struct {
	coarseness int
	index      map[parts.Color]int32
	bins       []bin
}

// bin is the colours with one key.
type bin struct {
	key   parts.Color
	count int64
	sums  [4]int64
}

func (b *bin) add(other *bin) {
	b.count += other.count
	for i := range b.sums {
		b.sums[i] += other.sums[i]
	}
}

func (b *bin) mean() (c parts.Color) {
	for i, sum := range b.sums {
		c |= parts.Color((sum+b.count/2)/b.count) << (8 * i)
	}
	return c
}

// Add notes count more uses of the colour c.
func (h *Histogram) Add(c parts.Color, count int64) {
	b := bin{key: c, count: count}
	for i := range b.sums {
		b.sums[i] = count * int64(c.Component(i))
	}
	h.add(&b)
}

// Merge adds the colours of another histogram.
func (h *Histogram) Merge(other *Histogram) {
	if other.coarseness > h.coarseness {
		h.coarsen(other.coarseness)
	}
	for i := range other.bins {
		h.add(&other.bins[i])
	}
}

func (h *Histogram) add(b *bin) {
	key := b.key & keptBits[h.coarseness]
	if i, found := h.index[key]; found {
		h.bins[i].add(b)
		return
	}
	if h.index == nil {
		h.index = map[parts.Color]int32{}
	}
	h.index[key] = int32(len(h.bins))
	h.bins = append(h.bins, bin{key, b.count, b.sums})
	// Alpha is kept only while every colour can have a place in the palette.
	if len(h.bins) > maxBins || (h.coarseness == 0 && len(h.bins) > Size) {
		h.coarsen(h.coarseness + 1)
	}
}

func (h *Histogram) coarsen(coarseness int) {
	bins := h.bins
	clear(h.index)
	h.coarseness = coarseness
	h.bins = make([]bin, 0, len(bins))
	for i := range bins {
		h.add(&bins[i])
	}
}

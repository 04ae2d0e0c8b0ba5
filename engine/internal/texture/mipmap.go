package texture

import (
	"image"
	"math"
)

// texel is linear red, green, blue and alpha in 16 bits each, from the low bits of its first word up.
type texel = [2]uint32

func alphaOf(t texel) uint32 { return t[1] >> 16 }

func pixelOf(t texel) pixel {
	return pixel{r: float32(t[0] & 0xffff), g: float32(t[0] >> 16), b: float32(t[1] & 0xffff), alpha: float32(alphaOf(t))}
}

// packHalves returns a word of two 16-bit numbers.
func packHalves(low, high uint32) uint32 { return low | (high << 16) }

// round16 rounds x, which is not negative, to the nearest 16-bit number.
func round16(x float32) uint32 { return min(uint32(x+.5), math.MaxUint16) }

// halved returns a size that is halved so many times, rounded up.
func halved(size image.Point, times int) image.Point {
	return image.Pt((size.X-1)>>times+1, (size.Y-1)>>times+1)
}

// level is one level of a mipmap.
type level struct {
	size   image.Point
	texels []texel
	areas  []float32 // as in a pixel; they are only kept while the mipmap is made
}

// readRow is the level's [rowReader].
func (l level) readRow(y int, row []pixel) (first, end int) {
	for x := range row {
		row[x] = pixelOf(l.texels[x+y*l.size.X])
		row[x].area = l.areas[x+y*l.size.X]
	}
	return 0, len(row)
}

// mipmapOf returns the levels of an image, from one that is halved so many times down to a single texel.
func (r *reducer) mipmapOf(read rowReader, size image.Point, halvings int) []level {
	l := r.reduce(read, size, halved(size, halvings))
	levels := []level{l}
	for areaOf(l.size) > 1 {
		l = r.reduce(l.readRow, l.size, halved(l.size, 1))
		levels = append(levels, l)
	}

	// Filtering reaches a little beyond an island, and beyond the edge of a leaf.
	hasOpacity := !isClear(levels)
	for i := len(levels) - 2; i >= 0; i-- {
		levels[i].fillUncovered(levels[i+1])
		if r.WeightByAlpha && hasOpacity {
			levels[i].colourClearTexels(levels[i+1])
		}
	}
	return levels
}

// isClear reports whether a mipmap has no opacity anywhere.
func isClear(levels []level) bool { return alphaOf(levels[len(levels)-1].texels[0]) == 0 }

// clearIn returns the colour of t without its opacity.
func clearIn(t texel) texel { return texel{t[0], t[1] & 0xffff} }

// paint makes every texel of a mipmap the same.
func paint(levels []level, with texel) {
	for _, l := range levels {
		for i := range l.texels {
			l.texels[i] = with
		}
	}
}

// fillUncovered makes each texel that the island does not cover a copy of one that it does.
func (l level) fillUncovered(coarser level) {
	areaAt := func(i int) float32 { return l.areas[i] }
	for i, area := range l.areas {
		if area == 0 {
			l.texels[i] = l.fillerFor(i, coarser, areaAt)
		}
	}
}

// colourClearTexels gives each clear texel a colour from nearby, and leaves it clear. Its own is often black.
func (l level) colourClearTexels(coarser level) {
	alphaAt := func(i int) float32 { return float32(alphaOf(l.texels[i])) }
	for i, own := range l.texels {
		if alphaOf(own) == 0 {
			l.texels[i] = clearIn(l.fillerFor(i, coarser, alphaAt))
		}
	}
}

// neighbours are the steps to the texels around one, with the nearest first.
var neighbours = [...]image.Point{{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}

// fillerFor returns the neighbour of texel i that has the greatest weight. If none has any, it returns
// the texel of coarser at the same place.
func (l level) fillerFor(i int, coarser level, weightAt func(i int) float32) texel {
	own := image.Pt(i%l.size.X, i/l.size.X)
	above := image.Pt(own.X*coarser.size.X/l.size.X, own.Y*coarser.size.Y/l.size.Y)
	best := coarser.texels[above.X+above.Y*coarser.size.X]
	bestWeight := float32(0)
	for _, step := range neighbours {
		at := own.Add(step)
		if !at.In(image.Rectangle{Max: l.size}) {
			continue
		}
		index := at.X + at.Y*l.size.X
		weight := weightAt(index)
		if weight > bestWeight {
			best = l.texels[index]
			bestWeight = weight
		}
	}
	return best
}

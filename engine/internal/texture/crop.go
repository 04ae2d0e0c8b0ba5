package texture

import (
	"image"
	"math"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// slack is how far an island may reach into a pixel, in pixels, without covering it. Files round their coordinates.
const slack = 1.0 / 16

// span is the pixels of a crop along one axis. They may lie beyond the image, which then wraps.
type span struct {
	first, count int32
	wrap         scene.Wrap
	tiles        bool // it is the whole image, which the island runs around
}

// crop says which pixels a chart is made from. Islands with the same crop share a chart.
type crop struct {
	spans [2]span

	// shape is that of the island, if only the pixels that it covers count. If all do, it is 0.
	shape uint64

	halvings int // to the size of the chart's finest level
}

// chartID is a hash of a crop.
type chartID uint64

func (c crop) id() chartID {
	hash := scramble(c.shape + uint64(c.halvings))
	for _, s := range c.spans {
		hash = scramble(hash + (uint64(uint32(s.first))<<32 | uint64(s.count)))
		if s.tiles {
			hash++
		}
		hash = scramble(hash + uint64(s.wrap)<<1)
	}
	return chartID(hash)
}

func tilingSpan(pixels int) span { return span{count: int32(pixels), tiles: true} }

// orWhole returns c, or all of an image of some size if the size class of c reaches a limit.
func (c crop) orWhole(sizeLimit int, size image.Point) crop {
	if c.sizeClass() < sizeLimit {
		return c
	}
	whole := wholeCrop(size)
	whole.halvings = c.halvings
	return whole
}

func wholeCrop(size image.Point) crop {
	return crop{spans: [2]span{tilingSpan(size.X), tilingSpan(size.Y)}}
}

func (c crop) size() image.Point { return image.Pt(int(c.spans[0].count), int(c.spans[1].count)) }

func (c crop) isWhole() bool { return c.spans[0].tiles && c.spans[1].tiles }

// repeats reports whether the crop runs over the border of an image of some size, into another copy of it.
func (c crop) repeats(size image.Point) bool {
	for axis, pixels := range [2]int{size.X, size.Y} {
		s := c.spans[axis]
		const margin = 1 // pixel, by which an island of an atlas may stray
		crosses := (s.first < -margin && s.first+s.count > margin) || (int(s.first) < pixels && int(s.first+s.count) > pixels+margin)
		if s.tiles || crosses {
			return true
		}
	}
	return false
}

// sizeClass is the logarithm of the crop's area.
func (c crop) sizeClass() int { return bits.Len(uint(areaOf(c.size()))) }

func areaOf(size image.Point) int { return size.X * size.Y }

// cropOf returns the crop of an island of u, in an image of some size.
func (u *Unwrap) cropOf(s *island, size image.Point, reduced scale) crop {
	x := spanOf(s.low[0], s.high[0], size.X, u.texture.WrapU)
	y := spanOf(s.low[1], s.high[1], size.Y, u.texture.WrapV)
	c := crop{spans: [2]span{x, y}, halvings: max(reduced.usual-int(s.finer), reduced.least)}

	// An island that folds over itself many times, as a floor of mirrored tiles does, would take long to draw.
	const mostFolds = 16
	bounds := (s.high[0] - s.low[0]) * (s.high[1] - s.low[1])
	isFolded := s.area > mostFolds*bounds
	if !x.tiles && !y.tiles && !isFolded && areaOf(c.size()) > 1 {
		c.shape = s.shape
	}
	return c
}

// spanOf returns the span of the coordinates from low to high, along a side of so many pixels.
func spanOf(low, high float32, pixels int, wrap scene.Wrap) span {
	const farthest = 1 << 22 // pixels; beyond it, a float32 cannot tell them apart

	side := float64(pixels)
	from, to := float64(low)*side, float64(high)*side
	if wrap == scene.Clamp {
		from = min(max(from, 0), side)
		to = min(max(to, 0), side)
	}
	first, end := pixelsBetween(from, to)
	if end-first > side || max(-first, end) > farthest {
		return tilingSpan(pixels)
	}
	s := span{first: int32(first), count: int32(end - first)}
	if first < 0 || end > side {
		s.wrap = wrap
	}
	return s
}

// pixelsBetween returns the pixels that an interval touches. A point on the border of two touches both.
func pixelsBetween(from, to float64) (first, end float64) {
	first = math.Floor(from + slack)
	end = math.Ceil(to - slack)
	if end <= first {
		return first - 1, first + 1
	}
	return first, end
}

// pixelAt returns the pixel of the image that is i pixels into the span. The image has so many along its axis.
func (s span) pixelAt(i, pixels int) int {
	at := int(s.first) + i
	modulo := func(period int) int { return (at%period + period) % period }
	switch {
	case at >= 0 && at < pixels:
		return at
	case s.wrap == scene.Clamp:
		return min(max(at, 0), pixels-1)
	case s.wrap == scene.Mirror:
		return min(modulo(2*pixels), 2*pixels-1-modulo(2*pixels))
	}
	return modulo(pixels)
}

// within turns a coordinate in an image of so many pixels into one in the span.
func (s span) within(coordinate float32, pixels int) float32 {
	if s.tiles {
		return coordinate
	}
	const farthest = 1e30 // a clamped coordinate may be any finite number
	inSpan := (float64(coordinate)*float64(pixels) - float64(s.first)) / float64(s.count)
	return float32(min(max(inSpan, -farthest), farthest))
}

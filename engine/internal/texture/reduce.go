package texture

import (
	"image"
	"math"
	"slices"
)

// pixel is linear red, green and blue, and alpha, from 0 to 65,535.
type pixel struct {
	r, g, b, alpha float32
	area           float32 // how many of the image's covered pixels it stands for
}

// rowReader fills row with the pixels of row y of an image, from first up to end. The
// others are not covered.
type rowReader func(y int, row []pixel) (first, end int)

// leastArea is what a reduced texel must have, to count as covered. Pixels that are only touched stay below it.
const leastArea = 1e-4

// reducer resizes images. It keeps its memory from one to the next.
type reducer struct {
	Reduction
	row        []pixel
	sums       []texelSum
	candidates []candidate
}

// texelSum is what the pixels under a texel add up to.
type texelSum struct {
	r, g, b, weight float64 // the weighted colours, and the sum of their weights
	alpha, area     float64 // the alphas weighted by area, and the sum of the areas
}

// add adds a share of p.
func (s *texelSum) add(p *pixel, share float32, weightByAlpha bool) {
	// With this weight, a texel that covers only transparent pixels still has a colour. Beside any
	// other pixel, it is too small to show.
	const transparentWeight = 1e-15

	area := float64(p.area * share)
	weight := area
	if weightByAlpha {
		weight *= float64(p.alpha)/math.MaxUint16 + transparentWeight
	}
	s.r += float64(p.r) * weight
	s.g += float64(p.g) * weight
	s.b += float64(p.b) * weight
	s.weight += weight
	s.alpha += float64(p.alpha) * area
	s.area += area
}

// mean returns the texel.
func (s *texelSum) mean() texel {
	if s.weight == 0 {
		return texel{}
	}
	alpha := round16(float32(s.alpha / s.area))
	if s.alpha > 0 {
		alpha = max(alpha, 1) // or a speck in a clear image would lose its colour
	}
	meanOf := func(sum float64) uint32 { return round16(float32(sum / s.weight)) }
	return texel{packHalves(meanOf(s.r), meanOf(s.g)), packHalves(meanOf(s.b), alpha)}
}

// reduce resizes an image with a box filter: each texel is the mean of the covered area under it.
func (r *reducer) reduce(read rowReader, from, to image.Point) level {
	l := level{size: to, texels: make([]texel, areaOf(to)), areas: make([]float32, areaOf(to))}
	columns := overlaps(from.X, to.X)
	r.row = zeroed(r.row, from.X)
	for y := range to.Y {
		r.sums = zeroed(r.sums, to.X)
		for _, row := range appendOverlaps(nil, y, from.Y, to.Y) {
			first, end := read(row.pixel, r.row)
			for _, column := range ofPixels(columns, first, end) {
				r.sums[column.texel].add(&r.row[column.pixel], column.share*row.share, r.WeightByAlpha)
			}
		}
		for x := range r.sums {
			l.texels[x+y*to.X] = r.sums[x].mean()
			if r.sums[x].area >= leastArea || from == to {
				l.areas[x+y*to.X] = float32(r.sums[x].area)
			}
		}
	}
	if r.Pick && from != to {
		r.pick(read, from, l)
	}
	return l
}

// candidate is the best pixel for a texel so far. The zero candidate is worse than any pixel.
type candidate struct {
	rank     int     // a pixel that is not clear comes first, and then one that is more than touched
	distance float32 // squared, from the texel's mean
	colour   [3]float32
}

// pick gives each texel of l, which holds the means of an image, the colour of the pixel under it
// that is nearest to its mean. Of two colours, that is the one which covers more.
func (r *reducer) pick(read rowReader, from image.Point, l level) {
	columns := overlaps(from.X, l.size.X)
	for y := range l.size.Y {
		texels := l.texels[y*l.size.X:][:l.size.X]
		r.candidates = zeroed(r.candidates, l.size.X)
		for _, row := range appendOverlaps(nil, y, from.Y, l.size.Y) {
			first, end := read(row.pixel, r.row)
			for _, column := range ofPixels(columns, first, end) {
				best := &r.candidates[column.texel]
				next := r.candidateOf(&r.row[column.pixel], pixelOf(texels[column.texel]))
				if next.rank > best.rank || (next.rank == best.rank && next.distance < best.distance) {
					*best = next
				}
			}
		}
		for x, best := range r.candidates {
			texels[x] = texel{
				packHalves(round16(best.colour[0]), round16(best.colour[1])),
				packHalves(round16(best.colour[2]), alphaOf(texels[x])),
			}
		}
	}
}

func (r *reducer) candidateOf(p *pixel, mean pixel) candidate {
	if p.area == 0 {
		return candidate{}
	}
	rank := 1
	if p.area >= leastArea {
		rank++
	}
	if p.alpha > 0 || !r.WeightByAlpha {
		rank += 2
	}
	red, green, blue := p.r-mean.r, p.g-mean.g, p.b-mean.b
	return candidate{rank: rank, distance: red*red + green*green + blue*blue, colour: [3]float32{p.r, p.g, p.b}}
}

// overlap is the share of a pixel that lies in a texel, along one axis.
type overlap struct {
	pixel, texel int
	share        float32
}

// overlaps lays a run of texels over a run of pixels, and returns the overlaps in order.
func overlaps(pixels, texels int) []overlap {
	all := make([]overlap, 0, pixels+texels)
	for texel := range texels {
		all = appendOverlaps(all, texel, pixels, texels)
	}
	return all
}

// appendOverlaps appends the overlaps of one texel.
func appendOverlaps(all []overlap, texel, pixels, texels int) []overlap {
	// In these units both have whole lengths.
	pixelLength := texels
	texelLength := pixels
	start := texel * texelLength
	end := start + texelLength
	for pixel := start / pixelLength; pixel*pixelLength < end; pixel++ {
		shared := min(end, (pixel+1)*pixelLength) - max(start, pixel*pixelLength)
		all = append(all, overlap{pixel: pixel, texel: texel, share: float32(shared) / float32(pixelLength)})
	}
	return all
}

// ofPixels returns those of all overlaps that the pixels from first up to end have.
func ofPixels(all []overlap, first, end int) []overlap {
	byPixel := func(o overlap, pixel int) int { return o.pixel - pixel }
	from, _ := slices.BinarySearchFunc(all, first, byPixel)
	to, _ := slices.BinarySearchFunc(all, end, byPixel)
	return all[from:to]
}

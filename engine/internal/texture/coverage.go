package texture

import (
	"bytes"
	"image"
	"math"
	"slices"
)

// How an island covers a pixel.
const (
	uncovered = iota
	touched
	centred // it covers the pixel's centre
)

// coverageWeights say how much a pixel counts, by how it is covered. A painter or a baker fills the
// pixels whose centres are covered, so one that is only touched may have the gutter's colour.
var coverageWeights = [...]float32{uncovered: 0, touched: 1e-9, centred: 1}

// point is in pixels, from the corner of a crop.
type point struct{ x, y float64 }

// coverage says how an island covers each pixel of its crop, row by row.
type coverage struct {
	size   image.Point
	pixels []uint8
}

// draw finds the coverage of a chart's island, in an image of some size.
func (cover *coverage) draw(chart plannedChart, imageSize image.Point) {
	c, u := chart.crop, chart.unwrap
	cover.size = c.size()
	cover.pixels = zeroed(cover.pixels, areaOf(cover.size))
	if c.shape == 0 {
		cover.promote(uncovered)
		return
	}
	for _, index := range chart.island.triangles {
		var corners [3]point
		for i, vertex := range u.mesh.Triangles[index] {
			uv := uvAt(u.mesh, u.texture, int(vertex))
			corners[i].x = float64(uv[0])*float64(imageSize.X) - float64(c.spans[0].first)
			corners[i].y = float64(uv[1])*float64(imageSize.Y) - float64(c.spans[1].first)
		}
		cover.drawTriangle(corners)
	}
	if !slices.Contains(cover.pixels, centred) {
		cover.promote(touched)
	}
}

// promote has the pixels with some coverage count in full.
func (cover *coverage) promote(how uint8) {
	for i, found := range cover.pixels {
		if found == how {
			cover.pixels[i] = centred
		}
	}
}

func (cover *coverage) drawTriangle(corners [3]point) {
	top := min(corners[0].y, corners[1].y, corners[2].y)
	bottom := max(corners[0].y, corners[1].y, corners[2].y)
	height := float64(cover.size.Y)
	first, end := pixelsBetween(top, bottom)
	for y := max(first, 0); y < min(end, height); y++ {
		// A triangle that lies on the border of two rows touches both.
		left, right := extentBetween(corners, min(y+slack, bottom), max(y+1-slack, top))
		from, to := pixelsBetween(left, right)
		cover.mark(int(y), from, to, touched)

		left, right = extentBetween(corners, y+.5, y+.5)
		cover.mark(int(y), math.Ceil(left-.5), math.Floor(right-.5)+1, centred)
	}

	// What lies beyond the border of a clamped image reads that border.
	if top < -slack {
		from, to := pixelsBetween(extentBetween(corners, top, 0))
		cover.mark(0, from, to, centred)
	}
	if bottom > height+slack {
		from, to := pixelsBetween(extentBetween(corners, height, bottom))
		cover.mark(cover.size.Y-1, from, to, centred)
	}
}

// mark raises the coverage of the pixels of row y from first up to end, which are clamped to the row.
func (cover *coverage) mark(y int, first, end float64, how uint8) {
	isEmpty := !(first < end) // also for NaN
	if isEmpty {
		return
	}
	width := float64(cover.size.X)
	first = min(max(first, 0), width-1)
	end = min(max(end, 1), width)
	run := cover.row(y)[int(first):int(end)]
	for i := range run {
		run[i] = max(run[i], how)
	}
}

// coveredIn returns the range of row y beyond which no pixel is covered.
func (cover *coverage) coveredIn(y int) (first, end int) {
	const none = "\x00"
	row := bytes.TrimRight(cover.row(y), none)
	return len(row) - len(bytes.TrimLeft(row, none)), len(row)
}

func (cover *coverage) row(y int) []uint8 { return cover.pixels[y*cover.size.X:][:cover.size.X] }

// extentBetween returns the least and the greatest x of a triangle, where y is from top to bottom.
// If it does not reach there, the least is the greater.
func extentBetween(corners [3]point, top, bottom float64) (left, right float64) {
	left, right = math.Inf(1), math.Inf(-1)
	for i, from := range corners {
		to := corners[(i+1)%3]
		if from.y > to.y {
			from, to = to, from
		}
		if to.y < top || from.y > bottom {
			continue
		}
		start, end := from.x, to.x
		if from.y < top {
			start = xAt(from, to, top)
		}
		if to.y > bottom {
			end = xAt(from, to, bottom)
		}
		left = min(left, start, end)
		right = max(right, start, end)
	}
	return left, right
}

// xAt returns where an edge that is not level reaches y.
func xAt(from, to point, y float64) float64 { return from.x + (to.x-from.x)*(y-from.y)/(to.y-from.y) }

// zeroed returns count zeros, in the memory of old if that is enough.
func zeroed[T uint8 | pixel | texelSum | candidate](old []T, count int) []T {
	items := slices.Grow(old[:0], count)[:count]
	clear(items)
	return items
}

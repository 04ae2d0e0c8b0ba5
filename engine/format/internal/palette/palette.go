package palette

import (
	"cmp"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
)

// refinements is how often Lloyd's algorithm moves the colours. More gain little.
const refinements = 2

// weights is how much the eye minds a squared error in red, green and blue.
var weights = [3]int64{3, 4, 2}

// Palette is the colours chosen for a histogram: all of them, if they fit.
type Palette struct {
	Colors []parts.Color

	keptBits parts.Color
	index    map[parts.Color]uint8
}

// Index returns where in Colors the best one is for a colour of the histogram.
func (p *Palette) Index(c parts.Color) uint8 { return p.index[c&p.keptBits] }

// point is a bin and its mean colour.
type point struct {
	*bin
	rgb     [3]int64
	nearest uint8
}

// Choose splits the colours where that takes away the most error, and refines the
// result with Lloyd's algorithm.
func Choose(h *Histogram) *Palette {
	points := make([]point, len(h.bins))
	for i := range h.bins {
		points[i] = point{bin: &h.bins[i], rgb: components(h.bins[i].mean())}
	}
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.key, b.key) })
	if len(points) <= Size {
		for i := range points {
			points[i].nearest = uint8(i)
		}
	} else {
		split(points)
		for range refinements {
			assign(points, means(points))
		}
	}
	p := &Palette{keptBits: keptBits[h.coarseness], index: make(map[parts.Color]uint8, len(points))}
	p.Colors = means(points)
	for _, point := range points {
		p.index[point.key] = point.nearest
	}
	return p
}

func components(c parts.Color) [3]int64 {
	return [3]int64{int64(c.Component(0)), int64(c.Component(1)), int64(c.Component(2))}
}

// means returns the colour of each cluster. One that has lost its points is black.
func means(points []point) []parts.Color {
	const opaqueBlack = 0xff000000
	clusters := make([]bin, min(len(points), Size))
	for _, p := range points {
		clusters[p.nearest].add(p.bin)
	}
	colors := make([]parts.Color, len(clusters))
	for i, cluster := range clusters {
		colors[i] = opaqueBlack
		if cluster.count > 0 {
			colors[i] = cluster.mean()
		}
	}
	return colors
}

// assign gives each point its nearest colour.
func assign(points []point, colors []parts.Color) {
	centers := make([][3]int64, len(colors))
	for i, c := range colors {
		centers[i] = components(c)
	}
	const tasks = 8
	parallel.Each(tasks, func(task int) {
		start := task * len(points) / tasks
		end := (task + 1) * len(points) / tasks
		for i := start; i < end; i++ {
			p := &points[i]
			least := int64(math.MaxInt64)
			for index, center := range centers {
				r := p.rgb[0] - center[0]
				g := p.rgb[1] - center[1]
				b := p.rgb[2] - center[2]
				distance := weights[0]*r*r + weights[1]*g*g + weights[2]*b*b
				// With the index in the low byte, one minimum finds the colour too.
				least = min(least, (distance<<8)|int64(index))
			}
			p.nearest = uint8(least)
		}
	})
}

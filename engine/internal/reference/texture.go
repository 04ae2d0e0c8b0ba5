package reference

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Level is one level of a mipmap. A texel is linear red, green, blue and alpha in 16 bits each,
// from the low bits of its first word up.
type Level struct {
	Width, Height int
	Texels        [][2]uint32
}

// Chart is the mipmap of a part of an image. It has no levels if the texture is not read.
type Chart struct {
	Levels       []Level
	Origin, Size [2]float64 // of that part, in the image's coordinates
	Tiles        [2]bool    // along which axes it wraps as the texture does; along others it is clamped
}

// mapping is a texture on one triangle. The zero mapping is white.
type mapping struct {
	texture *scene.Texture
	chart   Chart
	u, v    geom.Vec3 // at the corners, in the image
	texels  interval  // see [mapping.footprint]
}

// filter says how a mapping is sampled.
type filter int

const (
	smooth filter = iota // as the texture says, at the level that is nearest to the footprint
	crisp                // one texel, of a level that is no coarser than the footprint
)

func newMapping(f *facet, texture *scene.Texture, chart Chart) mapping {
	if len(chart.Levels) == 0 {
		return mapping{}
	}
	m := mapping{texture: texture, chart: chart}
	for i, vertex := range f.vertices {
		m.u[i], m.v[i] = coordinatesAt(f.instance.Mesh, texture, vertex)
	}
	m.texels = m.footprint(f)
	return m
}

// levels returns the range of those that may be read.
func (m mapping) levels(how filter) (finest, coarsest int) {
	round := math.Round
	if how == crisp {
		round = math.Floor
	}
	levelOf := func(texels float64) int {
		return int(min(round(math.Log2(max(texels, 1))), float64(len(m.chart.Levels)-1)))
	}
	const levelDoubt = 1e-3
	return levelOf(m.texels.low * (1 - levelDoubt)), levelOf(m.texels.high * (1 + levelDoubt))
}

// inChart turns a coordinate in the image into one in the chart.
func (m mapping) inChart(coordinate interval, axis int) interval {
	moved := coordinate.plus(exactly(-m.chart.Origin[axis])).scaled(1 / m.chart.Size[axis])
	return moved.widened(rounding) // wrapping rounds too
}

// coordinatesAt returns where a vertex is in a texture. Coordinates that are missing count as (0, 0),
// and a result that is not finite becomes (0, 0) too.
func coordinatesAt(m *scene.Mesh, t *scene.Texture, vertex int) (u, v float64) {
	var uv [2]float32
	if t.UVSet >= 0 && t.UVSet < len(m.UVs) && len(m.UVs[t.UVSet]) > 0 {
		uv = m.UVs[t.UVSet][vertex]
	}
	point := geom.Vec3{float64(uv[0]), float64(uv[1]), 1}
	if x := t.Transform; x != [6]float32{} {
		rowU := geom.Widen([3]float32{x[0], x[2], x[4]})
		rowV := geom.Widen([3]float32{x[1], x[3], x[5]})
		point = geom.Vec3{point.Dot(rowU), point.Dot(rowV)}
	}
	if !point.IsFinite() {
		return 0, 0
	}
	return point[0], point[1]
}

// footprint returns how many texels of level 0 a voxel covers, or the triangle if that
// is smaller. It measures along the triangle's first edge, and across it.
func (m mapping) footprint(f *facet) interval {
	width := float64(m.chart.Levels[0].Width) / m.chart.Size[0]
	height := float64(m.chart.Levels[0].Height) / m.chart.Size[1]
	var texels [3]geom.Vec3
	doubt := rounding // the chart may start just before the image
	for i := range texels {
		texels[i] = geom.Vec3{m.u[i] * width, m.v[i] * height}
		doubt = max(doubt, rounding*texels[i].Len())
	}
	first := texels[1].Sub(texels[0])
	second := texels[2].Sub(texels[0])
	whole := exactly(max(first.Len(), second.Len())).widened(doubt)
	if len(f.axes) == 0 {
		return interval{0, whole.high}
	}

	edge := f.corners[1].Sub(f.corners[0])
	share := f.corners[2].Sub(f.corners[0]).Dot(edge) / edge.Dot(edge) // of the edge, to below the third corner
	along := exactly(first.Len()).widened(doubt).scaled(1 / edge.Len())
	acrossDoubt := doubt * (1 + f.corners[2].Sub(f.corners[0]).Len()/edge.Len())
	across := exactly(second.Sub(first.Mul(share)).Len()).widened(acrossDoubt).scaled(1 / f.heights[2])
	return interval{
		low:  min(max(along.low, across.low), whole.low),
		high: min(max(along.high, across.high), whole.high),
	}
}

// colourAt returns red, green, blue and alpha at a piece's point, from 0 to 1.
func (m mapping) colourAt(p piece, how filter) [4]interval {
	if m.texture == nil {
		return [4]interval{exactly(1), exactly(1), exactly(1), exactly(1)}
	}
	u := m.inChart(p.interpolate(m.u), 0)
	v := m.inChart(p.interpolate(m.v), 1)
	colour := [4]interval{nothing, nothing, nothing, nothing}
	finest, coarsest := m.levels(how)
	for index := finest; index <= coarsest; index++ {
		takesNearest := how == crisp || (m.texture.Nearest && index == 0)
		for c, found := range m.sample(m.chart.Levels[index], u, v, takesNearest) {
			colour[c] = colour[c].union(found).widened(rounding)
		}
	}
	return colour
}

// sample returns the colours of a level within a rectangle. A bilinear blend has its
// extremes at the rectangle's corners, or where its texels' centres divide it.
func (m mapping) sample(level Level, u, v interval, takesNearest bool) (colour [4]interval) {
	const widest = 16 // texels; a rectangle beyond that may have any colour
	x := u.scaled(float64(level.Width)).plus(exactly(-.5))
	y := v.scaled(float64(level.Height)).plus(exactly(-.5))
	if !(max(x.high-x.low, y.high-y.low) <= widest) {
		return [4]interval{{0, 1}, {0, 1}, {0, 1}, {0, 1}}
	}
	if takesNearest {
		x = interval{math.Floor(x.low + .5), math.Floor(x.high + .5)}
		y = interval{math.Floor(y.low + .5), math.Floor(y.high + .5)}
	}
	colour = [4]interval{nothing, nothing, nothing, nothing}
	for _, atY := range stops(y) {
		for _, atX := range stops(x) {
			for c, value := range m.blend(level, atX, atY) {
				colour[c] = colour[c].union(exactly(value))
			}
		}
	}
	return colour
}

// stops returns the ends of an interval, and the whole numbers between them.
func stops(a interval) []float64 {
	all := []float64{a.low, a.high}
	for x := math.Floor(a.low) + 1; x < a.high; x++ {
		all = append(all, x)
	}
	return all
}

// blend returns the bilinear blend of a level at x, y. Texels have their centres at whole numbers.
func (m mapping) blend(level Level, x, y float64) (colour [4]float64) {
	left, top := math.Floor(x), math.Floor(y)
	for down := range 2 {
		for right := range 2 {
			column := wrap(int(left)+right, level.Width, m.wrapAlong(0))
			row := wrap(int(top)+down, level.Height, m.wrapAlong(1))
			texel := level.Texels[column+row*level.Width]
			weight := (1 - math.Abs(x-left-float64(right))) * (1 - math.Abs(y-top-float64(down)))
			for c := range colour {
				component := uint16(texel[c/2] >> (16 * (c % 2))) // the low or the high half of a word
				colour[c] += weight * float64(component) / math.MaxUint16
			}
		}
	}
	return colour
}

func (m mapping) wrapAlong(axis int) scene.Wrap {
	if !m.chart.Tiles[axis] {
		return scene.Clamp
	}
	return [2]scene.Wrap{m.texture.WrapU, m.texture.WrapV}[axis]
}

func wrap(index, size int, rule scene.Wrap) int {
	modulo := func(period int) int { return (index%period + period) % period }
	switch rule {
	case scene.Clamp:
		return min(max(index, 0), size-1)
	case scene.Mirror:
		return min(modulo(2*size), 2*size-1-modulo(2*size))
	}
	return modulo(size)
}

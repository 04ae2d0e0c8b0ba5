package glossy

import (
	"image"
	"math"
	"sync"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/picture"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// sampler reads the linear colours of one of a material's two terms.
type sampler struct {
	Term
	pixels *image.NRGBA
	linear *[256]float64
}

var linearTable = sync.OnceValue(func() *[256]float64 {
	var table [256]float64
	for i := range table {
		table[i] = assemble.Linear(float64(i) / 255)
	}
	return &table
})

// newSampler loads the image of term. Without one, it has a single white texel.
func newSampler(term Term) (*sampler, error) {
	s := &sampler{Term: term, linear: linearTable()}
	if term.Texture.Image == nil {
		s.setSingleTexel()
		return s, nil
	}
	loaded, err := term.Texture.Image.Load()
	if err != nil {
		return nil, err
	}
	s.pixels = picture.Unpack(loaded)
	return s, nil
}

func (s *sampler) setSingleTexel() {
	s.pixels = &image.NRGBA{Pix: []byte{255, 255, 255, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}
}

// flatten makes s give its mean colour everywhere.
func (s *sampler) flatten() {
	size := s.pixels.Rect.Size()
	var sum Color
	for y := range size.Y {
		for x := range size.X {
			color, _ := s.texel(x, y)
			for c := range sum {
				sum[c] += color[c]
			}
		}
	}
	for c := range sum {
		s.Factor[c] *= sum[c] / float64(size.X*size.Y)
	}
	s.setSingleTexel()
}

// texel returns the colour, without the factor, and the alpha of a texel within the image.
func (s *sampler) texel(x, y int) (Color, float64) {
	p := s.pixels.NRGBAAt(x, y)
	return Color{s.linear[p.R], s.linear[p.G], s.linear[p.B]}, float64(p.A) / 255
}

// at returns the colour, with the factor, and the alpha at the coordinates (u, v).
func (s *sampler) at(u, v float64) (color Color, alpha float64) {
	m := s.matrix()
	size := s.pixels.Rect.Size()
	columns := taps(m[0]*u+m[2]*v+m[4], size.X, s.Texture.WrapU, s.Texture.Nearest)
	rows := taps(m[1]*u+m[3]*v+m[5], size.Y, s.Texture.WrapV, s.Texture.Nearest)
	for _, row := range rows {
		for _, column := range columns {
			weight := row.weight * column.weight
			if weight == 0 {
				continue
			}
			texel, texelAlpha := s.texel(column.index, row.index)
			for c := range color {
				color[c] += weight * texel[c]
			}
			alpha += weight * texelAlpha
		}
	}
	return color.times(s.Factor), alpha
}

// density returns how many texels a step of 1 along u, or along v for axis 1, passes.
func (s *sampler) density(axis int) float64 {
	size := s.pixels.Rect.Size()
	if size == image.Pt(1, 1) {
		return 0
	}
	m := s.matrix()
	return math.Hypot(m[2*axis]*float64(size.X), m[2*axis+1]*float64(size.Y))
}

// tap is a column or a row of texels, and its share in a sample.
type tap struct {
	index  int
	weight float64
}

// taps returns the two columns or rows, out of size, around coordinate.
func taps(coordinate float64, size int, wrap scene.Wrap, nearest bool) [2]tap {
	if size == 1 {
		return [2]tap{{0, 1}}
	}
	const farthest = 1 << 30 // fits an int
	position := min(max(coordinate*float64(size), -farthest), farthest)
	if nearest {
		return [2]tap{{wrapped(int(math.Floor(position)), size, wrap), 1}}
	}
	before := math.Floor(position - 0.5)
	share := position - 0.5 - before
	return [2]tap{
		{wrapped(int(before), size, wrap), 1 - share},
		{wrapped(int(before)+1, size, wrap), share},
	}
}

func wrapped(index, size int, wrap scene.Wrap) int {
	switch {
	case index >= 0 && index < size:
		return index
	case wrap == scene.Clamp:
		return min(max(index, 0), size-1)
	case wrap == scene.Mirror:
		index = wrapped(index, 2*size, scene.Repeat)
		return min(index, 2*size-1-index)
	}
	return (index%size + size) % size
}

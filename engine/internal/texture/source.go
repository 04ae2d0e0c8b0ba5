package texture

import (
	"errors"
	"hash/crc32"
	"image"
	"image/draw"
	"math"
	"slices"
	"sync"

	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/pixels"
)

// linearOf has the linear value of each sRGB byte, from 0 to 65,535.
var linearOf = sync.OnceValue(func() *[256]float32 {
	srgb := volume.Channel{Type: volume.SRGB8, Components: 4}
	var linear [256]float32
	for i := range linear {
		linear[i] = float32(math.MaxUint16 * srgb.Decode([]byte{byte(i)}, 0))
	}
	return &linear
})

// source reads the pixels of a decoded sRGB image.
type source struct {
	image   image.Image
	size    image.Point
	opaque  bool
	scratch *image.RGBA // one row

	checksum uint64 // of the pixels that have been read, in any order
}

func load(from *scene.Image) (*source, error) {
	decoded, err := from.Load()
	if err != nil {
		return nil, err
	}
	if decoded == nil || decoded.Bounds().Empty() {
		return nil, errors.New("it has no pixels")
	}
	size := decoded.Bounds().Size()
	scratch := image.NewRGBA(image.Rect(0, 0, size.X, 1))
	return &source{image: decoded, size: size, opaque: pixels.IsOpaque(decoded), scratch: scratch}, nil
}

// bytesOf returns row y, with four bytes for each pixel. Only those from first up to end are sure to be right.
func (s *source) bytesOf(y, first, end int) []byte {
	if straight, ok := s.image.(*image.NRGBA); ok {
		return straight.Pix[y*straight.Stride:]
	}
	origin := s.image.Bounds().Min
	if s.opaque { // draw.Draw has fast paths, but loses the colour of what is transparent
		draw.Draw(s.scratch, image.Rect(first, 0, end, 1), s.image, origin.Add(image.Pt(first, y)), draw.Src)
		return s.scratch.Pix
	}
	for x := first; x < end; x++ {
		c := pixels.Straight(s.image.At(origin.X+x, origin.Y+y))
		copy(s.scratch.Pix[4*x:], []byte{c.R, c.G, c.B, c.A})
	}
	return s.scratch.Pix
}

// readerOf returns the reader of a crop, whose pixels are covered as cover says.
func (s *source) readerOf(c crop, cover *coverage) rowReader {
	const alphaScale = math.MaxUint16 / math.MaxUint8
	linear := linearOf()
	columns := make([]int, c.size().X)
	for x := range columns {
		columns[x] = c.spans[0].pixelAt(x, s.size.X)
	}
	return func(y int, row []pixel) (first, end int) {
		first, end = cover.coveredIn(y)
		if first == end {
			return first, end
		}
		imageY := c.spans[1].pixelAt(y, s.size.Y)
		left, right := slices.Min(columns[first:end]), slices.Max(columns[first:end])+1
		bytes := s.bytesOf(imageY, left, right)
		s.checksum += scramble(uint64(imageY)<<32 | uint64(crc32.ChecksumIEEE(bytes[4*left:4*right])))

		covered := cover.row(y)
		for x := first; x < end; x++ {
			p := bytes[4*columns[x]:][:4]
			own := &row[x]
			own.r, own.g, own.b = linear[p[0]], linear[p[1]], linear[p[2]]
			own.alpha = float32(p[3]) * alphaScale
			own.area = coverageWeights[covered[x]]
		}
		return first, end
	}
}

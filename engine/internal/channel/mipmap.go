package channel

import (
	"fmt"
	"hash"
	"hash/crc32"
	"image"
	"image/draw"
	"math"

	"github.com/voxkiln/voxkiln/internal/pixels"
)

const texelBytes = 8

// Mipmap is an image at some size, and at half of that size again and again, down to one texel.
type Mipmap struct {
	Levels   []Level
	Checksum uint32 // of the image's own pixels

	size  image.Point // that it was made for; the atlas may have dropped that level
	table int         // where its table of levels is in the atlas
}

// Level is an image in linear light. A texel is red, green, blue and alpha in 16 bits
// each, from the low bits of its first word up.
type Level struct {
	Width, Height int
	Texels        [][2]uint32
}

func (l Level) size() image.Point { return image.Pt(l.Width, l.Height) }

func (l Level) packedSize() uint32 { return packHalves(uint32(l.Width), uint32(l.Height)) }

// packHalves returns a word of two 16-bit numbers.
func packHalves(low, high uint32) uint32 { return low | (high << 16) }

// round16 rounds x, which is not negative, to the nearest 16-bit number.
func round16(x float32) uint32 { return min(uint32(x+.5), math.MaxUint16) }

func halved(size image.Point) image.Point { return image.Pt(max(size.X/2, 1), max(size.Y/2, 1)) }

// pixel is linear red, green and blue, and alpha, from 0 to 65,535.
type pixel [4]float32

// rowReader fills row with the pixels of row y of an image.
type rowReader func(y int, row []pixel)

// newMipmap returns the mipmap of source whose finest level has the given size.
func newMipmap(source image.Image, size image.Point, weightByAlpha bool) *Mipmap {
	sourceSize := source.Bounds().Size()
	checksum := crc32.NewIEEE()
	fmt.Fprint(checksum, sourceSize)
	level := reduce(readerOf(source, checksum), sourceSize, size, weightByAlpha)

	m := &Mipmap{Levels: []Level{level}, Checksum: checksum.Sum32(), size: size}
	for level.Width > 1 || level.Height > 1 {
		level = reduce(level.readRow, level.size(), halved(level.size()), weightByAlpha)
		m.Levels = append(m.Levels, level)
	}
	if weightByAlpha {
		colourClearTexels(m.Levels)
	}
	return m
}

// readRow is the level's [rowReader].
func (l Level) readRow(y int, row []pixel) {
	for x, t := range l.Texels[y*l.Width:][:l.Width] {
		row[x] = pixel{float32(t[0] & 0xffff), float32(t[0] >> 16), float32(t[1] & 0xffff), float32(t[1] >> 16)}
	}
}

// readerOf returns the reader of an sRGB image. It adds the bytes of each row to checksum.
func readerOf(source image.Image, checksum hash.Hash) rowReader {
	const alphaScale = math.MaxUint16 / math.MaxUint8
	albedo := BuiltIn[0]
	var linear [256]float32
	for i := range linear {
		linear[i] = float32(math.MaxUint16 * albedo.Decode([]byte{byte(i)}, 0))
	}

	bounds := source.Bounds()
	scratch := image.NewRGBA(image.Rect(0, 0, bounds.Dx(), 1))
	opaque := pixels.IsOpaque(source)
	straight, _ := source.(*image.NRGBA)
	return func(y int, row []pixel) {
		bytes := scratch.Pix
		switch {
		case straight != nil:
			bytes = straight.Pix[y*straight.Stride:]
		case opaque: // draw.Draw has fast paths, but loses the colour of what is transparent
			draw.Draw(scratch, scratch.Rect, source, bounds.Min.Add(image.Pt(0, y)), draw.Src)
		default:
			for x := range row {
				c := pixels.Straight(source.At(bounds.Min.X+x, bounds.Min.Y+y))
				copy(bytes[4*x:], []byte{c.R, c.G, c.B, c.A})
			}
		}
		checksum.Write(bytes[:4*len(row)])
		for x := range row {
			p := bytes[4*x:][:4]
			row[x] = pixel{linear[p[0]], linear[p[1]], linear[p[2]], float32(p[3]) * alphaScale}
		}
	}
}

// texelSum is what the pixels under a texel add up to.
type texelSum struct {
	r, g, b, weight float32 // the weighted colours, and the sum of their weights
	alpha, area     float32 // the alphas weighted by area, and the sum of the areas
}

// mean returns the texel.
func (s *texelSum) mean() [2]uint32 {
	alpha := round16(s.alpha / s.area)
	if s.alpha > 0 {
		alpha = max(alpha, 1) // or a speck in a clear image would lose its colour
	}
	return [2]uint32{
		packHalves(round16(s.r/s.weight), round16(s.g/s.weight)),
		packHalves(round16(s.b/s.weight), alpha),
	}
}

// reduce resizes an image with a box filter: each texel is the mean of the area that it covers.
// It reads each row of the image once, from the top.
func reduce(read rowReader, from, to image.Point, weightByAlpha bool) Level {
	// With this weight, a texel that covers only transparent pixels still has a colour. Beside any
	// other pixel, it is too small to show.
	const transparentWeight = 1e-15

	level := Level{Width: to.X, Height: to.Y, Texels: make([][2]uint32, 0, texelsIn(to))}
	columns := overlaps(from.X, to.X)
	rows := overlaps(from.Y, to.Y)
	pixels := make([]pixel, from.X)
	sums := make([]texelSum, to.X)
	lastRead := -1
	for i, row := range rows {
		if row.pixel != lastRead {
			read(row.pixel, pixels)
			lastRead = row.pixel
		}
		for _, column := range columns {
			p := &pixels[column.pixel]
			area := column.share * row.share
			weight := area
			if weightByAlpha {
				weight *= p[3]/math.MaxUint16 + transparentWeight
			}
			s := &sums[column.texel]
			s.r += p[0] * weight
			s.g += p[1] * weight
			s.b += p[2] * weight
			s.weight += weight
			s.alpha += p[3] * area
			s.area += area
		}

		texelRowIsDone := i+1 == len(rows) || rows[i+1].texel != row.texel
		if texelRowIsDone {
			for x := range sums {
				level.Texels = append(level.Texels, sums[x].mean())
			}
			clear(sums)
		}
	}
	return level
}

// overlap is the share of a pixel that lies in a texel, along one axis.
type overlap struct {
	pixel, texel int
	share        float32
}

// overlaps lays a run of texels over a run of pixels, and returns the overlaps in order.
func overlaps(pixels, texels int) (all []overlap) {
	// In these units both have whole lengths.
	pixelLength := texels
	texelLength := pixels
	for texel := range texels {
		start := texel * texelLength
		end := start + texelLength
		for pixel := start / pixelLength; pixel*pixelLength < end; pixel++ {
			shared := min(end, (pixel+1)*pixelLength) - max(start, pixel*pixelLength)
			all = append(all, overlap{pixel: pixel, texel: texel, share: float32(shared) / float32(pixelLength)})
		}
	}
	return all
}

package channel

import (
	"fmt"
	"hash"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
)

// Mipmap is a picture at some size, and at half of it again and again.
type Mipmap struct {
	Levels   []Level
	Checksum uint32 // of the image's own pixels

	size  image.Point // that it was made for; the atlas may have dropped that level
	first int         // in the atlas
}

// Level is a picture in linear light. A texel is red, green, blue and alpha in 16 bits
// each, from the low bits of its first word up.
type Level struct {
	Width, Height int
	Texels        [][2]uint32
}

func (l Level) packedSize() uint32 { return uint32(l.Width | l.Height<<16) }

func halved(side int) int { return max(side/2, 1) }

// pixel is linear red, green and blue, and alpha, from 0 to 65,535.
type pixel [4]float32

func newMipmap(source image.Image, size image.Point, byAlpha bool) *Mipmap {
	checksum := crc32.NewIEEE()
	fmt.Fprint(checksum, source.Bounds().Size())
	level := reduce(source.Bounds().Size(), rowsOf(source, checksum), size.X, size.Y, byAlpha)
	m := &Mipmap{Levels: []Level{level}, Checksum: checksum.Sum32(), size: size}
	for level.Width > 1 || level.Height > 1 {
		level = reduce(image.Pt(level.Width, level.Height), level.row, halved(level.Width), halved(level.Height), byAlpha)
		m.Levels = append(m.Levels, level)
	}
	return m
}

func (l Level) row(y int, row []pixel) {
	for x, t := range l.Texels[y*l.Width:][:l.Width] {
		row[x] = pixel{float32(t[0] & 0xffff), float32(t[0] >> 16), float32(t[1] & 0xffff), float32(t[1] >> 16)}
	}
}

// rowsOf returns a function that reads one row of a picture in sRGB, and adds its
// bytes to a checksum.
func rowsOf(source image.Image, checksum hash.Hash) func(y int, row []pixel) {
	var linear [256]float32
	for i := range linear {
		linear[i] = float32(65535 * BuiltIn[0].Decode([]byte{byte(i)}, 0))
	}
	bounds := source.Bounds()
	line := image.NewRGBA(image.Rect(0, 0, bounds.Dx(), 1))
	opaque, _ := source.(interface{ Opaque() bool })
	isOpaque := opaque != nil && opaque.Opaque()
	straight, _ := source.(*image.NRGBA)
	return func(y int, row []pixel) {
		bytes := line.Pix
		switch {
		case straight != nil:
			bytes = straight.Pix[y*straight.Stride:]
		case isOpaque: // this has fast paths, but loses the colour of what is transparent
			draw.Draw(line, line.Rect, source, bounds.Min.Add(image.Pt(0, y)), draw.Src)
		default:
			for x := range row {
				c := straightColour(source.At(bounds.Min.X+x, bounds.Min.Y+y))
				copy(bytes[4*x:], []byte{c.R, c.G, c.B, c.A})
			}
		}
		checksum.Write(bytes[:4*len(row)])
		for x := range row {
			p := bytes[4*x:][:4]
			row[x] = pixel{linear[p[0]], linear[p[1]], linear[p[2]], float32(p[3]) * 257}
		}
	}
}

func straightColour(c color.Color) color.NRGBA {
	switch c := c.(type) {
	case color.NYCbCrA:
		r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
		return color.NRGBA{r, g, b, c.A}
	case color.NRGBA64:
		return color.NRGBA{uint8(c.R >> 8), uint8(c.G >> 8), uint8(c.B >> 8), uint8(c.A >> 8)}
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}

// sum is weighted colours and their weight, and alphas and theirs.
type sum struct{ r, g, b, weight, alpha, area float32 }

// reduce makes each texel the mean of the area that it covers.
func reduce(from image.Point, read func(int, []pixel), width, height int, byAlpha bool) Level {
	l := Level{width, height, make([][2]uint32, 0, width*height)}
	row, sums, columns := make([]pixel, from.X), make([]sum, width), overlaps(from.X, width)
	rows, last := overlaps(from.Y, height), -1
	for i, down := range rows {
		if down.from != last {
			read(down.from, row)
			last = down.from
		}
		for _, across := range columns {
			p, s, area := &row[across.from], &sums[across.to], across.share*down.share
			weight := area
			if byAlpha {
				weight *= p[3]/65535 + 1.0/256
			}
			*s = sum{s.r + p[0]*weight, s.g + p[1]*weight, s.b + p[2]*weight, s.weight + weight, s.alpha + p[3]*area, s.area + area}
		}
		if i+1 == len(rows) || rows[i+1].to != down.to {
			for _, s := range sums {
				l.Texels = append(l.Texels, [2]uint32{word(s.r/s.weight) | word(s.g/s.weight)<<16, word(s.b/s.weight) | word(s.alpha/s.area)<<16})
			}
			clear(sums)
		}
	}
	return l
}

func word(x float32) uint32 { return min(uint32(x+.5), 65535) }

// overlap is how much of a pixel lies in a texel, along one axis.
type overlap struct {
	from, to int
	share    float32
}

func overlaps(pixels, texels int) (all []overlap) {
	for to := range texels {
		start, end := to*pixels, (to+1)*pixels // in 1/texels of a pixel
		for from := start / texels; from*texels < end; from++ {
			all = append(all, overlap{from, to, float32(min(end, (from+1)*texels)-max(start, from*texels)) / float32(texels)})
		}
	}
	return all
}

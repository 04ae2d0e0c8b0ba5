// Package movie writes pictures as a GIF that loops.
package movie

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/palette"
	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
)

const (
	// MostFPS is the highest rate at which browsers play a GIF.
	MostFPS = 50

	// unchanged is the transparent colour, which leaves a pixel as it was.
	unchanged = palette.Size
)

// Write writes frames, which must be opaque and of one size, to w at fps frames a
// second. They share one palette, so that nothing flickers.
func Write(w io.Writer, frames []*image.RGBA, fps float64) error {
	var histogram palette.Histogram
	for _, frame := range frames {
		eachRun(frame, func(c parts.Color, _, count int) { histogram.Add(c, int64(count)) })
	}
	chosen := palette.Choose(&histogram)
	colors := gifPalette(chosen.Colors)

	size := frames[0].Rect.Size()
	movie := gif.GIF{Config: image.Config{ColorModel: colors, Width: size.X, Height: size.Y}}
	shown := make([]uint8, size.X*size.Y)
	for i, frame := range frames {
		changes := image.NewPaletted(image.Rectangle{Max: size}, colors)
		eachRun(frame, func(c parts.Color, first, count int) {
			index := chosen.Index(c)
			for at := first; at < first+count; at++ {
				changes.Pix[at] = index
				if i > 0 && shown[at] == index {
					changes.Pix[at] = unchanged
				}
				shown[at] = index
			}
		})
		movie.Image = append(movie.Image, changes)
		movie.Delay = append(movie.Delay, delay(i, fps))
		movie.Disposal = append(movie.Disposal, gif.DisposalNone)
	}
	return gif.EncodeAll(w, &movie)
}

// gifPalette returns chosen, padded with black, and then the transparent colour.
func gifPalette(chosen []parts.Color) color.Palette {
	colors := make(color.Palette, unchanged+1)
	for i := range unchanged {
		colors[i] = color.Black
	}
	for i, c := range chosen {
		colors[i] = color.RGBA{c.Component(0), c.Component(1), c.Component(2), 255}
	}
	colors[unchanged] = color.RGBA{}
	return colors
}

// delay returns how long a frame is shown, in hundredths of a second. Its start and
// its end are rounded, so that the rounding does not add up over the frames.
func delay(frame int, fps float64) int {
	start := math.Round(100 * float64(frame) / fps)
	end := math.Round(100 * float64(frame+1) / fps)
	return int(min(end-start, math.MaxUint16))
}

// eachRun visits the stretches of one colour in each row.
func eachRun(frame *image.RGBA, visit func(c parts.Color, first, count int)) {
	size := frame.Rect.Size()
	for y := range size.Y {
		row := frame.Pix[y*frame.Stride:]
		for x := 0; x < size.X; {
			c := binary.LittleEndian.Uint32(row[4*x:])
			end := x + 1
			for end < size.X && binary.LittleEndian.Uint32(row[4*end:]) == c {
				end++
			}
			visit(parts.Color(c), y*size.X+x, end-x)
			x = end
		}
	}
}

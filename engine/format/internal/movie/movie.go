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

// Write takes opaque frames of one size. They share a palette, so that nothing flickers.
func Write(w io.Writer, frames []*image.RGBA, fps float64) error {
	var histogram palette.Histogram
	for _, frame := range frames {
		eachRun(frame, func(c parts.Color, _, count int) { histogram.Add(c, int64(count)) })
	}
	chosen := palette.Choose(&histogram)
	colors := make(color.Palette, unchanged+1)
	for i := range colors {
		if colors[i] = (color.RGBA{}); i < len(chosen.Colors) {
			c := chosen.Colors[i]
			colors[i] = color.RGBA{uint8(c), uint8(c >> 8), uint8(c >> 16), 255}
		} else if i < unchanged {
			colors[i] = color.Black
		}
	}
	size := frames[0].Rect.Size()
	movie := gif.GIF{Config: image.Config{ColorModel: colors, Width: size.X, Height: size.Y}}
	shown := make([]uint8, size.X*size.Y)
	for i, frame := range frames {
		changes := image.NewPaletted(image.Rectangle{Max: size}, colors)
		eachRun(frame, func(c parts.Color, first, count int) {
			index := chosen.Index(c)
			for at := first; at < first+count; at++ {
				if changes.Pix[at] = index; i > 0 && shown[at] == index {
					changes.Pix[at] = unchanged
				}
				shown[at] = index
			}
		})
		// Delays are in hundredths of a second, and their rounding must not add up.
		delay := math.Round(100*float64(i+1)/fps) - math.Round(100*float64(i)/fps)
		movie.Image, movie.Delay = append(movie.Image, changes), append(movie.Delay, int(min(delay, math.MaxUint16)))
		movie.Disposal = append(movie.Disposal, gif.DisposalNone)
	}
	return gif.EncodeAll(w, &movie)
}

// eachRun visits the stretches of one colour in each row.
func eachRun(frame *image.RGBA, visit func(c parts.Color, first, count int)) {
	size := frame.Rect.Size()
	for y := range size.Y {
		row := frame.Pix[y*frame.Stride:]
		for x, end := 0, 0; x < size.X; x = end {
			c := binary.LittleEndian.Uint32(row[4*x:])
			for end = x + 1; end < size.X && binary.LittleEndian.Uint32(row[4*end:]) == c; {
				end++
			}
			visit(parts.Color(c), y*size.X+x, end-x)
		}
	}
}

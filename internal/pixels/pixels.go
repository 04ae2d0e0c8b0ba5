// Package pixels reads images without losing the colour of what is transparent, since a
// texture's alpha need not be an opacity.
package pixels

import (
	"image"
	"image/color"
)

// IsOpaque reports whether source is known to have no transparent pixel.
func IsOpaque(source image.Image) bool {
	known, ok := source.(interface{ Opaque() bool })
	return ok && known.Opaque()
}

// Straight returns c with alpha that is not premultiplied. Unlike [color.NRGBAModel], it
// keeps the colour of a transparent pixel.
func Straight(c color.Color) color.NRGBA {
	switch c := c.(type) {
	case color.NYCbCrA:
		r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
		return color.NRGBA{R: r, G: g, B: b, A: c.A}
	case color.NRGBA64:
		return color.NRGBA{R: uint8(c.R >> 8), G: uint8(c.G >> 8), B: uint8(c.B >> 8), A: uint8(c.A >> 8)}
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}

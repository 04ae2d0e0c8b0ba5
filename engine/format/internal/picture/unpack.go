package picture

import (
	"image"
	"image/color"
	"image/draw"
)

// Unpack returns the pixels of p from (0, 0) on, which may be p itself. A clear pixel
// keeps its colour, since a texture's alpha need not be an opacity.
func Unpack(p image.Image) *image.NRGBA {
	bounds := p.Bounds()
	if ready, ok := p.(*image.NRGBA); ok && bounds.Min == (image.Point{}) {
		return ready
	}
	size := image.Rectangle{Max: bounds.Size()}
	if isOpaque(p) {
		// Drawing is fast only into RGBA, whose bytes are those of NRGBA if it is opaque.
		drawn := image.NewRGBA(size)
		draw.Draw(drawn, size, p, bounds.Min, draw.Src)
		return &image.NRGBA{Pix: drawn.Pix, Stride: drawn.Stride, Rect: size}
	}
	unpacked := image.NewNRGBA(size)
	for y := range size.Dy() {
		for x := range size.Dx() {
			unpacked.SetNRGBA(x, y, straight(p.At(bounds.Min.X+x, bounds.Min.Y+y)))
		}
	}
	return unpacked
}

func isOpaque(p image.Image) bool {
	known, ok := p.(interface{ Opaque() bool })
	return ok && known.Opaque()
}

// straight converts c without multiplying it by its alpha on the way.
func straight(c color.Color) color.NRGBA {
	switch c := c.(type) {
	case color.NRGBA64:
		return color.NRGBA{R: uint8(c.R >> 8), G: uint8(c.G >> 8), B: uint8(c.B >> 8), A: uint8(c.A >> 8)}
	case color.NYCbCrA:
		r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
		return color.NRGBA{R: r, G: g, B: b, A: c.A}
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}

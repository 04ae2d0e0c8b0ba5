package picture

import (
	"image"
	"image/draw"

	"github.com/voxkiln/voxkiln/internal/pixels"
)

// Unpack returns the pixels of p from (0, 0) on, which may be p itself. A clear pixel
// keeps its colour, since a texture's alpha need not be an opacity.
func Unpack(p image.Image) *image.NRGBA {
	bounds := p.Bounds()
	if ready, ok := p.(*image.NRGBA); ok && bounds.Min == (image.Point{}) {
		return ready
	}
	size := image.Rectangle{Max: bounds.Size()}
	if pixels.IsOpaque(p) {
		// Drawing is fast only into RGBA, whose bytes are those of NRGBA if it is opaque.
		drawn := image.NewRGBA(size)
		draw.Draw(drawn, size, p, bounds.Min, draw.Src)
		return &image.NRGBA{Pix: drawn.Pix, Stride: drawn.Stride, Rect: size}
	}
	unpacked := image.NewNRGBA(size)
	for y := range size.Dy() {
		for x := range size.Dx() {
			unpacked.SetNRGBA(x, y, pixels.Straight(p.At(bounds.Min.X+x, bounds.Min.Y+y)))
		}
	}
	return unpacked
}

package picture

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// Masked returns the image colors, or white if that is nil, with its alpha taken from
// mask: the mask's own alpha, or its brightness if it is opaque.
func Masked(colors, mask *scene.Image) *scene.Image {
	if colors == nil {
		return &scene.Image{Name: mask.Name, Load: func() (image.Image, error) {
			alpha, err := mask.Load()
			if err != nil {
				return nil, err
			}
			return applyMask(image.White, alpha.Bounds(), alpha), nil
		}}
	}
	return &scene.Image{Name: colors.Name, Load: func() (image.Image, error) {
		base, err := colors.Load()
		if err != nil {
			return nil, err
		}
		alpha, err := mask.Load()
		if err != nil {
			return nil, fmt.Errorf("its mask %.200q cannot be used: %w", mask.Name, err)
		}
		return applyMask(base, base.Bounds(), alpha), nil
	}}
}

// applyMask works at the size of the image that has more pixels, so that neither
// a flat colour nor a coarse mask blurs the other.
func applyMask(base image.Image, bounds image.Rectangle, mask image.Image) *image.NRGBA {
	colors := copyPixels(base, bounds)
	alpha := copyPixels(mask, mask.Bounds())
	isGray := alpha.Opaque()
	result := colors
	if len(alpha.Pix) > len(colors.Pix) {
		result = alpha
	}
	size := result.Rect.Size()
	nearest := func(p *image.NRGBA, x, y int) color.NRGBA {
		return p.NRGBAAt(x*p.Rect.Dx()/size.X, y*p.Rect.Dy()/size.Y)
	}
	for y := range size.Y {
		for x := range size.X {
			c := nearest(colors, x, y)
			m := nearest(alpha, x, y)
			c.A = m.A
			if isGray {
				c.A = uint8((int(m.R) + int(m.G) + int(m.B)) / 3)
			}
			result.SetNRGBA(x, y, c)
		}
	}
	return result
}

// copyPixels returns a copy that starts at (0, 0).
func copyPixels(p image.Image, bounds image.Rectangle) *image.NRGBA {
	unpacked := image.NewNRGBA(image.Rectangle{Max: bounds.Size()})
	draw.Draw(unpacked, unpacked.Rect, p, bounds.Min, draw.Src)
	return unpacked
}

package glossy

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"sync"

	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// freeTexels is how large a baked image may be, even if both of its sources are smaller.
const freeTexels = 4096 * 4096

// Term is the diffuse or the specular colour of a material: a factor times a texture.
type Term struct {
	Factor  Color
	Texture scene.Texture // white if it has no image; its transform is finite
}

// matrix returns the transform of the term's texture.
func (t *Term) matrix() (m [6]float64) {
	if t.Texture.Transform == [6]float32{} {
		return [6]float64{1, 0, 0, 1, 0, 0}
	}
	for i, value := range t.Texture.Transform {
		m[i] = float64(value)
	}
	return m
}

// Window is a rectangle of texture coordinates.
type Window struct{ Min, Max [2]float64 }

// UnitWindow holds an image once.
var UnitWindow = Window{Max: [2]float64{1, 1}}

// Repeats returns how often the term's image fits into w, along the axis where that is most.
func (t *Term) Repeats(w Window) float64 {
	m := t.matrix()
	alongU := math.Hypot(m[0], m[1]) * (w.Max[0] - w.Min[0])
	alongV := math.Hypot(m[2], m[3]) * (w.Max[1] - w.Min[1])
	return max(alongU, alongV)
}

// NeedsBake reports whether the base colours need an image of their own. Otherwise they
// are the [BaseColor] of the two factors, times any diffuse texture.
func NeedsBake(diffuse, specular Term) bool {
	if specular.Texture.Image != nil {
		return true
	}
	if diffuse.Texture.Image == nil {
		return false
	}
	// Without metal the conversion only scales the diffuse colour, but a factor ends at 1.
	return CanBeMetal(specular.Factor) || diffuse.Factor.strength()*diffuseScale(specular.Factor) > 1+epsilon
}

// Bake describes an image of base colours.
type Bake struct {
	Diffuse, Specular Term
	Window            Window // the coordinates that the image spans

	// MeanSpecular takes the mean of the specular texture, for one that cannot be aligned
	// with the diffuse texture.
	MeanSpecular bool
}

// Load returns the base colours in sRGB, with the alpha of the diffuse texture.
func (b *Bake) Load() (image.Image, error) {
	diffuse, err := newSampler(b.Diffuse)
	if err != nil {
		return nil, err
	}
	specular, err := newSampler(b.Specular)
	if err != nil {
		return nil, fmt.Errorf("the specular texture %.200q cannot be used: %w", b.Specular.Texture.Image.Name, err)
	}
	if b.MeanSpecular {
		specular.flatten()
	}

	size := b.size(diffuse, specular)
	baked := image.NewNRGBA(image.Rectangle{Max: size})
	srgb := srgbTable()
	encode := func(linear float64) uint8 { return srgb[int(linear*srgbSteps+0.5)] }
	parallel.Each(size.Y, func(y int) {
		v := mix(b.Window.Min[1], b.Window.Max[1], (float64(y)+0.5)/float64(size.Y))
		for x := range size.X {
			u := mix(b.Window.Min[0], b.Window.Max[0], (float64(x)+0.5)/float64(size.X))
			diffuseColor, alpha := diffuse.at(u, v)
			specularColor, _ := specular.at(u, v) // its alpha is the glossiness
			base := BaseColor(diffuseColor, specularColor)
			texel := color.NRGBA{R: encode(base[0]), G: encode(base[1]), B: encode(base[2]), A: uint8(255*alpha + 0.5)}
			baked.SetNRGBA(x, y, texel)
		}
	})
	return baked, nil
}

// size returns a size that keeps the detail of both sources, as far as memory allows.
func (b *Bake) size(diffuse, specular *sampler) image.Point {
	const longestSide = math.MaxUint16
	var sides [2]float64
	for axis := range sides {
		density := max(diffuse.density(axis), specular.density(axis))
		extent := b.Window.Max[axis] - b.Window.Min[axis]
		sides[axis] = min(max(math.Round(density*extent), 1), longestSide)
	}
	limit := max(freeTexels, len(diffuse.pixels.Pix)/4, len(specular.pixels.Pix)/4)
	shrink := min(math.Sqrt(float64(limit)/(sides[0]*sides[1])), 1)
	return image.Pt(int(math.Ceil(sides[0]*shrink)), int(math.Ceil(sides[1]*shrink)))
}

// srgbSteps is fine enough to tell the darkest bytes apart.
const srgbSteps = 1 << 16

// srgbTable returns the sRGB byte for each step of a linear component.
var srgbTable = sync.OnceValue(func() *[srgbSteps + 1]uint8 {
	var table [srgbSteps + 1]uint8
	for i := range table {
		linear := float64(i) / srgbSteps
		encoded := 12.92 * linear
		if linear > 0.0031308 {
			encoded = 1.055*math.Pow(linear, 1/2.4) - 0.055
		}
		table[i] = uint8(math.Round(255 * encoded))
	}
	return &table
})

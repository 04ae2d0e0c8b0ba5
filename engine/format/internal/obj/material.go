package obj

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/picture"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// build says in glTF's terms what a definition means.
func (l *library) build(d *definition) *scene.Material {
	m := &scene.Material{
		BaseColorTexture: l.texture(d.folder, d.diffuseMap),
		EmissiveTexture:  l.texture(d.folder, d.emissiveMap),
		AlphaCutoff:      0.5,
	}
	for c, value := range factor(d.diffuse, d.diffuseMap) {
		m.BaseColor[c] = float32(assemble.Linear(min(value, 1)))
	}
	// Beyond 1, an emissive colour is a hue times a strength.
	emissive := factor(d.emissive, d.emissiveMap)
	strength := max(1, emissive[0], emissive[1], emissive[2])
	for c, value := range emissive {
		m.Emissive[c] = float32(strength * assemble.Linear(value/strength))
	}
	if mask := l.texture(d.folder, d.alphaMap); mask != nil {
		m.AlphaMode = scene.AlphaMask
		m.BaseColorTexture = l.withMask(m.BaseColorTexture, mask)
	}
	m.BaseColor[3] = float32(min(d.opacity, 1))
	if m.BaseColor[3] < 1 {
		m.AlphaMode = scene.AlphaBlend
	}
	return m
}

// factor returns the colour that the map m is multiplied by. Black counts as white
// if there is a map: some exporters write it to say that the map alone counts.
func factor(color [3]float64, m *textureMap) [3]float64 {
	if m != nil && color == [3]float64{} {
		return [3]float64{1, 1, 1}
	}
	return color
}

func (l *library) texture(folder string, m *textureMap) *scene.Texture {
	if m == nil {
		return nil
	}
	t := &scene.Texture{Image: l.image(folder, m.file)}
	if m.clamp {
		t.WrapU, t.WrapV = scene.Clamp, scene.Clamp
	}
	if m.scale != [3]float64{1, 1, 1} || m.offset != [3]float64{} {
		// The options apply before v is flipped.
		t.Transform = [6]float32{
			float32(m.scale[0]), 0,
			0, float32(m.scale[1]),
			float32(m.offset[0]), float32(1 - m.scale[1] - m.offset[1]),
		}
	}
	return t
}

// withMask returns the texture colors with its alpha taken from mask. If colors is
// nil, the result is placed and wrapped as mask is.
func (l *library) withMask(colors, mask *scene.Texture) *scene.Texture {
	result := *mask
	var colorImage *scene.Image
	if colors != nil {
		result = *colors
		colorImage = colors.Image
	}
	if colorImage == mask.Image { // the image has its alpha already
		return colors
	}
	key := [2]*scene.Image{colorImage, mask.Image}
	if l.masked[key] == nil {
		l.masked[key] = picture.Masked(colorImage, mask.Image)
	}
	result.Image = l.masked[key]
	return &result
}

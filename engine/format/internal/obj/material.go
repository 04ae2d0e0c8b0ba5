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
		m.AlphaMode, m.BaseColorTexture = scene.AlphaMask, l.withMask(m.BaseColorTexture, mask)
	}
	if m.BaseColor[3] = float32(min(d.opacity, 1)); m.BaseColor[3] < 1 {
		m.AlphaMode = scene.AlphaBlend
	}
	return m
}

// factor takes black for white beside a map, which some exporters write to say
// that the map alone counts.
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
		t.Transform = [6]float32{0: float32(m.scale[0]), 3: float32(m.scale[1]), 4: float32(m.offset[0]), 5: float32(1 - m.scale[1] - m.offset[1])}
	}
	return t
}

// withMask returns a texture that lies as colors does, if there is one.
func (l *library) withMask(colors, mask *scene.Texture) *scene.Texture {
	result, pair := *mask, [2]*scene.Image{nil, mask.Image}
	if colors != nil {
		result, pair[0] = *colors, colors.Image
	}
	if pair[0] == pair[1] { // it has its alpha already
		return colors
	}
	if l.masked[pair] == nil {
		l.masked[pair] = picture.Masked(pair[0], pair[1])
	}
	result.Image = l.masked[pair]
	return &result
}

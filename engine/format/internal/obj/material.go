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
		Emissive:         d.emission(),
		AlphaCutoff:      picture.Cutoff,
	}
	hasImage := false
	if d.diffuseMap != nil {
		file := l.image(d.folder, d.diffuseMap.file)
		mode, err := file.AlphaMode()
		hasImage = err == nil // if not, it gets its warning when its colours are needed
		statesOpacity := d.alphaMap != nil || d.opacity < 1
		if mode == scene.AlphaMask && !statesOpacity {
			m.AlphaMode = scene.AlphaMask
			m.BaseColorTexture.Image = file.Cutout
		}
	}
	base := d.baseColor(hasImage)
	copy(m.BaseColor[:], base[:])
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

// baseColor returns the linear factor of map_Kd. hasImage says that its image can be read.
func (d *definition) baseColor(hasImage bool) (color [3]float32) {
	if d.byBlender && hasImage {
		return [3]float32{1, 1, 1}
	}
	for c, value := range factor(d.diffuse, d.diffuseMap) {
		color[c] = float32(d.linear(min(value, 1)))
	}
	return color
}

// emission returns the linear factor of map_Ke.
func (d *definition) emission() (color [3]float32) {
	if d.lostEmissiveMap { // the factor alone would make all of the surface glow
		return color
	}
	// Beyond 1, an emissive colour is a hue times a strength.
	emissive := factor(d.emissive, d.emissiveMap)
	strength := max(1, emissive[0], emissive[1], emissive[2])
	for c, value := range emissive {
		hue := d.linear(value / strength)
		if d.byBlender && d.emissiveMap != nil {
			hue = 1
		}
		color[c] = float32(strength * hue)
	}
	return color
}

// linear returns the linear value of a component, from 0 to 1, of one of d's colours.
func (d *definition) linear(component float64) float64 {
	if d.byBlender {
		return component
	}
	return assemble.Linear(component)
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
	t := &scene.Texture{Image: l.image(folder, m.file).Image}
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

package channel

import (
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/texture"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// white is the material of a mesh that has none.
var white = &scene.Material{BaseColor: [4]float32{1, 1, 1, 1}}

func materialOf(m *scene.Mesh) *scene.Material {
	if m.Material == nil {
		return white
	}
	return m.Material
}

// IsWhite reports whether m has no vertex colours, no base colour and no texture for it.
func IsWhite(m *scene.Mesh) bool {
	material := materialOf(m)
	return len(m.Colors) == 0 && material.BaseColor == white.BaseColor && texture.Usable(material.BaseColorTexture) == nil
}

// Library is what all groups and tiles of a scene must agree on: the textures, the
// ids of materials, and the range of each float channel.
type Library struct {
	Plan
	AlphaCut  bool              // alpha masks cut voxels away
	Materials []*scene.Material // by id

	ids         map[*scene.Material]uint32
	ranges      map[string]valueRange
	alphaBlends bool // some material is partly transparent

	atlas       *texture.Atlas
	picksTexels bool // the base textures are reduced for crisp colours
}

// Settings say what a library is for.
type Settings struct {
	Layout   volume.Layout // it must come from [CompleteLayout]
	AlphaCut bool
	Crisp    bool // see [Plan.Crisp]
}

// NewLibrary returns a library that has seen no instance.
func NewLibrary(settings Settings) *Library {
	plan := NewPlan(settings.Layout, settings.Crisp)
	return &Library{
		Plan:        plan,
		AlphaCut:    settings.AlphaCut,
		ids:         map[*scene.Material]uint32{},
		atlas:       texture.NewAtlas(),
		picksTexels: plan.Crisp,
	}
}

// Fresh returns a library for the same channels that has seen no instance.
func (l *Library) Fresh() *Library {
	return NewLibrary(Settings{Layout: l.Layout, AlphaCut: l.AlphaCut, Crisp: l.Crisp})
}

// WithoutChannels returns a shallow copy of the library that only cuts.
func (l Library) WithoutChannels() *Library {
	l.Plan = NewPlan(nil, false)
	return &l
}

// WithoutCuts returns a shallow copy of the library that cuts nothing.
func (l Library) WithoutCuts() *Library {
	l.AlphaCut = false
	return &l
}

// ReadsMaterials reports whether fragments need their triangles' materials and attributes.
func (l *Library) ReadsMaterials() bool { return len(l.Layout) > 0 || l.AlphaCut }

// NumberMaterial gives the material of m the next id, unless it has one.
func (l *Library) NumberMaterial(m *scene.Mesh) {
	material := materialOf(m)
	if _, found := l.ids[material]; found {
		return
	}
	l.ids[material] = uint32(len(l.Materials))
	l.Materials = append(l.Materials, material)
}

// MaterialID returns the value of the material channel for m, after [Library.NumberMaterial].
func (l *Library) MaterialID(m *scene.Mesh) uint32 { return l.ids[materialOf(m)] }

// Scale returns a power of 2 that no value of channel exceeds, if that holds floats. The channel's
// sums are precise to 30 bits below it.
func (l *Library) Scale(channel string) float32 { return l.ranges[channel].scale() }

// Warnings says which textures could not be read, and which channels lose precision.
func (l *Library) Warnings() []string {
	warnings := slices.Clone(l.atlas.Warnings)
	for _, m := range l.Materials {
		if l.emissionHasFailed(l.emissiveTexture(&scene.Mesh{Material: m})) {
			warnings = append(warnings, fmt.Sprintf("material %q gives no light without its emissive texture", m.Name))
		}
	}
	for _, c := range l.Stored {
		values := l.ranges[c.Name]
		if values.losesPrecision() {
			warnings = append(warnings, fmt.Sprintf(
				"channel %s has values up to %.3g, so those around %.1g lose their precision or become 0: take out the largest",
				c.Name, values.largest, values.typical))
		}
	}
	return warnings
}

// TextureBytes returns the size of the textures on the device.
func (l *Library) TextureBytes() int { return len(l.atlas.Bytes()) }

// Mappings returns where m is in its base colour texture and in its emissive one. Each is the zero
// mapping if m has no such texture, or if nothing reads it. The library must have been updated with
// the needs of m.
func (l *Library) Mappings(m *pose.Mesh) (base, emissive texture.Mapping) {
	base = l.atlas.Mapping(m, l.baseTexture(m.Mesh), l.baseReduction(m.Mesh))
	emissive = l.atlas.Mapping(m, l.emissiveTexture(m.Mesh), texture.Reduction{})
	return base, emissive
}

// Checksums returns a hash of the pixels that are read of each of the same two textures, or 0 if none is.
func (l *Library) Checksums(m *scene.Mesh) (base, emissive uint64) {
	if t := l.baseTexture(m); t != nil {
		base = l.atlas.Checksum(texture.Key{Image: t.Image, Reduction: l.baseReduction(m)})
	}
	if t := l.emissiveTexture(m); t != nil {
		emissive = l.atlas.Checksum(texture.Key{Image: t.Image})
	}
	return base, emissive
}

func (l *Library) baseReduction(m *scene.Mesh) texture.Reduction {
	return texture.Reduction{WeightByAlpha: materialOf(m).AlphaMode != scene.AlphaOpaque, Pick: l.picksTexels}
}

// emissionHasFailed reports whether the image of an emissive texture could not be read. t may be nil. The
// material's factor is usually white, so by itself it would make the whole surface glare.
func (l *Library) emissionHasFailed(t *scene.Texture) bool {
	return t != nil && l.atlas.HasFailed(texture.Key{Image: t.Image})
}

// baseTexture returns the texture for a mesh's albedo and alpha, if it is needed and can be used.
func (l *Library) baseTexture(m *scene.Mesh) *scene.Texture {
	material := materialOf(m)
	_, hasHoles := HolesOf(m)
	isCut := l.AlphaCut && hasHoles
	if !l.Has(volume.Albedo) && !isCut {
		return nil
	}
	return texture.Usable(material.BaseColorTexture)
}

// emissiveTexture returns the texture for a mesh's emission, if it is needed and can be used.
func (l *Library) emissiveTexture(m *scene.Mesh) *scene.Texture {
	material := materialOf(m)
	if !l.Has(volume.Emissive) || material.Emissive == [3]float32{} {
		return nil
	}
	return texture.Usable(material.EmissiveTexture)
}

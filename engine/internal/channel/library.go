package channel

import (
	"fmt"
	"slices"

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
	return len(m.Colors) == 0 && material.BaseColor == white.BaseColor && usable(material.BaseColorTexture) == nil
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
	atlas
}

// NewLibrary returns a library that has seen no instance. layout must come from [CompleteLayout],
// and cuts says whether alpha masks cut voxels away.
func NewLibrary(layout volume.Layout, cuts bool) *Library {
	return &Library{Plan: NewPlan(layout), AlphaCut: cuts, ids: map[*scene.Material]uint32{}}
}

// Fresh returns a library for the same channels that has seen no instance.
func (l *Library) Fresh() *Library { return NewLibrary(l.Layout, l.AlphaCut) }

// WithoutChannels returns a shallow copy of the library that only cuts.
func (l Library) WithoutChannels() *Library {
	l.Plan = NewPlan(nil)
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
	warnings := slices.Clone(l.warnings)
	for _, m := range l.Materials {
		if l.hasFailed(l.emissiveTexture(&scene.Mesh{Material: m})) {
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

// Mipmaps returns the base colour and emissive textures of m as the device gets them. Each is nil
// if m has none, or if nothing reads it. The library must have been updated with the needs of m.
func (l *Library) Mipmaps(m *scene.Mesh) (base, emissive *Mipmap) {
	base = l.mipmapOf(l.baseTexture(m), materialOf(m))
	emissive = l.mipmapOf(l.emissiveTexture(m), nil)
	return base, emissive
}

// hasFailed reports whether the image of an emissive texture could not be read. t may be nil. The
// material's factor is usually white, so by itself it would make the whole surface glare.
func (l *Library) hasFailed(t *scene.Texture) bool {
	if t == nil {
		return false
	}
	cached := l.byKey[keyOf(t, nil)]
	return cached != nil && cached.current == nil
}

// baseTexture returns the texture for a mesh's albedo and alpha, if it is needed and can be used.
func (l *Library) baseTexture(m *scene.Mesh) *scene.Texture {
	material := materialOf(m)
	_, hasHoles := HolesOf(m)
	isCut := l.AlphaCut && hasHoles
	if !l.Has(volume.Albedo) && !isCut {
		return nil
	}
	return usable(material.BaseColorTexture)
}

// emissiveTexture returns the texture for a mesh's emission, if it is needed and can be used.
func (l *Library) emissiveTexture(m *scene.Mesh) *scene.Texture {
	material := materialOf(m)
	if !l.Has(volume.Emissive) || material.Emissive == [3]float32{} {
		return nil
	}
	return usable(material.EmissiveTexture)
}

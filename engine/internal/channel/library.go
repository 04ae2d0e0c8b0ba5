package channel

import (
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var white = &scene.Material{BaseColor: [4]float32{1, 1, 1, 1}}

func materialOf(m *scene.Mesh) *scene.Material {
	if m.Material == nil {
		return white
	}
	return m.Material
}

// IsWhite reports whether nothing gives a mesh a colour.
func IsWhite(m *scene.Mesh) bool {
	material := materialOf(m)
	return len(m.Colors) == 0 && material.BaseColor == white.BaseColor && usable(material.BaseColorTexture) == nil
}

// Library is what all layers and tiles of a scene must agree on: the textures, the
// ids of materials, and the range of each float channel.
type Library struct {
	Plan
	Cuts      bool              // alpha masks cut voxels away
	Materials []*scene.Material // by id

	ids    map[*scene.Material]uint32
	ranges map[string]valueRange
	blends bool
	atlas
}

// NewLibrary returns an empty library for a complete layout.
func NewLibrary(layout volume.Layout, cuts bool) *Library {
	return &Library{Plan: NewPlan(layout), Cuts: cuts, ids: map[*scene.Material]uint32{}}
}

// Emptied returns a library for the same channels that has seen no instance.
func (l *Library) Emptied() *Library { return NewLibrary(l.Layout, l.Cuts) }

// WithoutChannels returns a view of the library that only cuts.
func (l Library) WithoutChannels() *Library {
	l.Plan = NewPlan(nil)
	return &l
}

// WithoutCuts returns a view of the library that cuts nothing.
func (l Library) WithoutCuts() *Library {
	l.Cuts = false
	return &l
}

// ReadsMaterials reports whether fragments need their triangles' materials and attributes.
func (l *Library) ReadsMaterials() bool { return len(l.Layout) > 0 || l.Cuts }

// Name gives a mesh's material the next id, unless it has one.
func (l *Library) NumberMaterial(m *scene.Mesh) {
	material := materialOf(m)
	if _, found := l.ids[material]; !found {
		l.ids[material], l.Materials = uint32(len(l.Materials)), append(l.Materials, material)
	}
}

// MaterialID returns the value of the material channel for a mesh that has been named.
func (l *Library) MaterialID(m *scene.Mesh) uint32 { return l.ids[materialOf(m)] }

// Scale returns a power of 2 that no value of a float channel exceeds. Its sums are
// precise to 30 bits below that.
func (l *Library) Scale(channel string) float32 { return l.ranges[channel].scale() }

// Warnings says which textures could not be read, and which channels lose precision.
func (l *Library) Warnings() []string {
	warnings := slices.Clone(l.warnings)
	for _, c := range l.Stored {
		if r := l.ranges[c.Name]; r.losesPrecision() {
			warnings = append(warnings, fmt.Sprintf(
				"channel %s has values up to %.3g, so those around %.1g lose their precision or become 0: take out the largest",
				c.Name, r.largest, r.typical))
		}
	}
	return warnings
}

// Mipmaps returns a mesh's base colour and emissive textures as the device gets them.
// Each is nil if the mesh has none, or if nothing reads it.
func (l *Library) Mipmaps(m *scene.Mesh) (base, emissive *Mipmap) {
	return l.mipmapOf(l.baseTexture(m), materialOf(m)), l.mipmapOf(l.emissiveTexture(m), nil)
}

// baseTexture returns the texture for a mesh's albedo, if that is needed and can be used.
func (l *Library) baseTexture(m *scene.Mesh) *scene.Texture {
	if material := materialOf(m); l.Has(volume.Albedo) || l.Cuts && material.AlphaMode == scene.AlphaMask {
		return usable(material.BaseColorTexture)
	}
	return nil
}

func (l *Library) emissiveTexture(m *scene.Mesh) *scene.Texture {
	if material := materialOf(m); l.Has(volume.Emissive) && material.Emissive != [3]float32{} {
		return usable(material.EmissiveTexture)
	}
	return nil
}

func usable(t *scene.Texture) *scene.Texture {
	if t == nil || t.Image == nil || t.Image.Load == nil {
		return nil
	}
	return t
}

// uvAt returns where a vertex is in a texture. Without its set, that is (0, 0).
func uvAt(m *scene.Mesh, t *scene.Texture, vertex int) (uv [2]float32) {
	if t == nil {
		return uv
	}
	if t.UVSet >= 0 && t.UVSet < len(m.UVs) && len(m.UVs[t.UVSet]) > 0 {
		uv = m.UVs[t.UVSet][vertex]
	}
	if x := &t.Transform; *x != [6]float32{} {
		uv = [2]float32{x[0]*uv[0] + x[2]*uv[1] + x[4], x[1]*uv[0] + x[3]*uv[1] + x[5]}
	}
	if uv[0]*0+uv[1]*0 != 0 {
		return [2]float32{}
	}
	return uv
}

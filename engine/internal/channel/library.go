package channel

import (
	"context"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pose"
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
	scales map[string]float32 // powers of 2 that no value exceeds
	blends bool
	atlas
}

// NewLibrary returns an empty library for a complete layout.
func NewLibrary(layout volume.Layout, cuts bool) *Library {
	return &Library{Plan: NewPlan(layout), Cuts: cuts, ids: map[*scene.Material]uint32{}, scales: map[string]float32{}}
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

// Version changes when the textures do.
func (l *Library) Version() int { return l.version }

// Idle reports whether fragments need nothing from their triangles.
func (l *Library) Idle() bool { return len(l.Layout) == 0 && !l.Cuts }

// Name gives a mesh's material the next id, unless it has one.
func (l *Library) Name(m *scene.Mesh) {
	material := materialOf(m)
	if _, found := l.ids[material]; !found {
		l.ids[material], l.Materials = uint32(len(l.Materials)), append(l.Materials, material)
	}
}

// Include makes the library serve some instances too.
func (l *Library) Include(ctx context.Context, placed []pose.Placed) error {
	if l.Idle() {
		return nil
	}
	for i := range placed {
		p := &placed[i]
		material := materialOf(p.Mesh)
		l.blends = l.blends || material.AlphaMode == scene.AlphaBlend
		l.ask(l.baseTexture(p.Mesh), material, p)
		l.ask(l.emissiveTexture(p.Mesh), nil, p)
		if l.Has(volume.Emissive) && !l.cover(volume.Emissive, largest(material.Emissive[:])) {
			return fmt.Errorf("material %q has an emission that is not finite", material.Name)
		}
		for _, c := range l.user {
			if err := l.includeValues(p, c); err != nil {
				return err
			}
		}
	}
	return l.atlas.update(ctx)
}

func (l *Library) includeValues(p *pose.Placed, c volume.Channel) error {
	type largestOf string
	values, each := p.Mesh.Values[c.Name], len(p.Mesh.Values[c.Name])/len(p.Mesh.Positions)
	most := pose.Note(p.Prepared, largestOf(c.Name), func() float64 { return largest(values) })
	if each == 0 {
		each, most = len(p.Values[c.Name]), largest(p.Values[c.Name])
	}
	if each != 0 && each != c.Components {
		return fmt.Errorf("mesh %q has %d components for channel %s, which takes %d", p.Mesh.Name, each, c.Name, c.Components)
	}
	if !l.cover(c.Name, most) {
		return fmt.Errorf("mesh %q has a value for channel %s that is not finite, or beyond 1e38", p.Mesh.Name, c.Name)
	}
	return nil
}

func largest(values []float32) (most float64) {
	for _, value := range values {
		most = max(most, math.Abs(float64(value)))
	}
	return most
}

// cover widens a channel's range, and reports whether it could.
func (l *Library) cover(name string, value float64) bool {
	if _, exponent := math.Frexp(value); value > 1e-30 && value < 1e38 {
		l.scales[name] = max(l.scales[name], float32(math.Ldexp(1, exponent)))
	}
	return value < 1e38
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

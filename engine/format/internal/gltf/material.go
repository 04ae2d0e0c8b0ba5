package gltf

import (
	"cmp"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/scene"
)

type material struct {
	Name                 string
	PbrMetallicRoughness struct {
		BaseColorFactor  numbers[float32]
		BaseColorTexture *lenient[textureUse]
	}
	EmissiveFactor  numbers[float32]
	EmissiveTexture *lenient[textureUse]
	AlphaMode       string
	AlphaCutoff     *float32

	Extensions struct {
		Glossy *struct {
			DiffuseFactor  numbers[float32]
			DiffuseTexture *lenient[textureUse]
		} `json:"KHR_materials_pbrSpecularGlossiness"`
		Strength struct {
			EmissiveStrength *float32
		} `json:"KHR_materials_emissive_strength"`
	}
}

var alphaModes = map[string]scene.AlphaMode{
	"": scene.AlphaOpaque, "OPAQUE": scene.AlphaOpaque, "MASK": scene.AlphaMask, "BLEND": scene.AlphaBlend,
}

// addMaterial leaves a mesh white if its material is damaged.
func (r *reader) addMaterial(m *scene.Mesh, index *lenient[natural], where string) {
	if index == nil {
		return
	}
	err := index.err
	if err == nil {
		m.Material, err = r.materials.get(index.value, r.readMaterial)
	}
	if err != nil {
		r.omitted.damage("the material of "+where, err)
		return
	}
	lacksUVs := func(t *scene.Texture) bool { return t != nil && (t.UVSet >= len(m.UVs) || m.UVs[t.UVSet] == nil) }
	if lacksUVs(m.Material.BaseColorTexture) || lacksUVs(m.Material.EmissiveTexture) {
		r.omitted.unmapped++
	}
}

func (r *reader) readMaterial(index natural) (*scene.Material, error) {
	given, err := intact(r.doc.Materials, index, "material")
	if err != nil {
		return nil, err
	}
	name := label("material", index, given.Name)
	mode, known := alphaModes[given.AlphaMode]
	if !known {
		r.omitted.damage("the alpha mode of "+name, fmt.Errorf("%.24q is not OPAQUE, MASK or BLEND: %s", given.AlphaMode, exportAgain))
	}
	m := &scene.Material{Name: given.Name, BaseColor: [4]float32{1, 1, 1, 1}, AlphaMode: mode, AlphaCutoff: orDefault(given.AlphaCutoff, 0.5)}

	factor, use := given.PbrMetallicRoughness.BaseColorFactor, given.PbrMetallicRoughness.BaseColorTexture
	if glossy := given.Extensions.Glossy; glossy != nil {
		factor, use = glossy.DiffuseFactor, glossy.DiffuseTexture
	}
	if err := cmp.Or(fill(m.BaseColor[:], factor, "base colour"), fill(m.Emissive[:], given.EmissiveFactor, "emissive colour")); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for c := range m.Emissive {
		m.Emissive[c] = min(m.Emissive[c]*orDefault(given.Extensions.Strength.EmissiveStrength, 1), math.MaxFloat32)
	}
	if m.BaseColorTexture, err = r.texture(use); err != nil {
		r.omitted.damage("the base colour texture of "+name, err)
	}
	if m.EmissiveTexture, err = r.texture(given.EmissiveTexture); err != nil {
		r.omitted.damage("the emissive texture of "+name, err)
	}
	return m, nil
}

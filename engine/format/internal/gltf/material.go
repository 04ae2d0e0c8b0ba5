package gltf

import (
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
		Glossy   *specularGlossiness `json:"KHR_materials_pbrSpecularGlossiness"`
		Strength struct {
			EmissiveStrength *float32
		} `json:"KHR_materials_emissive_strength"`
	}
}

var alphaModes = map[string]scene.AlphaMode{
	"":       scene.AlphaOpaque,
	"OPAQUE": scene.AlphaOpaque,
	"MASK":   scene.AlphaMask,
	"BLEND":  scene.AlphaBlend,
}

// addMaterial gives m the material at index. If that is damaged, m stays white, with
// a warning. where names the primitive in it.
func (r *reader) addMaterial(m *scene.Mesh, index *lenient[natural], where string) {
	if index == nil {
		return
	}
	if index.err != nil {
		r.omitted.damage("the material of "+where, index.err)
		return
	}
	material, err := r.materials.get(index.value, r.readMaterial)
	if err != nil {
		r.omitted.damage("the material of "+where, err)
		return
	}
	m.Material = material
	r.noteGlossyUser(m)
	if lacksUVs(m, material.BaseColorTexture) || lacksUVs(m, material.EmissiveTexture) {
		r.omitted.unmapped++
	}
}

// lacksUVs reports whether t, which may be nil, needs a set of coordinates that m does not have.
func lacksUVs(m *scene.Mesh, t *scene.Texture) bool {
	return t != nil && (t.UVSet >= len(m.UVs) || m.UVs[t.UVSet] == nil)
}

func (r *reader) readMaterial(index natural) (*scene.Material, error) {
	given, err := intact(r.doc.Materials, index, "material")
	if err != nil {
		return nil, err
	}
	name := label("material", index, given.Name)
	mode, known := alphaModes[given.AlphaMode]
	if !known {
		cause := fmt.Errorf("%.24q is not OPAQUE, MASK or BLEND: %s", given.AlphaMode, exportAgain)
		r.omitted.damage("the alpha mode of "+name, cause)
	}
	m := &scene.Material{
		Name:        given.Name,
		BaseColor:   [4]float32{1, 1, 1, 1},
		AlphaMode:   mode,
		AlphaCutoff: orDefault(given.AlphaCutoff, 0.5),
	}

	baseFactor, baseTexture := given.baseColor()
	if err := fill(m.BaseColor[:], baseFactor, "base colour"); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if err := fill(m.Emissive[:], given.EmissiveFactor, "emissive colour"); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	strength := orDefault(given.Extensions.Strength.EmissiveStrength, 1)
	for c := range m.Emissive {
		m.Emissive[c] = min(m.Emissive[c]*strength, math.MaxFloat32)
	}

	m.BaseColorTexture, err = r.texture(baseTexture)
	if err != nil {
		r.omitted.damage("the base colour texture of "+name, err)
	}
	m.EmissiveTexture, err = r.texture(given.EmissiveTexture)
	if err != nil {
		m.Emissive = [3]float32{} // the factor alone would make all of the surface glow
		r.omitted.damage("the emissive texture of "+name+", which now gives off no light", err)
	}
	if glossy := given.Extensions.Glossy; glossy != nil {
		if err := r.convertGlossy(m, glossy, name); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return m, nil
}

// baseColor returns the factor and the texture of m's colour. The specular-glossiness
// extension takes precedence, with its diffuse term.
func (m *material) baseColor() (numbers[float32], *lenient[textureUse]) {
	if glossy := m.Extensions.Glossy; glossy != nil {
		return glossy.DiffuseFactor, glossy.DiffuseTexture
	}
	return m.PbrMetallicRoughness.BaseColorFactor, m.PbrMetallicRoughness.BaseColorTexture
}

package gltf

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/glossy"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// specularGlossiness is the extension KHR_materials_pbrSpecularGlossiness.
type specularGlossiness struct {
	DiffuseFactor, SpecularFactor             numbers[float32]
	DiffuseTexture, SpecularGlossinessTexture *lenient[textureUse]
}

// glossyMaterial is a material that has been converted.
type glossyMaterial struct {
	bake       *glossy.Bake // nil if a factor is enough
	canBeMetal bool
	users      []*scene.Mesh
}

// convertGlossy turns the base colour of m, which holds the diffuse term of given, into
// that of both terms. name is for messages.
func (r *reader) convertGlossy(m *scene.Material, given *specularGlossiness, name string) error {
	specularFactor := [3]float32{1, 1, 1}
	if err := fill(specularFactor[:], given.SpecularFactor, "specular colour"); err != nil {
		return err
	}
	specularTexture, err := r.texture(given.SpecularGlossinessTexture)
	if err != nil {
		// The factor is usually white, and alone would turn all of the surface into silver.
		r.omitted.damage("the specular texture of "+name, err)
		return nil
	}
	diffuse := termOf([3]float32(m.BaseColor[:]), m.BaseColorTexture)
	specular := termOf(specularFactor, specularTexture)
	statesSpecular := given.SpecularFactor != nil || specularTexture != nil
	if !statesSpecular && diffuse.Factor != (glossy.Color{}) {
		// The default is a white mirror, which no writer who gives a diffuse colour means.
		return nil
	}

	if specular.Factor == (glossy.Color{}) {
		specular.Texture = scene.Texture{} // nothing of it shows
	}
	// One image is baked from both textures, so the loss of either would take the other term with it.
	if err := r.checkImageFile(specular.Texture.Image); err != nil {
		r.omitted.damage("the specular texture of "+name, err)
		return nil
	}
	if diffuse.Factor != (glossy.Color{}) && r.checkImageFile(diffuse.Texture.Image) != nil {
		return nil // the diffuse factor stays, and the texture gets its warning when it is needed
	}
	converted := &glossyMaterial{canBeMetal: glossy.CanBeMetal(specular.Factor)}
	r.glossy[m] = converted
	if !glossy.NeedsBake(diffuse, specular) {
		for c, value := range glossy.BaseColor(diffuse.Factor, specular.Factor) {
			m.BaseColor[c] = float32(value)
		}
		return nil
	}
	if !isFinite(diffuse.Texture.Transform[:]) || !isFinite(specular.Texture.Transform[:]) {
		r.omitted.damage("the specular colour of "+name, errors.New("a texture's transform is too large: "+exportAgain))
		return nil
	}
	m.BaseColor = [4]float32{1, 1, 1, m.BaseColor[3]}
	m.BaseColorTexture = cmp.Or(m.BaseColorTexture, specularTexture)
	converted.bake = &glossy.Bake{Diffuse: diffuse, Specular: specular}
	return nil
}

func termOf(factor [3]float32, texture *scene.Texture) (term glossy.Term) {
	for c, value := range factor {
		term.Factor[c] = min(max(float64(value), 0), 1)
	}
	if texture != nil {
		term.Texture = *texture
	}
	return term
}

func isFinite(values []float32) bool {
	return !slices.ContainsFunc(values, func(value float32) bool { return !(math.Abs(float64(value)) <= math.MaxFloat32) })
}

// noteGlossyUser remembers m if its material is a converted one.
func (r *reader) noteGlossyUser(m *scene.Mesh) {
	converted := r.glossy[m.Material]
	if converted == nil {
		return
	}
	converted.users = append(converted.users, m)
	isTinted := func(c [4]float32) bool { return [3]float32(c[:]) != [3]float32{1, 1, 1} }
	if converted.canBeMetal && slices.ContainsFunc(m.Colors, isTinted) {
		r.omitted.tintedSpecular++
	}
}

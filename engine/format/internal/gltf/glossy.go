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

// maxRepeats is how often a texture may repeat in a baked image without a warning.
const maxRepeats = 16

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

// bakeGlossy gives each converted material that needs it its one texture of base colours.
// That depends on the coordinates of all its meshes, so it comes after they are read.
func (r *reader) bakeGlossy() {
	images := map[glossy.Bake]*scene.Image{}
	for m, converted := range r.glossy {
		if converted.bake == nil {
			continue
		}
		bake := *converted.bake
		texture := r.placeBake(&bake, m, converted.users)
		if images[bake] == nil {
			images[bake] = &scene.Image{Name: texture.Image.Name, Load: bake.Load}
		}
		texture.Image = images[bake]
		m.BaseColorTexture = &texture
	}
}

// placeBake settles which coordinates b spans, and returns how its image lies on users,
// the meshes of m. The result still has the image of one of the sources.
func (r *reader) placeBake(b *glossy.Bake, m *scene.Material, users []*scene.Mesh) scene.Texture {
	diffuse := &b.Diffuse.Texture
	specular := &b.Specular.Texture
	if b.Diffuse.Factor == (glossy.Color{}) && m.AlphaMode == scene.AlphaOpaque && specular.Image != nil {
		*diffuse = scene.Texture{} // nothing of it shows
	}
	switch {
	case diffuse.Image == nil:
		return bakeInPlace(b, *specular)
	case specular.Image == nil:
		return bakeInPlace(b, *diffuse)
	case !haveEqualSets(users, diffuse, specular):
		r.omitted.meanSpecular++
		b.MeanSpecular = true
		return bakeInPlace(b, *diffuse)
	case diffuse.Transform == specular.Transform && diffuse.WrapU == specular.WrapU && diffuse.WrapV == specular.WrapV:
		return bakeInPlace(b, *diffuse)
	}

	b.Window = windowOf(users, diffuse)
	if max(b.Diffuse.Repeats(b.Window), b.Specular.Repeats(b.Window)) > maxRepeats {
		r.omitted.coarseSpecular++
	}
	width := b.Window.Max[0] - b.Window.Min[0]
	height := b.Window.Max[1] - b.Window.Min[1]
	placed := *diffuse
	placed.WrapU = scene.Clamp
	placed.WrapV = scene.Clamp
	placed.Transform = [6]float32{
		float32(1 / width), 0,
		0, float32(1 / height),
		float32(-b.Window.Min[0] / width), float32(-b.Window.Min[1] / height),
	}
	return placed
}

// bakeInPlace lays the two images of b on each other, so that the result can be
// transformed and wrapped as placed is.
func bakeInPlace(b *glossy.Bake, placed scene.Texture) scene.Texture {
	b.Window = glossy.UnitWindow
	b.Diffuse.Texture.Transform = [6]float32{}
	b.Specular.Texture.Transform = [6]float32{}
	return placed
}

// uvsFor returns the coordinates of m that t uses, or nil.
func uvsFor(m *scene.Mesh, t *scene.Texture) [][2]float32 {
	if lacksUVs(m, t) {
		return nil
	}
	return m.UVs[t.UVSet]
}

// haveEqualSets reports whether a and b get the same coordinates from each of meshes.
func haveEqualSets(meshes []*scene.Mesh, a, b *scene.Texture) bool {
	differs := func(m *scene.Mesh) bool { return !slices.Equal(uvsFor(m, a), uvsFor(m, b)) }
	return a.UVSet == b.UVSet || !slices.ContainsFunc(meshes, differs)
}

// windowOf returns a window of whole units around the coordinates that meshes give to t.
// Whole units keep the texels of an untransformed texture on those of the baked image.
func windowOf(meshes []*scene.Mesh, t *scene.Texture) glossy.Window {
	w := glossy.Window{Min: [2]float64{math.Inf(1), math.Inf(1)}, Max: [2]float64{math.Inf(-1), math.Inf(-1)}}
	seen := map[*[2]float32]bool{} // primitives may share their coordinates
	for _, m := range meshes {
		uvs := uvsFor(m, t)
		if len(uvs) == 0 || seen[&uvs[0]] {
			continue
		}
		seen[&uvs[0]] = true
		for _, uv := range uvs {
			if !isFinite(uv[:]) {
				continue
			}
			for axis, value := range uv {
				w.Min[axis] = min(w.Min[axis], math.Floor(float64(value)))
				w.Max[axis] = max(w.Max[axis], math.Ceil(float64(value)))
			}
		}
	}
	if w.Min[0] > w.Max[0] {
		return glossy.UnitWindow
	}
	for axis := range w.Max {
		w.Max[axis] = max(w.Max[axis], w.Min[axis]+1)
	}
	return w
}

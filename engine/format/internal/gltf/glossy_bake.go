package gltf

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/glossy"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// maxRepeats is how often a texture may repeat in a baked image without a warning.
const maxRepeats = 16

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

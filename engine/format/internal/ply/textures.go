package ply

import (
	"fmt"
	"maps"
	"math"
	"path"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/picture"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// uvNames are the pairs of a vertex's properties that writers use for texture coordinates.
var uvNames = [][2]string{{"texture_u", "texture_v"}, {"texture_s", "texture_t"}, {"s", "t"}, {"u", "v"}}

// noTexture stands for the texture of the triangles that have none.
const noTexture = -1

// texturing divides the file's triangles among its textures.
type texturing struct {
	whole    *scene.Mesh
	mappings []mapping // for each triangle, or nil if only vertices have coordinates
	u, v     []float32 // for each vertex, or nil
}

// applyTextures returns whole as a mesh for each texture, and one for the triangles without any.
func (f *file) applyTextures(whole *scene.Mesh, mappings []mapping) []*scene.Mesh {
	t := &texturing{whole: whole, mappings: mappings}
	t.u, t.v = vertexUVs(whole)
	if mappings == nil && t.u == nil {
		f.warn("ignored the texture: neither the vertices nor the faces have texture coordinates")
		return []*scene.Mesh{whole}
	}
	if !f.canCopyVertices(whole) {
		f.warn("ignored the texture: the vertices have too many properties to copy for each face")
		return []*scene.Mesh{whole}
	}
	groups, unplaced := t.group(len(f.textures))
	if unplaced > 0 {
		f.warn(fmt.Sprintf("left %s without a texture: texcoord lacks two numbers for each corner, "+
			"or texnumber has no TextureFile", assemble.Count(unplaced, "triangle")))
	}

	var meshes []*scene.Mesh
	images := map[string]*picture.File{}
	for _, texture := range slices.Sorted(maps.Keys(groups)) {
		mesh := t.extract(groups[texture], texture != noTexture)
		meshes = append(meshes, mesh)
		if texture == noTexture {
			continue
		}
		name := f.textures[texture]
		if images[name] == nil {
			// A path often leads to where the texture was on its author's computer.
			images[name] = picture.NewFile(name, f.files, name, path.Base(name))
		}
		addMaterial(mesh, images[name])
	}
	return meshes
}

// vertexUVs returns the texture coordinates among the values of m, or nil.
func vertexUVs(m *scene.Mesh) (u, v []float32) {
	for _, names := range uvNames {
		u = m.Values[names[0]]
		v = m.Values[names[1]]
		if u != nil && v != nil {
			return u, v
		}
	}
	return nil, nil
}

func (t *texturing) mappingOf(triangle int) mapping {
	if t.mappings == nil {
		return mapping{source: fromVertices}
	}
	return t.mappings[triangle]
}

// group returns the triangles of each texture, and how many ask for a texture in vain.
func (t *texturing) group(textureCount int) (groups map[int][]int, unplaced int) {
	groups = map[int][]int{}
	for triangle := range t.whole.Triangles {
		m := t.mappingOf(triangle)
		texture := int(m.texture)
		switch {
		case texture < 0:
			texture = noTexture
		case texture >= textureCount, m.source == damagedUVs, m.source == fromVertices && t.u == nil:
			texture = noTexture
			unplaced++
		}
		groups[texture] = append(groups[texture], triangle)
	}
	return groups, unplaced
}

// uvsOf returns the texture coordinates of a triangle that has some, with v pointing up.
func (t *texturing) uvsOf(triangle int) (uvs [3][2]float32) {
	if m := t.mappingOf(triangle); m.source == fromFace {
		return m.uvs
	}
	for k, vertex := range t.whole.Triangles[triangle] {
		uvs[k] = [2]float32{t.u[vertex], t.v[vertex]}
	}
	return uvs
}

// extract returns a mesh of triangles. With withUVs, its vertices are split at the seams.
func (t *texturing) extract(triangles []int, withUVs bool) *scene.Mesh {
	m := &scene.Mesh{Triangles: make([][3]uint32, len(triangles))}
	for i, triangle := range triangles {
		m.Triangles[i] = t.whole.Triangles[triangle]
	}
	corners := assemble.Split(m.Triangles, func(i int) (uBits, vBits [3]uint32) {
		if !withUVs {
			return uBits, vBits
		}
		for k, uv := range t.uvsOf(triangles[i]) {
			uBits[k] = math.Float32bits(uv[0])
			vBits[k] = math.Float32bits(uv[1])
		}
		return uBits, vBits
	})
	const byVertex, byU, byV = 0, 1, 2 // the indices in a corner
	m.Positions = assemble.Gather(t.whole.Positions, corners, byVertex)
	m.Normals = assemble.Gather(t.whole.Normals, corners, byVertex)
	m.Colors = assemble.Gather(t.whole.Colors, corners, byVertex)
	m.Values = maps.Clone(t.whole.Values)
	for name, values := range m.Values {
		m.Values[name] = assemble.Gather(values, corners, byVertex)
	}
	if withUVs {
		uvs := make([][2]float32, len(corners))
		for i, corner := range corners {
			uvs[i] = [2]float32{math.Float32frombits(corner[byU]), 1 - math.Float32frombits(corner[byV])}
		}
		m.UVs = [][][2]float32{uvs}
	}
	return m
}

// addMaterial gives m a texture in place of its colours, if it can be read. Those are a
// writer's default or a coarser copy of the texture, so multiplying by them would darken it.
func addMaterial(m *scene.Mesh, texture *picture.File) {
	// An image that cannot be read gets its warning when its colours are needed.
	mode, err := texture.AlphaMode()
	if err == nil {
		m.Colors = nil
	}
	m.Material = &scene.Material{
		Name:             texture.Image.Name,
		BaseColor:        [4]float32{1, 1, 1, 1},
		BaseColorTexture: &scene.Texture{Image: texture.Cutout},
		AlphaMode:        mode,
		AlphaCutoff:      picture.Cutoff,
	}
}

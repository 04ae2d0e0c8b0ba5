package obj

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// meshes returns a mesh for each of parts. It renumbers the indices of all in place.
func (f *file) meshes(parts []part, all faces, positions [][3]float32) []*scene.Mesh {
	meshes := make([]*scene.Mesh, len(parts))
	parallel.Each(len(parts), func(i int) {
		var own faces
		for list := range own {
			own[list] = parts[i].take(all[list])
		}
		meshes[i] = f.mesh(own, positions)
	})
	return meshes
}

// mesh returns the mesh of the triangles own. It has at most three vertices for each
// triangle, so that many objects over one large list of vertices stay small.
func (f *file) mesh(own faces, positions [][3]float32) *scene.Mesh {
	// A corner without texture coordinates can take any, but a normal has no default.
	lowestUV, _ := assemble.Span(own[uvList])
	if lowestUV == absent {
		own[uvList] = nil
	}
	_, highestNormal := assemble.Span(own[normalList])
	if highestNormal == absent {
		own[normalList] = nil
	}
	triangles := own[positionList]
	lowest, highest := assemble.Span(triangles)
	if own[uvList] == nil && own[normalList] == nil && int(highest-lowest) < 3*len(triangles) {
		return f.sliceMesh(triangles, positions, lowest, highest)
	}
	return f.splitMesh(own, positions)
}

// sliceMesh returns a mesh that shares the file's vertices from lowest to highest.
func (f *file) sliceMesh(triangles [][3]uint32, positions [][3]float32, lowest, highest uint32) *scene.Mesh {
	if lowest > 0 {
		for i := range triangles {
			t := &triangles[i]
			t[0] -= lowest
			t[1] -= lowest
			t[2] -= lowest
		}
	}
	m := &scene.Mesh{Triangles: triangles, Positions: slices.Clip(positions[lowest : highest+1])}
	if f.colors != nil {
		m.Colors = slices.Clip(f.colors[lowest : highest+1])
	}
	return m
}

// splitMesh returns a mesh with a vertex for each combination of a position, texture
// coordinates and a normal that the corners of own use.
func (f *file) splitMesh(own faces, positions [][3]float32) *scene.Mesh {
	m := &scene.Mesh{Triangles: own[positionList]}
	corners := assemble.Split(m.Triangles, func(triangle int) (uvs, normals [3]uint32) {
		if own[uvList] != nil {
			for k, index := range own[uvList][triangle] {
				uvs[k] = min(index, uint32(len(f.uvs)-1)) // absent becomes the last
			}
		}
		if own[normalList] != nil {
			normals = own[normalList][triangle]
		}
		return uvs, normals
	})
	m.Positions = assemble.Gather(positions, corners, positionList)
	m.Colors = assemble.Gather(f.colors, corners, positionList)
	if own[uvList] != nil {
		m.UVs = [][][2]float32{assemble.Gather(f.uvs, corners, uvList)}
	}
	if own[normalList] != nil {
		m.Normals = assemble.Gather(f.normals, corners, normalList)
	}
	return m
}

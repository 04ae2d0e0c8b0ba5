package ply

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Each face's colour or texture takes copies of its vertices with all their values, so a
// small file could ask for any amount of memory.
const (
	freeBytes    = 64 << 20
	maxExpansion = 64
)

// canCopyVertices reports whether each triangle of m may have vertices of its own.
func (f *file) canCopyVertices(m *scene.Mesh) bool {
	maxVertices := (freeBytes + maxExpansion*len(f.data)) / (4*len(m.Values) + 1)
	return 3*len(m.Triangles) <= maxVertices
}

// isUniform reports whether all colors are the same. Writers that store colours for
// both vertices and faces fill the unused ones with one default.
func isUniform(colors [][4]float32) bool {
	return !slices.ContainsFunc(colors, func(c [4]float32) bool { return c != colors[0] })
}

// colorFaces gives each triangle's corners the colour of its face.
func (f *file) colorFaces(m *scene.Mesh, all *faces) {
	colors := all.colors
	owners := all.owners
	assemble.Linearize(colors)
	verticesAreTinted := m.Colors != nil && m.Colors[0] != [4]float32{1, 1, 1, 1}
	if verticesAreTinted && isUniform(colors) {
		return
	}
	if len(owners) != len(m.Triangles) {
		f.warn("ignored the colours of faces: only the faces or only the strips have them")
		return
	}
	if !f.canCopyVertices(m) {
		f.warn("ignored the colours of faces: their vertices have too many properties to copy for each face")
		return
	}
	// A run of faces with one colour can share its vertices.
	firstOfRun := owners[0]
	corners := assemble.Split(m.Triangles, func(triangle int) (_, _ [3]uint32) {
		if colors[owners[triangle]] != colors[firstOfRun] {
			firstOfRun = owners[triangle]
		}
		return [3]uint32{firstOfRun, firstOfRun, firstOfRun}, [3]uint32{}
	})
	const byVertex, byFace = 0, 1 // the indices in a corner
	m.Positions = assemble.Gather(m.Positions, corners, byVertex)
	m.Normals = assemble.Gather(m.Normals, corners, byVertex)
	m.Colors = assemble.Gather(colors, corners, byFace)
	for name, values := range m.Values {
		m.Values[name] = assemble.Gather(values, corners, byVertex)
	}
}

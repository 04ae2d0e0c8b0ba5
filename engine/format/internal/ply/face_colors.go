package ply

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Each face's colour takes copies of its vertices with all their values, so a
// small file could ask for any amount of memory.
const (
	freeBytes    = 64 << 20
	maxExpansion = 64
)

// isPlain reports whether vertices leave the colour to the faces. Writers that
// store both fill the unused ones with a default.
func isPlain(colors [][4]float32) bool {
	return !slices.ContainsFunc(colors, func(c [4]float32) bool { return c != colors[0] })
}

// colorFaces gives each triangle's corners the colour of its face.
func (f *file) colorFaces(m *scene.Mesh, all *faces) {
	colors, owners := all.colors, all.owners
	assemble.Linearize(colors)
	if m.Colors != nil && m.Colors[0] != [4]float32{1, 1, 1, 1} && isPlain(colors) {
		return
	}
	if len(owners) != len(m.Triangles) {
		f.warnings = append(f.warnings, "ignored the colours of faces: only the faces or only the strips have them")
		return
	}
	if 3*len(m.Triangles) > (freeBytes+maxExpansion*len(f.data))/(4*len(m.Values)+1) {
		f.warnings = append(f.warnings, "ignored the colours of faces: their vertices have too many properties to copy for each face")
		return
	}
	// A run of faces with one colour can share its vertices.
	run := owners[0]
	corners := assemble.Split(m.Triangles, func(triangle int) (_, _ [3]uint32) {
		if colors[owners[triangle]] != colors[run] {
			run = owners[triangle]
		}
		return [3]uint32{run, run, run}, [3]uint32{}
	})
	m.Positions, m.Normals = assemble.Gather(m.Positions, corners, 0), assemble.Gather(m.Normals, corners, 0)
	m.Colors = assemble.Gather(colors, corners, 1)
	for name, values := range m.Values {
		m.Values[name] = assemble.Gather(values, corners, 0)
	}
}

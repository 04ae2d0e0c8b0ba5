package scene

import (
	"cmp"
	"maps"
)

// Select returns a new mesh of triangles, which index the vertices of m, a valid mesh.
// The result has copies of only the vertices that they use, and shares m's material.
// For each of its vertices, the second result holds the index that the vertex has in m.
func (m *Mesh) Select(triangles [][3]uint32) (*Mesh, []uint32) {
	count := len(m.Positions)
	renumbered, used := renumber(triangles, count)
	selected := &Mesh{
		Name:       m.Name,
		Positions:  gather(m.Positions, count, used),
		Triangles:  renumbered,
		Material:   m.Material,
		Normals:    gather(m.Normals, count, used),
		Colors:     gather(m.Colors, count, used),
		Values:     maps.Clone(m.Values),
		Influences: gather(m.Influences, count, used),
	}
	for _, set := range m.UVs {
		selected.UVs = append(selected.UVs, gather(set, count, used))
	}
	for name, values := range m.Values {
		selected.Values[name] = gather(values, count, used)
	}
	for _, target := range m.Targets {
		selected.Targets = append(selected.Targets, MorphTarget{
			Positions: gather(target.Positions, count, used),
			Normals:   gather(target.Normals, count, used),
		})
	}
	return selected, used
}

// sparseVerticesPerTriangle is where a table of all a mesh's vertices becomes slower than
// a map of those that some triangles use, because most of the table is unused.
const sparseVerticesPerTriangle = 256

// renumber numbers the vertices of triangles in the order of their first use. It returns
// the triangles with the new numbers, and the old number of each new one.
func renumber(triangles [][3]uint32, vertexCount int) (renumbered [][3]uint32, used []uint32) {
	// One of these holds each old vertex's new number plus 1, so that 0 means unseen.
	var dense []uint32
	var sparse map[uint32]uint32
	if vertexCount < sparseVerticesPerTriangle*len(triangles) {
		dense = make([]uint32, vertexCount)
	} else {
		sparse = make(map[uint32]uint32, len(triangles))
	}

	renumbered = make([][3]uint32, len(triangles))
	used = make([]uint32, 0, min(vertexCount, 3*len(triangles)))
	for i, t := range triangles {
		for corner, old := range t {
			next := uint32(len(used) + 1)
			var number uint32
			if dense != nil {
				number = cmp.Or(dense[old], next)
				dense[old] = number
			} else {
				number = cmp.Or(sparse[old], next)
				sparse[old] = number
			}
			if number == next {
				used = append(used, old)
			}
			renumbered[i][corner] = number - 1
		}
	}
	return renumbered, used
}

// gather returns the items of the given vertices, from a list that has the same number of
// items for each of vertexCount vertices.
func gather[T comparable](list []T, vertexCount int, vertices []uint32) []T {
	if len(list) == 0 {
		return nil
	}
	perVertex := len(list) / vertexCount
	gathered := make([]T, perVertex*len(vertices))
	for i, vertex := range vertices {
		for k := range perVertex {
			gathered[i*perVertex+k] = list[int(vertex)*perVertex+k]
		}
	}
	return gathered
}

package scene

import "fmt"

// Mesh is a list of triangles over shared vertices.
type Mesh struct {
	Name string

	// Positions are in the space of the node that places the mesh. Keep them
	// near its origin, and put a large offset into the node's transform, which
	// has twice the precision.
	Positions [][3]float32

	// Triangles index Positions, counter-clockwise as seen from the front.
	Triangles [][3]uint32
}

// Validate returns an error if m refers to data that it does not have.
func (m *Mesh) Validate() error {
	count := uint64(len(m.Positions))
	for i, t := range m.Triangles {
		if highest := max(t[0], t[1], t[2]); uint64(highest) >= count {
			return fmt.Errorf("%s: triangle %d uses vertex %d, but there are only %d vertices", m.label(), i, highest, count)
		}
	}
	return nil
}

func (m *Mesh) label() string {
	if m.Name == "" {
		return "mesh"
	}
	return fmt.Sprintf("mesh %q", m.Name)
}

// Select returns a mesh of the given triangles, which index m's vertices, with
// only the vertices that they use.
func (m *Mesh) Select(triangles [][3]uint32) *Mesh {
	selected := &Mesh{Name: m.Name, Triangles: make([][3]uint32, len(triangles))}
	renumbered := make(map[uint32]uint32, len(triangles))
	for i, t := range triangles {
		for corner, old := range t {
			index, seen := renumbered[old]
			if !seen {
				index = uint32(len(renumbered))
				renumbered[old] = index
				selected.Positions = append(selected.Positions, m.Positions[old])
			}
			selected.Triangles[i][corner] = index
		}
	}
	return selected
}

package scene

import (
	"fmt"
	"maps"
	"slices"
)

// Mesh is a list of triangles over shared vertices. Only Positions and Triangles
// are required. Any other list is empty, or has an item for each position.
type Mesh struct {
	Name string // for messages; it may be empty

	// Positions are in the space of the node that places the mesh. Keep them
	// near its origin, and put a large offset into the node's transform, which
	// has twice the precision.
	Positions [][3]float32

	// Triangles index Positions, counter-clockwise as seen from the front.
	Triangles [][3]uint32

	Material *Material      // nil is plain white
	Normals  [][3]float32   // without them, each triangle is flat
	Colors   [][4]float32   // linear red, green, blue and alpha
	UVs      [][][2]float32 // sets of texture coordinates; (0, 0) is an image's top left

	// Values holds, by a channel's name, a value for each vertex: the channel's
	// components for the first vertex, then those for the second, and so on.
	Values map[string][]float32

	// Influences bind the mesh to a [Skin]. Every vertex has the same number of them,
	// next to each other, with weights that sum to 1.
	Influences []Influence

	// Targets are the shapes that [Node.Weights] or [Instance.Weights] blend in.
	Targets []MorphTarget
}

// Influence is one joint's share in a vertex.
type Influence struct {
	Joint  uint32  // an index into [Skin.Joints]
	Weight float32 // from 0 to 1; at 0, Joint is ignored
}

// MorphTarget is what a weight of 1 adds to the vertices of a mesh.
type MorphTarget struct {
	Positions, Normals [][3]float32 // each is empty, or has an offset for each vertex
}

// Validate returns an error if a triangle uses a vertex that m does not have, or if the
// length of a list does not fit the number of vertices.
func (m *Mesh) Validate() error {
	vertices := len(m.Positions)
	for i, t := range m.Triangles {
		highest := max(t[0], t[1], t[2])
		if int64(highest) >= int64(vertices) {
			return fmt.Errorf("%s: triangle %d uses vertex %d, but there are only %d vertices",
				m.label(), i, highest, vertices)
		}
	}
	return m.validateLengths()
}

// validateLengths reports the first list whose length does not fit the vertices.
func (m *Mesh) validateLengths() error {
	if err := m.checkOnePerVertex("normals", len(m.Normals)); err != nil {
		return err
	}
	if err := m.checkOnePerVertex("colours", len(m.Colors)); err != nil {
		return err
	}
	if err := m.checkSamePerVertex("influences", len(m.Influences)); err != nil {
		return err
	}
	for _, set := range m.UVs {
		if err := m.checkOnePerVertex("texture coordinates", len(set)); err != nil {
			return err
		}
	}
	for _, target := range m.Targets {
		if err := m.checkOnePerVertex("morph positions", len(target.Positions)); err != nil {
			return err
		}
		if err := m.checkOnePerVertex("morph normals", len(target.Normals)); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(m.Values)) {
		if err := m.checkSamePerVertex(fmt.Sprintf("values of %q", name), len(m.Values[name])); err != nil {
			return err
		}
	}
	return nil
}

// checkOnePerVertex accepts a list that is empty, or has one item for each vertex.
func (m *Mesh) checkOnePerVertex(what string, length int) error {
	if length != 0 && length != len(m.Positions) {
		return fmt.Errorf("%s has %d %s for %d vertices", m.label(), length, what, len(m.Positions))
	}
	return nil
}

// checkSamePerVertex accepts a list that has the same number of items for each vertex.
func (m *Mesh) checkSamePerVertex(what string, length int) error {
	if len(m.Positions) > 0 && length%len(m.Positions) == 0 {
		return nil
	}
	return m.checkOnePerVertex(what, length)
}

// label is what messages call m.
func (m *Mesh) label() string {
	if m.Name == "" {
		return "mesh"
	}
	return fmt.Sprintf("mesh %q", m.Name)
}

// InfluencesOf returns the part of m.Influences that belongs to vertex, an index into
// m.Positions. It is not a copy. The mesh must be valid.
func (m *Mesh) InfluencesOf(vertex int) []Influence {
	perVertex := len(m.Influences) / len(m.Positions)
	return m.Influences[vertex*perVertex:][:perVertex]
}

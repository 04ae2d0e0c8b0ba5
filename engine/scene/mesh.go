package scene

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Mesh is a list of triangles over shared vertices. Only Positions and Triangles
// are required. Any other list is empty, or has an item for each position.
type Mesh struct {
	Name string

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

	// Values feed the channels of the same names. Each vertex has as many in a
	// row as the channel has components.
	Values map[string][]float32

	// Influences bind the mesh to a [Skin]. Each vertex has the same number in a
	// row, with weights that sum to 1.
	Influences []Influence

	Targets []MorphTarget
}

// Influence is one joint's share in a vertex.
type Influence struct {
	Joint  uint32 // an index into [Skin.Joints]
	Weight float32
}

// MorphTarget is what a weight of 1 adds to each vertex. A list may be empty.
type MorphTarget struct{ Positions, Normals [][3]float32 }

// Validate returns an error if m refers to data that it does not have.
func (m *Mesh) Validate() error {
	count := len(m.Positions)
	for i, t := range m.Triangles {
		if highest := max(t[0], t[1], t[2]); int64(highest) >= int64(count) {
			return fmt.Errorf("%s: triangle %d uses vertex %d, but there are only %d vertices", m.label(), i, highest, count)
		}
	}
	one := func(what string, length int) error {
		if length != 0 && length != count {
			return fmt.Errorf("%s has %d %s for %d vertices", m.label(), length, what, count)
		}
		return nil
	}
	some := func(what string, length int) error {
		if count > 0 && length%count == 0 {
			return nil
		}
		return one(what, length)
	}
	err := cmp.Or(one("normals", len(m.Normals)), one("colours", len(m.Colors)), some("influences", len(m.Influences)))
	for _, set := range m.UVs {
		err = cmp.Or(err, one("texture coordinates", len(set)))
	}
	for _, target := range m.Targets {
		err = cmp.Or(err, one("morph positions", len(target.Positions)), one("morph normals", len(target.Normals)))
	}
	for _, name := range slices.Sorted(maps.Keys(m.Values)) {
		err = cmp.Or(err, some(fmt.Sprintf("values of %q", name), len(m.Values[name])))
	}
	return err
}

func (m *Mesh) label() string {
	if m.Name == "" {
		return "mesh"
	}
	return fmt.Sprintf("mesh %q", m.Name)
}

// InfluencesOf returns the influences of one vertex.
func (m *Mesh) InfluencesOf(vertex int) []Influence {
	each := len(m.Influences) / len(m.Positions)
	return m.Influences[vertex*each:][:each]
}

// Select returns a mesh of the given triangles, which index m's vertices. It has
// only the vertices that they use, and the list says where in m each came from.
func (m *Mesh) Select(triangles [][3]uint32) (*Mesh, []uint32) {
	renumbered, vertices := renumber(triangles, len(m.Positions))
	count := len(m.Positions)
	selected := &Mesh{
		Name: m.Name, Triangles: renumbered, Material: m.Material,
		Positions: pick(m.Positions, count, vertices), Normals: pick(m.Normals, count, vertices),
		Colors: pick(m.Colors, count, vertices), Influences: pick(m.Influences, count, vertices),
		Values: maps.Clone(m.Values),
	}
	for _, set := range m.UVs {
		selected.UVs = append(selected.UVs, pick(set, count, vertices))
	}
	for name, values := range m.Values {
		selected.Values[name] = pick(values, count, vertices)
	}
	for _, target := range m.Targets {
		selected.Targets = append(selected.Targets, MorphTarget{pick(target.Positions, count, vertices), pick(target.Normals, count, vertices)})
	}
	return selected, vertices
}

// renumber numbers vertices in the order of their first use.
func renumber(triangles [][3]uint32, count int) (renumbered [][3]uint32, vertices []uint32) {
	// Both hold the new number plus 1. A table is faster, unless most of it is unused.
	var table []uint32
	var few map[uint32]uint32
	if count < 256*len(triangles) {
		table = make([]uint32, count)
	} else {
		few = make(map[uint32]uint32, len(triangles))
	}
	renumbered, vertices = make([][3]uint32, len(triangles)), make([]uint32, 0, min(count, 3*len(triangles)))
	for i, t := range triangles {
		for corner, old := range t {
			next := uint32(len(vertices) + 1)
			var number uint32
			if table != nil {
				number = cmp.Or(table[old], next)
				table[old] = number
			} else {
				number = cmp.Or(few[old], next)
				few[old] = number
			}
			if renumbered[i][corner] = number - 1; number == next {
				vertices = append(vertices, old)
			}
		}
	}
	return renumbered, vertices
}

// pick returns the items of some vertices, from a list that has those of count.
func pick[T comparable](list []T, count int, vertices []uint32) []T {
	if len(list) == 0 {
		return nil
	}
	each := len(list) / count
	picked := make([]T, each*len(vertices))
	for i, vertex := range vertices {
		for k := range each {
			picked[i*each+k] = list[int(vertex)*each+k]
		}
	}
	return picked
}

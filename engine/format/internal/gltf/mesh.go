package gltf

import (
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/scene"
)

type mesh struct {
	Name       string
	Primitives []primitive
	Weights    numbers[float64]
}

type primitive struct {
	Attributes attributes
	Indices    *natural
	Mode       *natural
	Material   *lenient[natural]
	Targets    []attributes
	Extensions dracoExtensions
}

// mesh returns one Mesh for each primitive that has triangles.
func (r *reader) mesh(index natural) ([]*scene.Mesh, error) {
	if meshes, ok := r.meshes[index]; ok {
		return meshes, nil
	}
	m, err := at(r.doc.Meshes, index, "mesh")
	if err != nil {
		return nil, err
	}
	var meshes []*scene.Mesh
	for i, p := range m.Primitives {
		where := fmt.Sprintf("%s, primitive %d", label("mesh", index, m.Name), i)
		decoded, err := r.primitive(p, where)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", where, err)
		}
		if decoded != nil {
			decoded.Name = m.Name
			meshes = append(meshes, decoded)
		}
	}
	// Nodes share the slice, so an append to one's must not reach the others.
	r.meshes[index] = slices.Clip(meshes)
	return r.meshes[index], nil
}

// primitive decodes p, and returns nil if it has no triangles. where names p in warnings.
func (r *reader) primitive(p primitive, where string) (*scene.Mesh, error) {
	mode := orDefault(p.Mode, trianglesMode)
	position, hasPosition := p.Attributes["POSITION"]
	switch {
	case mode > fanMode:
		return nil, fmt.Errorf("its mode, %d, is unknown: %s", mode, exportAgain)
	case mode == pointsMode:
		r.omitted.points++
		return nil, nil
	case mode < trianglesMode:
		r.omitted.lines++
		return nil, nil
	case !hasPosition:
		r.omitted.positionless++
		return nil, nil
	}

	positions, err := r.sharedVec3s(position)
	if err != nil {
		return nil, err
	}
	t, err := r.topology(mode, p.Indices, len(positions))
	if err != nil {
		return nil, err
	}
	if t.incomplete {
		r.omitted.incomplete++
	}
	if len(t.triangles) == 0 {
		return nil, nil
	}
	if int(t.highest) >= len(positions) {
		return nil, fmt.Errorf("vertex %d is out of range, as there are %d: %s",
			t.highest, len(positions), exportAgain)
	}
	m := &scene.Mesh{Positions: positions, Triangles: t.triangles}
	r.addAttributes(m, p.Attributes, where)
	r.addMaterial(m, p.Material, where)
	m.Targets = r.morphTargets(p.Targets, m, where)
	b, err := r.binding(p.Attributes, len(positions))
	if err != nil {
		r.omitted.damage("the joints and weights of "+where, err)
	}
	m.Influences = b.influences
	if b.joints > 0 {
		r.jointsNeeded[m] = b.joints
	}
	return m, nil
}

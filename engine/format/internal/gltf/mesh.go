package gltf

import (
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/scene"
)

type mesh struct {
	Name       string
	Primitives []primitive
	Weights    []float64
}

type primitive struct {
	Attributes map[string]natural
	Indices    *natural
	Mode       *natural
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
		decoded, err := r.primitive(p)
		if err != nil {
			return nil, fmt.Errorf("%s, primitive %d: %w", label("mesh", index, m.Name), i, err)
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

// primitive returns nil for one that has no triangles.
func (r *reader) primitive(p primitive) (*scene.Mesh, error) {
	mode := natural(trianglesMode)
	if p.Mode != nil {
		mode = *p.Mode
	}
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

	positions, err := r.sharedPositions(position)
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
		return nil, fmt.Errorf("vertex %d is out of range, as there are %d: %s", t.highest, len(positions), exportAgain)
	}
	return &scene.Mesh{Positions: positions, Triangles: t.triangles}, nil
}

// sharedPositions decodes an accessor once for all the primitives that use it.
func (r *reader) sharedPositions(index natural) ([][3]float32, error) {
	if positions, ok := r.positions[index]; ok {
		return positions, nil
	}
	positions, err := r.vec3s(index)
	if err == nil {
		r.positions[index] = positions
	}
	return positions, err
}

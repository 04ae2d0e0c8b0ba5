package gltf

import "slices"

// The values of a primitive's mode. Those between points and triangles are lines.
const (
	pointsMode    = 0
	trianglesMode = 4
	stripMode     = 5
	fanMode       = 6
)

// topology is how a primitive's vertices are joined.
type topology struct {
	triangles  [][3]uint32
	highest    uint32 // the highest vertex in use
	incomplete bool   // some vertices were left over
}

// topologyKey is all that a topology depends on.
type topologyKey struct {
	mode    natural
	indexed bool
	source  natural // the accessor of the indices, or else the number of vertices
}

// topology joins the vertices that indices names, or all of them if it is nil.
func (r *reader) topology(mode natural, indices *natural, vertices int) (topology, error) {
	key := topologyKey{mode: mode, source: natural(vertices)}
	if indices != nil {
		key = topologyKey{mode: mode, indexed: true, source: *indices}
	}
	if t, ok := r.topologies[key]; ok {
		return t, nil
	}
	order, err := r.vertexOrder(key)
	if err != nil {
		return topology{}, err
	}
	count := len(order) / 3
	incomplete := len(order)%3 != 0
	if mode != trianglesMode && count > 0 {
		// In a strip or a fan, every vertex after the second adds a triangle.
		count = len(order) - 2
		incomplete = false
	}
	if err := r.reserve(count, triangleSize); err != nil {
		return topology{}, err
	}
	t := topology{triangles: make([][3]uint32, count), incomplete: incomplete}
	if count > 0 {
		join(t.triangles, mode, order)
		t.highest = slices.Max(order)
	}
	r.topologies[key] = t
	return t, nil
}

func (r *reader) vertexOrder(key topologyKey) ([]uint32, error) {
	if key.indexed {
		return r.indices(key.source)
	}
	order := make([]uint32, key.source)
	for i := range order {
		order[i] = uint32(i)
	}
	return order, nil
}

// join fills triangles with the vertices in order, grouped as mode says.
func join(triangles [][3]uint32, mode natural, order []uint32) {
	for i := range triangles {
		switch mode {
		case trianglesMode:
			triangles[i] = [3]uint32(order[3*i:])
		case stripMode: // every other triangle is turned, so that all face one way
			triangles[i] = [3]uint32{order[i], order[i+1+i%2], order[i+2-i%2]}
		case fanMode:
			triangles[i] = [3]uint32{order[i+1], order[i+2], order[0]}
		}
	}
}

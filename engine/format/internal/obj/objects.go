package obj

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// object is an "o" statement, which names the triangles up to the next one.
type object struct {
	name          string
	firstTriangle int
}

// splitObjects returns a mesh for each object with triangles, and renumbers those
// in place. No mesh gets more than three vertices for each of its triangles, so
// many objects over one large vertex list stay small.
func splitObjects(objects []object, positions [][3]float32, triangles [][3]uint32) []*scene.Mesh {
	var meshes []*scene.Mesh
	gatherer := gatherer{positions: positions}
	for i, o := range objects {
		end := len(triangles)
		if i+1 < len(objects) {
			end = objects[i+1].firstTriangle
		}
		if own := triangles[o.firstTriangle:end:end]; len(own) > 0 {
			meshes = append(meshes, &scene.Mesh{Name: o.name, Positions: gatherer.gather(own), Triangles: own})
		}
	}
	return meshes
}

type gatherer struct {
	positions [][3]float32
	slots     []uint32 // for each vertex, 1 + its index in the current mesh, or 0
	used      []uint32
}

// gather returns the vertices of triangles, and renumbers these to match.
func (g *gatherer) gather(triangles [][3]uint32) [][3]float32 {
	lowest, highest := uint32(math.MaxUint32), uint32(0)
	for i := range triangles {
		t := &triangles[i]
		lowest, highest = min(lowest, t[0], t[1], t[2]), max(highest, t[0], t[1], t[2])
	}
	if int(highest-lowest) >= 3*len(triangles) {
		return g.copyScattered(triangles)
	}
	if lowest > 0 {
		for i, t := range triangles {
			triangles[i] = [3]uint32{t[0] - lowest, t[1] - lowest, t[2] - lowest}
		}
	}
	return g.positions[lowest : highest+1 : highest+1]
}

func (g *gatherer) copyScattered(triangles [][3]uint32) [][3]float32 {
	if g.slots == nil {
		g.slots = make([]uint32, len(g.positions))
	}
	g.used = g.used[:0]
	for i, t := range triangles {
		for corner, index := range t {
			if g.slots[index] == 0 {
				g.used = append(g.used, index)
				g.slots[index] = uint32(len(g.used))
			}
			triangles[i][corner] = g.slots[index] - 1
		}
	}
	own := make([][3]float32, len(g.used))
	for i, index := range g.used {
		own[i], g.slots[index] = g.positions[index], 0
	}
	return own
}

package pose

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// tolerance is how far snapping may move a vertex, in lattice units: half a unit
// for rounding, one for pulling it into the grid, and a little for arithmetic.
const tolerance = 1.75

// Snapped is an instance with its vertices as the device has put them on the lattice.
type Snapped struct {
	*Placed
	vertices [][4]int32
}

// Read returns the instances of the last finished frame, and its loose triangles.
func (p *Pass) Read(loose [][3]uint32) ([]Snapped, [][3][3]int32, error) {
	vertices := make([][4]int32, p.posed)
	if p.posed > 0 {
		if err := p.Vertices.Read(0, vk.Bytes(vertices)); err != nil {
			return nil, nil, err
		}
	}
	instances := make([]Snapped, len(p.Placed))
	for i := range p.Placed {
		instances[i] = Snapped{&p.Placed[i], vertices[p.Slots[i].Vertex:]}
	}
	return instances, lookUp(loose, vertices, false), nil
}

// Triangles returns those of the mesh. A mirrored instance's have their last two corners swapped.
func (in Snapped) Triangles() [][3][3]int32 {
	return lookUp(in.Mesh.Triangles, in.vertices, in.Mirrored)
}

func lookUp(triangles [][3]uint32, vertices [][4]int32, mirrored bool) [][3][3]int32 {
	snapped := make([][3][3]int32, len(triangles))
	for i, t := range triangles {
		if mirrored {
			t[1], t[2] = t[2], t[1]
		}
		for corner, index := range t {
			snapped[i][corner] = [3]int32(vertices[index][:3])
		}
	}
	return snapped
}

// Check returns an error if a vertex is not where the host's own arithmetic puts it.
func (in Snapped) Check() error {
	allowed := tolerance
	if in.Deforms() { // in float32
		allowed += (in.Reach.Size().Len() + in.Prepared.Box.Min.Len()*in.Stretch()*spirv.Lattice) / (1 << 21)
	}
	for index := range in.Mesh.Positions {
		for a, want := range in.Vertex(index) {
			if got := in.vertices[index][a]; !(math.Abs(float64(got)-want) <= allowed) {
				return fmt.Errorf("vertex %d of mesh %q is at %c = %d/256, not %.1f/256", index, in.Mesh.Name, "xyz"[a], got, want)
			}
		}
	}
	return nil
}

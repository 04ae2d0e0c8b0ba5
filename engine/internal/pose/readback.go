package pose

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	// snapTolerance is how far snapping may move a vertex, in lattice units: half a unit
	// for rounding, one for pulling it into the grid, and a little for arithmetic.
	snapTolerance = 1.75

	// deformError is the relative error allowed to morphing and skinning, which the device
	// does in float32: a few roundings.
	deformError = 1.0 / (1 << 21)
)

// Snapped is an instance, with its vertices as the device has snapped them to the lattice.
type Snapped struct {
	*Placed
	vertices [][4]int32 // the items of Pass.Vertices, from the instance's first on
}

// Read copies the snapped vertices of the last finished frame to the host, for verification.
// It returns the instances, and the corners of the loose triangles that [Pass.Upload] was given.
func (p *Pass) Read(loose [][3]uint32) ([]Snapped, [][3][3]int32, error) {
	vertices := make([][4]int32, p.vertexCount)
	if p.vertexCount > 0 {
		if err := p.Vertices.Read(0, vk.Bytes(vertices)); err != nil {
			return nil, nil, err
		}
	}
	instances := make([]Snapped, len(p.Placed))
	for i := range p.Placed {
		instances[i] = Snapped{Placed: &p.Placed[i], vertices: vertices[p.Slots[i].Vertex:]}
	}
	return instances, cornersOf(loose, vertices, false), nil
}

// Triangles returns the corners of the instance's triangles, on the lattice. If the instance
// is mirrored, the last two corners of each are swapped, as they are on the device.
func (in Snapped) Triangles() [][3][3]int32 {
	return cornersOf(in.Mesh.Triangles, in.vertices, in.Mirrored)
}

func cornersOf(triangles [][3]uint32, vertices [][4]int32, mirrored bool) [][3][3]int32 {
	corners := make([][3][3]int32, len(triangles))
	for i, t := range triangles {
		if mirrored {
			t[1], t[2] = t[2], t[1]
		}
		for corner, vertex := range t {
			corners[i][corner] = [3]int32(vertices[vertex][:3])
		}
	}
	return corners
}

// Check returns an error if a vertex is not where the host's own arithmetic puts it.
func (in Snapped) Check() error {
	tolerance := snapTolerance
	if in.Deforms() {
		// Rounding errors grow with the instance's size, and with its distance from its own origin.
		magnitude := in.Reach.Size().Len() + in.Prepared.Box.Min.Len()*in.Stretch()*spirv.Lattice
		tolerance += magnitude * deformError
	}
	for vertex := range in.Mesh.Positions {
		for axis, want := range in.Vertex(vertex) {
			got := in.vertices[vertex][axis]
			isNear := math.Abs(float64(got)-want) <= tolerance // false for NaN
			if !isNear {
				return fmt.Errorf("vertex %d of mesh %q is at %c = %d/256, not %.1f/256",
					vertex, in.Mesh.Name, "xyz"[axis], got, want)
			}
		}
	}
	return nil
}

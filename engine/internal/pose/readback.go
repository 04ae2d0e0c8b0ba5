package pose

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/vk"
)

// tolerance is how far snapping may move a vertex, in lattice units: half a unit
// for rounding, one for pulling it into the grid, and a little for arithmetic.
const tolerance = 1.75

// ReadTriangles returns each instance's triangles as the device snapped them, and
// then the loose ones. It fails if a vertex is not where the host's own arithmetic
// puts it.
func (p *Pass) ReadTriangles(loose [][3]uint32) ([][][3][3]int32, error) {
	vertices := make([][4]int32, p.posed)
	if p.posed > 0 {
		if err := p.Vertices.Read(0, vk.Bytes(vertices)); err != nil {
			return nil, err
		}
	}
	var all [][][3][3]int32
	for i := range p.Placed {
		in, own := &p.Placed[i], vertices[p.Slots[i].Vertex:]
		if err := in.check(own); err != nil {
			return nil, err
		}
		all = append(all, lookUp(in.Mesh.Triangles, own, in.Mirrored))
	}
	return append(all, lookUp(loose, vertices, false)), nil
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

func (in *Placed) check(snapped [][4]int32) error {
	allowed := tolerance
	if in.Deforms() { // in float32
		allowed += (in.Reach.Size().Len() + in.Prepared.Box.Min.Len()*in.Stretch()*256) / (1 << 21)
	}
	for index := range in.Mesh.Positions {
		for a, want := range in.Vertex(index) {
			if got := snapped[index][a]; !(math.Abs(float64(got)-want) <= allowed) {
				return fmt.Errorf("vertex %d of mesh %q is at %c = %d/256, not %.1f/256", index, in.Mesh.Name, "xyz"[a], got, want)
			}
		}
	}
	return nil
}

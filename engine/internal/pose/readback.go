package pose

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/vk"
)

// tolerance is how far snapping may move a vertex, in lattice units: half a unit
// for rounding, one for pulling it into the grid, and a little for arithmetic.
const tolerance = 1.75

// ReadTriangles returns the triangles as the device snapped them. It fails if one
// is not where the host's own arithmetic puts it.
func (p *Pass) ReadTriangles() ([][3][3]int32, error) {
	vertices := make([][4]int32, p.posed)
	if err := p.Vertices.Read(0, vk.Bytes(vertices)); err != nil {
		return nil, err
	}
	triangles := make([][3][3]int32, 0, p.Load.Triangles)
	for _, item := range p.placed {
		for _, t := range item.mesh.Triangles {
			if item.mirrored {
				t[1], t[2] = t[2], t[1]
			}
			var snapped [3][3]int32
			for corner, index := range t {
				snapped[corner] = [3]int32(vertices[item.posed+int(index)][:3])
				for a, want := range item.toLattice.Point(geom.Widen(item.mesh.Positions[index])) {
					if got := snapped[corner][a]; !(math.Abs(float64(got)-want) <= tolerance) {
						return nil, fmt.Errorf("vertex %d of mesh %q is at %c = %d/256, not %.1f/256", index, item.mesh.Name, "xyz"[a], got, want)
					}
				}
			}
			triangles = append(triangles, snapped)
		}
	}
	return triangles, nil
}

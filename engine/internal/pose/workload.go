package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// maxStretchPerColumn is √3, rounded up. No matrix stretches a vector by more than that
// times the length of its longest column.
const maxStretchPerColumn = 1.74

// Workload predicts the work that some triangles make. Lengths are in voxels.
type Workload struct {
	Triangles, Vertices int

	Area      float64 // the triangles' areas as seen along each of the three axes, summed
	Perimeter float64 // the triangles' extents along each of the three axes, summed
	Longest   float64 // no edge is longer
}

// WorkloadOf returns the workload of the instances in placed, within a window that is side
// voxels wide. It uses the sums of each mesh, and visits no triangle.
func WorkloadOf(placed []Placed, side int) (w Workload) {
	for i := range placed {
		p := &placed[i]
		mesh := p.Prepared
		stretch := p.Stretch()
		w.Triangles += len(mesh.Triangles)
		w.Vertices += len(mesh.Positions)

		// However large a triangle is, at most the window's side of it counts along each axis.
		maxPerimeter := 3 * float64(side) * float64(len(p.Mesh.Triangles))
		w.Area += min(mesh.area*stretch*stretch, maxPerimeter*float64(side))
		w.Perimeter += min(mesh.perimeter*stretch, maxPerimeter)

		// An edge that deforms is bounded only by the whole instance.
		longest := p.Reach.Size().Len() / spirv.Lattice
		if !p.Deforms() {
			longest = min(longest, mesh.longest*stretch*maxStretchPerColumn)
		}
		w.Longest = max(w.Longest, longest+1)
	}
	return w
}

// AddTriangle counts the triangle with corners a, b and c on the lattice. Only as much of it counts
// as a box can hold whose size, in voxels, is within.
func (w *Workload) AddTriangle(a, b, c, within geom.Vec3) {
	u := b.Sub(a).Mul(1.0 / spirv.Lattice)
	v := c.Sub(a).Mul(1.0 / spirv.Lattice)
	normal := u.Cross(v)
	var extent geom.Vec3
	for axis := range 3 {
		extent[axis] = max(math.Abs(u[axis]), math.Abs(v[axis]), math.Abs(u[axis]-v[axis]))
		w.Perimeter += min(extent[axis], within[axis])

		boxFace := within[(axis+1)%3] * within[(axis+2)%3]
		w.Area += min(math.Abs(normal[axis])/2, boxFace)
	}
	w.Triangles++
	w.Longest = max(w.Longest, extent.Len()+1)
}

// Plus returns the workload of w's triangles and other's together.
func (w Workload) Plus(other Workload) Workload {
	return Workload{
		Triangles: w.Triangles + other.Triangles,
		Vertices:  w.Vertices + other.Vertices,
		Area:      w.Area + other.Area,
		Perimeter: w.Perimeter + other.Perimeter,
		Longest:   max(w.Longest, other.Longest),
	}
}

// Within returns about how much of w lies in window, if its triangles are spread over reach.
// Both boxes are on the lattice. It errs on the high side.
func (w Workload) Within(reach, window geom.Box) Workload {
	const margin = 2
	var whole, part geom.Vec3
	for axis := range 3 {
		overlap := min(reach.Max[axis], window.Max[axis]) - max(reach.Min[axis], window.Min[axis])
		whole[axis] = (reach.Max[axis]-reach.Min[axis])/spirv.Lattice + 1
		part[axis] = max(overlap, 0)/spirv.Lattice + 1
	}
	faces := func(size geom.Vec3) float64 { return size[0]*size[1] + size[1]*size[2] + size[2]*size[0] }
	share := faces(part) / faces(whole)

	// Triangles that are few for their reach may all lie in the window, as far as it has room.
	w.Area = min(w.Area, margin*max(w.Area*share, faces(part)))
	w.Perimeter = min(w.Perimeter, margin*w.Perimeter*math.Sqrt(share))
	return w
}

// Cubes returns about how many cubes, side voxels wide, the triangles touch. A cube counts
// once for each triangle that touches it.
func (w Workload) Cubes(side float64) float64 {
	return float64(w.Triangles) + w.Perimeter/side + w.Area/(side*side)
}

// Sheets returns about how often a triangle crosses a stamp of 4x4 columns along z, at most.
func (w Workload) Sheets() float64 {
	const stampSize = 4
	columns := w.Area / 3 // the area is summed over the views along all three axes
	return min(columns, w.Cubes(stampSize))
}

// Bricks returns about how many distinct bricks the triangles touch.
func (w Workload) Bricks() float64 {
	const (
		areaPerBrick      = 14 // a little under a brick's face
		perimeterPerBrick = 16
		spareBricks       = 1024
	)
	byArea := w.Area / areaPerBrick
	// Edges matter for slivers. In a dense mesh they share their bricks, so their part is capped.
	byEdges := min(w.Perimeter/perimeterPerBrick, byArea+spareBricks)
	return byArea + byEdges
}

// Voxels returns about how many distinct voxels the triangles touch.
func (w Workload) Voxels() float64 {
	const (
		perimeterPerVoxel = 4
		areaPerEdgeVoxel  = 16
		spareVoxels       = 4096
	)
	// The edges' part is capped, as it is for bricks.
	byEdges := min(w.Perimeter/perimeterPerVoxel, w.Area/areaPerEdgeVoxel+spareVoxels)
	return w.Area + byEdges
}

package pose

import (
	"iter"
	"sync"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// runTriangles is how many triangles make a run. inSpaceOrder keeps that many together.
const runTriangles = spirv.Strip * spirv.MostItemsPerThread

// Runs cuts a list of triangles into runs of consecutive ones, and finds the runs near a place.
// That pays if neighbours in the list are neighbours in space, as they are in a [Mesh].
type Runs struct {
	triangles [][3]uint32

	// boxes[0] has the box of each run, and each later level one for every two of the level before.
	boxes [][]geom.Box
}

// NewRuns returns the runs of triangles, whose vertices are at point.
func NewRuns(triangles [][3]uint32, point func(vertex uint32) geom.Vec3) *Runs {
	r := &Runs{triangles: triangles}
	var level []geom.Box
	for run := 0; run*runTriangles < len(triangles); run++ {
		box := geom.EmptyBox()
		for _, t := range r.Triangles(run) {
			box = box.Extend(point(t[0])).Extend(point(t[1])).Extend(point(t[2]))
		}
		level = append(level, box)
	}
	r.boxes = append(r.boxes, level)
	for len(level) > 1 {
		var above []geom.Box
		for i := 0; i < len(level); i += 2 {
			above = append(above, level[i].Union(level[min(i+1, len(level)-1)]))
		}
		level = above
		r.boxes = append(r.boxes, level)
	}
	return r
}

// Count returns the number of runs.
func (r *Runs) Count() int { return len(r.boxes[0]) }

// Triangles returns those of a run.
func (r *Runs) Triangles(run int) [][3]uint32 {
	return r.triangles[run*runTriangles : min((run+1)*runTriangles, len(r.triangles))]
}

// Where yields each run whose box isNear accepts. If it refuses a box, it must refuse all within that.
func (r *Runs) Where(isNear func(geom.Box) bool) iter.Seq[int] {
	return func(yield func(int) bool) { r.visit(len(r.boxes)-1, 0, isNear, yield) }
}

// visit reports whether yield wants more.
func (r *Runs) visit(level, index int, isNear func(geom.Box) bool, yield func(int) bool) bool {
	if index >= len(r.boxes[level]) || !isNear(r.boxes[level][index]) {
		return true
	}
	if level == 0 {
		return yield(index)
	}
	return r.visit(level-1, 2*index, isNear, yield) && r.visit(level-1, 2*index+1, isNear, yield)
}

// meshRuns are the runs of a mesh at rest. Each becomes a mesh of its own when it is first needed.
type meshRuns struct {
	*Runs
	meshes []func() *Mesh
}

func runsOf(m *Mesh) meshRuns {
	type key struct{}
	return Memoize(m, key{}, func() meshRuns {
		point := func(vertex uint32) geom.Vec3 { return geom.Widen(m.Positions[vertex]) }
		runs := meshRuns{Runs: NewRuns(m.Triangles, point)}
		for run := range runs.Count() {
			runs.meshes = append(runs.meshes, sync.OnceValue(func() *Mesh {
				subset, _ := m.Subset(runs.Triangles(run))
				return subset
			}))
		}
		return runs
	})
}

// AppendNear appends to parts instances that between them have every triangle of p whose
// bounds isNear accepts, on the lattice. They are p itself, or runs of its triangles.
func (p *Placed) AppendNear(parts []Placed, isNear func(geom.Box) bool) []Placed {
	const fewestRuns = 4 // a smaller mesh is not worth cutting
	if !isNear(p.Reach) {
		return parts
	}
	if p.Deforms() || len(p.Mesh.Triangles) < fewestRuns*runTriangles {
		return append(parts, *p)
	}
	runs := runsOf(p.Prepared)
	var near []int
	for run := range runs.Where(func(box geom.Box) bool { return isNear(box.Transform(p.Transform)) }) {
		near = append(near, run)
	}
	if len(near) == runs.Count() {
		return append(parts, *p)
	}
	for _, run := range near {
		part := p.With(runs.meshes[run]())
		part.Reach = part.Prepared.Box.Transform(p.Transform)
		parts = append(parts, part)
	}
	return parts
}

// Package tile finds the triangles that matter to one tile, a cube of the grid in a large
// job, so that a tile costs only as much as its own triangles. It runs on the host.
//
// It takes placed instances or loose triangles, and a window. It gives a [Set]: the
// triangles for package pose to upload, and their workload. Package tiler starts with the
// set of the whole grid, and narrows it with [Set.Within] each time it splits a cube.
//
// A set may hold a triangle that sets no voxel of its window, but it never lacks one that does.
package tile

import (
	"sync"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// belowAllTriangles is a z on the lattice that is lower than any vertex.
const belowAllTriangles = -1 << 27

// Set is the triangles that may matter to a window: those that may touch it and, if it is
// to be filled, those below it. A fill counts all crossings below a voxel, along z.
type Set struct {
	Touching  pose.Workload // of the triangles that may touch the window
	WithBelow pose.Workload // of all triangles of the set: those of Touching, and those below the window

	keepsBelow bool
	parts      []part

	// A set from [Of] has these instead of parts, since most jobs are never cut into tiles.
	all        []pose.Placed
	partsOfAll func() []part
}

// part is some of one instance's triangles, or some loose triangles.
type part struct {
	placed    *pose.Placed       // nil for loose triangles
	points    func() []geom.Vec3 // returns the vertices on the lattice
	triangles [][3]uint32
}

// Of returns the set of all triangles of placed, for window. If below is set, the sets that
// [Set.Within] makes from it also keep the triangles below their windows, as a fill needs.
func Of(placed []pose.Placed, window pass.Window, below bool) Set {
	workload := pose.WorkloadOf(placed, window.Side())
	s := Set{Touching: workload, WithBelow: workload, keepsBelow: below, all: placed}
	s.partsOfAll = sync.OnceValue(func() []part { return partsOf(placed) })
	return s
}

func partsOf(placed []pose.Placed) []part {
	parts := make([]part, len(placed))
	for i := range placed {
		p := &placed[i]
		parts[i] = part{
			placed: p,
			// The host poses an instance only when a tile's face first cuts through it.
			points:    sync.OnceValue(func() []geom.Vec3 { return verticesOf(p) }),
			triangles: p.Mesh.Triangles,
		}
	}
	return parts
}

// allParts returns the parts of any set.
func (s Set) allParts() []part {
	if s.all != nil {
		return s.partsOfAll()
	}
	return s.parts
}

func verticesOf(p *pose.Placed) []geom.Vec3 {
	points := make([]geom.Vec3, len(p.Mesh.Positions))
	for i := range points {
		points[i] = p.Vertex(i)
	}
	return points
}

// Loose returns the set of those triangles that touch window or lie below it. They belong to
// no instance, and index points, which are on the lattice. It is for the caps of a fill.
func Loose(points []geom.Vec3, triangles [][3]uint32, window pass.Window) Set {
	loose := part{
		points:    func() []geom.Vec3 { return points },
		triangles: triangles,
	}
	all := Set{keepsBelow: true, parts: []part{loose}}
	return all.Within(window)
}

// Within returns the triangles of s that matter to w, which must lie within the window of s.
func (s Set) Within(w pass.Window) Set {
	own := Reach(w)
	column := own
	if s.keepsBelow {
		column.Min[2] = belowAllTriangles
	}

	subset := Set{keepsBelow: s.keepsBelow}
	for _, p := range s.allParts() {
		if p.placed != nil && !spatial.Meets(p.placed.Reach, column) {
			continue
		}
		var touching, below pose.Workload
		if p.isWhole() && holds(own, p.placed.Reach) {
			touching = pose.WorkloadOf([]pose.Placed{*p.placed}, w.Side())
		} else {
			p.triangles, touching, below = p.filter(own, column, s.keepsBelow)
		}
		subset.Touching = subset.Touching.Plus(touching)
		subset.WithBelow = subset.WithBelow.Plus(touching).Plus(below)
		if len(p.triangles) > 0 {
			subset.parts = append(subset.parts, p)
		}
	}
	return subset
}

// filter returns the triangles of p that may touch the box own and, with keepsBelow, the
// others that may touch the box column. It also returns the workloads of both kinds.
func (p part) filter(own, column geom.Box, keepsBelow bool) (kept [][3]uint32, touching, below pose.Workload) {
	points := p.points()
	for _, t := range p.triangles {
		a, b, c := &points[t[0]], &points[t[1]], &points[t[2]]
		if isBeside(a, b, c, &column) { // the quick test, which settles most
			continue
		}
		bounds := geom.Box{Min: *a, Max: *a}.Extend(*b).Extend(*c)

		inOwn := Intersection(bounds, own)
		if !inOwn.IsEmpty() && (inOwn == bounds || touches(*a, *b, *c, inOwn)) {
			touching.AddTriangle(*a, *b, *c, inOwn.Size().Mul(1.0/spirv.Lattice))
			kept = append(kept, t)
			continue
		}
		if !keepsBelow {
			continue
		}
		inColumn := Intersection(bounds, column)
		if touches(*a, *b, *c, inColumn) {
			below.AddTriangle(*a, *b, *c, inColumn.Size().Mul(1.0/spirv.Lattice))
			kept = append(kept, t)
		}
	}
	touching.Vertices = p.estimateVertices(len(kept), len(points))
	return kept, touching, below
}

// estimateVertices returns about how many of all the vertices are used by some kept triangles.
func (p part) estimateVertices(keptTriangles, allVertices int) int {
	const spareVertices = 64

	allTriangles := len(p.triangles)
	if p.placed != nil {
		allTriangles = len(p.placed.Mesh.Triangles)
	}
	// They have their share of the vertices, and a quarter more for those along the cut.
	share := keptTriangles * allVertices / max(allTriangles, 1)
	return min(allVertices, 3*keptTriangles, share*5/4+spareVertices)
}

// isWhole reports whether p is an instance with all of its triangles.
func (p part) isWhole() bool {
	return p.placed != nil && len(p.triangles) == len(p.placed.Mesh.Triangles)
}

// Instances returns the instances of a set that comes from [Of], each with only the
// triangles that are in the set. The caller must not change the slice.
func (s Set) Instances() []pose.Placed {
	if s.all != nil {
		return s.all
	}
	placed := make([]pose.Placed, len(s.parts))
	for i, p := range s.parts {
		if p.isWhole() {
			placed[i] = *p.placed
			continue
		}
		subset, _ := p.placed.Prepared.Subset(p.triangles)
		placed[i] = p.placed.With(subset)
	}
	return placed
}

// Triangles returns the triangles of a set that comes from [Loose].
func (s Set) Triangles() [][3]uint32 {
	if len(s.parts) == 0 {
		return nil
	}
	return s.parts[0].triangles
}

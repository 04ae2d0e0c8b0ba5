// Package tile bins a scene's triangles into the cubes of a grid, so that a cube
// costs only its own.
package tile

import (
	"math"
	"sync"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// Set is the triangles that may matter to a window.
type Set struct {
	Own    pose.Workload // of those that may touch it
	Column pose.Workload // of all: with those below it, if it is to be filled

	below bool
	parts []part
}

// part is some triangles of an instance, or loose ones.
type part struct {
	placed    *pose.Placed // nil if they are loose
	points    func() []geom.Vec3
	triangles [][3]uint32
}

// Of returns all triangles of some instances. Below keeps those under a window too.
func Of(placed []pose.Placed, window pass.Window, below bool) Set {
	s := Set{below: below, Own: pose.WorkloadOf(placed, window.Side())}
	s.Column = s.Own
	for i := range placed {
		p := &placed[i]
		s.parts = append(s.parts, part{p, sync.OnceValue(func() []geom.Vec3 {
			points := make([]geom.Vec3, len(p.Mesh.Positions))
			for i := range points {
				points[i] = p.Vertex(i)
			}
			return points
		}), p.Mesh.Triangles})
	}
	return s
}

// Loose returns the triangles over some points of the lattice that matter to a
// window that is to be filled.
func Loose(points []geom.Vec3, triangles [][3]uint32, window pass.Window) Set {
	return Set{below: true, parts: []part{{nil, func() []geom.Vec3 { return points }, triangles}}}.Within(window)
}

// Reach returns a box on the lattice that a triangle must meet to set a voxel of
// the window, however it is rounded.
func Reach(w pass.Window) (box geom.Box) {
	for a := range 3 {
		box.Min[a], box.Max[a] = float64(w.First[a]*spirv.Lattice-spirv.Lattice/2), float64((w.Last[a]+1)*spirv.Lattice+spirv.Lattice/2)
	}
	return box
}

// Meets reports whether two boxes have a point in common.
func Meets(a, b geom.Box) bool { return !common(a, b).IsEmpty() }

func common(a, b geom.Box) geom.Box {
	for axis := range 3 {
		a.Min[axis], a.Max[axis] = max(a.Min[axis], b.Min[axis]), min(a.Max[axis], b.Max[axis])
	}
	return a
}

// Cut returns the triangles that matter to a smaller window.
func (s Set) Within(w pass.Window) Set {
	cut, own := Set{below: s.below}, Reach(w)
	column := own
	if s.below {
		column.Min[2] = -2 * volumeReach
	}
	for _, p := range s.parts {
		switch {
		case p.placed != nil && !Meets(p.placed.Reach, column):
			continue
		case p.isWhole() && own.Union(p.placed.Reach) == own:
			load := pose.WorkloadOf([]pose.Placed{*p.placed}, w.Side())
			cut.Own, cut.Column = cut.Own.Plus(load), cut.Column.Plus(load)
		default:
			p.triangles = cut.sift(p, own, column)
		}
		if len(p.triangles) > 0 {
			cut.parts = append(cut.parts, p)
		}
	}
	return cut
}

// volumeReach is beyond every point of the lattice.
const volumeReach = 1 << 26

func (p part) isWhole() bool {
	return p.placed != nil && len(p.triangles) == len(p.placed.Mesh.Triangles)
}

func (s *Set) sift(p part, own, column geom.Box) (kept [][3]uint32) {
	points := p.points()
	var near, below pose.Workload
	for _, t := range p.triangles {
		a, b, c := &points[t[0]], &points[t[1]], &points[t[2]]
		if isBeside(a, b, c, &column) {
			continue
		}
		bounds := geom.Box{Min: *a, Max: *a}.Extend(*b).Extend(*c)
		if within := common(bounds, own); !within.IsEmpty() && (within == bounds || touches(*a, *b, *c, within)) {
			near.Add(*a, *b, *c, within.Size().Mul(1.0/spirv.Lattice))
		} else if within = common(bounds, column); s.below && touches(*a, *b, *c, within) {
			below.Add(*a, *b, *c, within.Size().Mul(1.0/spirv.Lattice))
		} else {
			continue
		}
		kept = append(kept, t)
	}
	near.Vertices = min(len(points), 3*len(kept), len(kept)*len(points)/max(p.allTriangles(), 1)*5/4+64)
	s.Own, s.Column = s.Own.Plus(near), s.Column.Plus(near).Plus(below)
	return kept
}

func (p part) allTriangles() int {
	if p.placed == nil {
		return len(p.triangles)
	}
	return len(p.placed.Mesh.Triangles)
}

func isBeside(a, b, c *geom.Vec3, box *geom.Box) bool {
	for axis := range 3 {
		if low, high := box.Min[axis], box.Max[axis]; a[axis] < low && b[axis] < low && c[axis] < low || a[axis] > high && b[axis] > high && c[axis] > high {
			return true
		}
	}
	return false
}

// touches reports whether no plane of the triangle, or along one of its edges,
// keeps it from a box.
func touches(a, b, c geom.Vec3, box geom.Box) bool {
	centre, half := box.Center(), box.Size().Mul(.5)
	separates := func(axis geom.Vec3) bool {
		x, y, z := a.Sub(centre).Dot(axis), b.Sub(centre).Dot(axis), c.Sub(centre).Dot(axis)
		reach := geom.Vec3{math.Abs(axis[0]), math.Abs(axis[1]), math.Abs(axis[2])}.Dot(half.Add(geom.Vec3{1, 1, 1}))
		return min(x, y, z) > reach || max(x, y, z) < -reach
	}
	for _, side := range [3]geom.Vec3{b.Sub(a), c.Sub(b), a.Sub(c)} {
		if separates(side.Cross(geom.Vec3{1, 0, 0})) || separates(side.Cross(geom.Vec3{0, 1, 0})) || separates(side.Cross(geom.Vec3{0, 0, 1})) {
			return false
		}
	}
	return !separates(b.Sub(a).Cross(c.Sub(a)))
}

// Instances returns the instances, each with only the triangles of the set.
func (s Set) Instances() []pose.Placed {
	placed := make([]pose.Placed, len(s.parts))
	for i, p := range s.parts {
		if placed[i] = *p.placed; !p.isWhole() {
			subset, _ := p.placed.Prepared.Subset(p.triangles)
			placed[i] = p.placed.With(subset)
		}
	}
	return placed
}

// Triangles returns those of a loose set.
func (s Set) Triangles() [][3]uint32 {
	if len(s.parts) == 0 {
		return nil
	}
	return s.parts[0].triangles
}

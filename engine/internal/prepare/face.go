package prepare

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
)

// Face is the plane of one of a grid's six faces.
//
// The shaders keep a scene that just fits a grid from falling out of it: see pullIn in
// shaders/pose/snap.comp, and keepInGrid and thinLean in shaders/surface/triangle.glsl. So the
// voxels of a triangle at a face may change, anywhere along it, when the grid scrolls.
type Face struct {
	Axis    int
	At      float64 // on the lattice
	Outward float64 // -1 or 1
}

// faceReach is how far from a face, in lattice units, a vertex may be before it is snapped, and
// then be within one unit of it. That allows for the error of the device's arithmetic.
const faceReach = 1.6

// Slab returns the part of box that is near the face's plane.
func (f Face) Slab(box geom.Box) geom.Box {
	box.Min[f.Axis] = f.At - faceReach
	box.Max[f.Axis] = f.At + faceReach
	return box
}

func (f Face) isNear(box geom.Box) bool { return spatial.Meets(box, f.Slab(box)) }

// affects reports whether the face may change the voxels of the triangle with corners a, b and c.
func (f Face) affects(a, b, c geom.Vec3) bool {
	const halfUnit = faceReach - 1
	isOnFace := false
	for _, corner := range [3]geom.Vec3{a, b, c} {
		beyond := (corner[f.Axis] - f.At) * f.Outward
		if math.Abs(beyond-1) <= halfUnit {
			return true // it is pulled in
		}
		isOnFace = isOnFace || math.Abs(beyond) <= halfUnit
	}
	if !isOnFace {
		return false
	}
	// The rules for ties only concern a triangle whose dominant axis is the face's. Snapping
	// changes its normal by no more than the slack.
	u, v := b.Sub(a), c.Sub(a)
	normal := u.Cross(v)
	slack := 8 * (u.Len() + v.Len() + 4)
	return math.Abs(normal[f.Axis])+slack >= max(math.Abs(normal[0]), math.Abs(normal[1]), math.Abs(normal[2]))
}

// AppendAffected appends boxes on the lattice that hold every triangle of b whose voxels may
// depend on whether the grid has the face f.
func (b Shifted) AppendAffected(boxes []geom.Box, f Face) []geom.Box {
	const deformError = 64 // lattice units; the device morphs and skins in float32

	first := len(boxes)
	f.At -= pose.InUnits(b.By)[f.Axis]
	var parts []pose.Placed
	for i := range b.Placed {
		p := &b.Placed[i]
		if !p.Deforms() {
			parts = p.AppendNear(parts, f.isNear)
		} else if f.isNear(spatial.Grown(p.Reach, deformError)) {
			boxes = append(boxes, ReachOf(b.Placed)) // with the caps
		}
	}
	for i := range parts {
		boxes = f.appendAffectedOf(boxes, &parts[i])
	}
	if len(b.caps.Triangles) > 0 {
		runs := b.runsOfCaps()
		for run := range runs.Where(f.isNear) {
			boxes = f.appendAffected(boxes, runs.Triangles(run), func(vertex uint32) geom.Vec3 { return b.caps.Points[vertex] })
		}
	}
	for i := first; i < len(boxes); i++ {
		boxes[i] = pose.ShiftedBox(boxes[i], b.By)
	}
	return boxes
}

// appendAffectedOf is appendAffected for the triangles of p, which does not deform.
func (f Face) appendAffectedOf(boxes []geom.Box, p *pose.Placed) []geom.Box {
	// Few instances have a vertex at the face, which one coordinate tells.
	m := &p.Transform
	row := geom.Vec3{m[f.Axis], m[4+f.Axis], m[8+f.Axis]}
	offset := m.Column(3)[f.Axis] - f.At
	for _, position := range p.Mesh.Positions {
		if math.Abs(row.Dot(geom.Widen(position))+offset) <= faceReach {
			return f.appendAffected(boxes, p.Mesh.Triangles, func(vertex uint32) geom.Vec3 { return p.Vertex(int(vertex)) })
		}
	}
	return boxes
}

// appendAffected appends the bounds of each of triangles that the face affects.
func (f Face) appendAffected(boxes []geom.Box, triangles [][3]uint32, point func(vertex uint32) geom.Vec3) []geom.Box {
	for _, t := range triangles {
		a, b, c := point(t[0]), point(t[1]), point(t[2])
		if f.affects(a, b, c) {
			boxes = append(boxes, geom.Box{Min: a, Max: a}.Extend(b).Extend(c))
		}
	}
	return boxes
}

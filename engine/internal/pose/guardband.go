package pose

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// fold places the instance on the host, for one that the device cannot: such as a
// ground plane far larger than the grid. What leaves the guard box is cut along its
// faces and pressed onto them, so that a closed mesh stays closed.
func (p *Placed) clipToGuardBand(dims [3]int) {
	guard := guardBox(dims)
	centre := guard.Center() // around it, lattice points are exact in float32
	press := func(point geom.Vec3) [3]float32 {
		for a := range 3 {
			point[a] = math.Floor(min(max(point[a], guard.Min[a]), guard.Max[a])+.5) - centre[a]
		}
		return point.Narrow()
	}
	// Without influences and targets, and as a copy that may grow.
	rigid := *p.Mesh
	rigid.Influences, rigid.Targets = nil, nil
	if p.Deforms() {
		rigid.Normals = nil
	}
	folded, vertices := rigid.Select(rigid.Triangles)
	points := make([]geom.Vec3, len(vertices))
	for i, vertex := range vertices {
		points[i] = p.Vertex(int(vertex))
		folded.Positions[i] = press(points[i])
	}
	whole := folded.Triangles
	folded.Triangles = nil
	for _, t := range whole {
		corners := polygon{{points[t[0]], geom.Vec3{1, 0, 0}}, {points[t[1]], geom.Vec3{0, 1, 0}}, {points[t[2]], geom.Vec3{0, 0, 1}}}
		if guard.Extend(corners[0].at).Extend(corners[1].at).Extend(corners[2].at) == guard {
			folded.Triangles = append(folded.Triangles, t)
			continue
		}
		for _, piece := range corners.cutAlong(guard) {
			first := uint32(len(folded.Positions))
			for i, c := range piece {
				if addVertex(folded, press(c.at), t, c.weights); i >= 2 {
					folded.Triangles = append(folded.Triangles, [3]uint32{first, first + uint32(i-1), first + uint32(i)})
				}
			}
		}
	}
	*p = p.With(measured(folded))
	p.Transform, p.Joints, p.Weights = geom.Translate(centre), nil, nil
	p.Reach = p.Prepared.Box.Transform(p.Transform)
}

// addVertex adds a vertex whose attributes are a blend of a triangle's.
func addVertex(m *scene.Mesh, position [3]float32, t [3]uint32, weights geom.Vec3) {
	count := len(m.Positions)
	blend := func(at func(vertex uint32) []float32) []float32 {
		blended := make([]float32, len(at(t[0])))
		for i := range blended {
			blended[i] = float32(weights.Dot(geom.Widen([3]float32{at(t[0])[i], at(t[1])[i], at(t[2])[i]})))
		}
		return blended
	}
	m.Positions = append(m.Positions, position)
	if len(m.Normals) > 0 {
		m.Normals = append(m.Normals, [3]float32(blend(func(v uint32) []float32 { return m.Normals[v][:] })))
	}
	if len(m.Colors) > 0 {
		m.Colors = append(m.Colors, [4]float32(blend(func(v uint32) []float32 { return m.Colors[v][:] })))
	}
	for i, set := range m.UVs {
		if len(set) > 0 {
			m.UVs[i] = append(set, [2]float32(blend(func(v uint32) []float32 { return set[v][:] })))
		}
	}
	for name, values := range m.Values {
		each := len(values) / count
		m.Values[name] = append(values, blend(func(v uint32) []float32 { return values[int(v)*each:][:each] })...)
	}
}

// polygon is a convex piece of a triangle.
type polygon []corner

type corner struct{ at, weights geom.Vec3 }

// cutAlong returns the pieces into which the planes of a box's faces cut p.
func (p polygon) cutAlong(box geom.Box) []polygon {
	pieces := []polygon{p}
	for axis := range 3 {
		for _, plane := range [2]float64{box.Min[axis], box.Max[axis]} {
			var next []polygon
			for _, piece := range pieces {
				next = append(next, piece.cut(axis, plane)...)
			}
			pieces = next
		}
	}
	return pieces
}

func (p polygon) cut(axis int, plane float64) []polygon {
	if !slices.ContainsFunc(p, func(c corner) bool { return c.at[axis] < plane }) || !slices.ContainsFunc(p, func(c corner) bool { return c.at[axis] > plane }) {
		return []polygon{p}
	}
	var below, above polygon
	for i, from := range p {
		to := p[(i+1)%len(p)]
		if from.at[axis] <= plane {
			below = append(below, from)
		}
		if from.at[axis] >= plane {
			above = append(above, from)
		}
		if min(from.at[axis], to.at[axis]) < plane && plane < max(from.at[axis], to.at[axis]) {
			point := crossing(from, to, axis, plane)
			below, above = append(below, point), append(above, point)
		}
	}
	return []polygon{below, above}
}

// crossing gives the same point for both directions of an edge, measured from the
// nearer end, which keeps the most digits.
func crossing(a, b corner, axis int, plane float64) corner {
	if a.at[axis] > b.at[axis] {
		a, b = b, a
	}
	if plane-a.at[axis] > b.at[axis]-plane {
		a, b = b, a
	}
	share := (plane - a.at[axis]) / (b.at[axis] - a.at[axis])
	point := corner{a.at.Add(b.at.Sub(a.at).Mul(share)), a.weights.Add(b.weights.Sub(a.weights).Mul(share))}
	point.at[axis] = plane
	return point
}

package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// guardBand returns the part of the lattice in which snapped vertices may lie: a grid of dims
// voxels, and a margin around it. Within it, the shaders' integers cannot overflow.
func guardBand(dims [3]int) geom.Box {
	var box geom.Box
	for axis := range 3 {
		box.Min[axis] = -spirv.Guard
		box.Max[axis] = float64(dims[axis]*spirv.Lattice + spirv.Guard)
	}
	return box
}

// clipToGuardBand poses the instance on the host, and replaces it with a rigid mesh that is
// already on the lattice. It is for an instance that the device cannot snap, such as a
// ground plane far larger than the grid.
//
// What lies outside the guard band is not thrown away. It is cut along the planes of the
// band's faces and pressed onto them, so that a closed mesh stays closed and can be filled.
func (p *Placed) clipToGuardBand(dims [3]int) {
	band := guardBand(dims)
	clipped, sourceVertices := p.rigidCopy()
	points := make([]geom.Vec3, len(sourceVertices))
	for i, vertex := range sourceVertices {
		points[i] = p.Vertex(int(vertex))
		clipped.Positions[i] = pressInto(band, points[i])
	}
	// The shaders blend unit normals in the world, so the cuts below must too.
	for i := range clipped.Normals {
		clipped.Normals[i] = p.worldNormal(int(sourceVertices[i])).Narrow()
	}

	triangles := clipped.Triangles
	clipped.Triangles = nil
	for _, t := range triangles {
		a, b, c := points[t[0]], points[t[1]], points[t[2]]
		if band.Extend(a).Extend(b).Extend(c) == band { // all three corners are inside
			clipped.Triangles = append(clipped.Triangles, t)
			continue
		}
		far := farTriangle{vertices: t, faceNormal: p.faceNormal(a, b, c).Narrow()}
		for _, piece := range polygonOf(a, b, c).cutAlong(band) {
			addFan(clipped, piece, far, band)
			for range piece {
				sourceVertices = append(sourceVertices, sourceVertices[t[0]])
			}
		}
	}

	p.unclippedStretch = p.StretchOfWhole()
	*p = p.With(p.Prepared.preparePart(clipped, sourceVertices))
	p.Transform = geom.Translate(band.Center())
	p.NormalMatrix = geom.Identity() // the normals are in the world already
	p.Joints = nil
	p.Weights = nil
	p.Reach = p.Prepared.Box.Transform(p.Transform)
}

// rigidCopy returns a copy of p's mesh that has no influences and no morph targets, and the
// index in p's mesh of each of its vertices. The copy's positions and normals are still at rest.
func (p *Placed) rigidCopy() (*scene.Mesh, []uint32) {
	rigid := *p.Mesh
	rigid.Influences = nil
	rigid.Targets = nil
	return rigid.Select(rigid.Triangles)
}

// worldNormal returns a vertex's unit normal in the world, or zero if its normal has no direction.
func (p *Placed) worldNormal(vertex int) geom.Vec3 {
	const shortest = 1e-15 // its square is tiny in channel/normals.glsl
	normal := p.NormalMatrix.Direction(p.deformedNormal(vertex))
	if !normal.IsFinite() || normal.Len() <= shortest {
		return geom.Vec3{}
	}
	return normal.Normalize()
}

// farTriangle is a triangle that reaches beyond the guard band.
type farTriangle struct {
	vertices   [3]uint32
	faceNormal [3]float32 // of unit length; it stands in for a vertex's normal that is zero
}

// faceNormal returns the unit normal of p's triangle with the posed corners a, b and c.
func (p *Placed) faceNormal(a, b, c geom.Vec3) geom.Vec3 {
	if p.Mirrored {
		b, c = c, b
	}
	// With unit edges, the product cannot overflow.
	ab := b.Sub(a).Normalize()
	ac := c.Sub(a).Normalize()
	return ab.Cross(ac).Normalize()
}

// pressInto returns the lattice point in band that is nearest to point. The result is measured
// from the band's centre, because from there every such point is exact in a float32.
func pressInto(band geom.Box, point geom.Vec3) [3]float32 {
	centre := band.Center()
	for axis := range 3 {
		clamped := min(max(point[axis], band.Min[axis]), band.Max[axis])
		point[axis] = math.Floor(clamped+.5) - centre[axis]
	}
	return point.Narrow()
}

// addFan presses piece into band, and adds it to m as a fan of triangles. The piece is part of
// t, from which its vertices take their attributes.
func addFan(m *scene.Mesh, piece polygon, t farTriangle, band geom.Box) {
	first := uint32(len(m.Positions))
	for _, c := range piece {
		addVertex(m, pressInto(band, c.point), t, c.weights)
	}
	for last := first + 2; last < uint32(len(m.Positions)); last++ {
		m.Triangles = append(m.Triangles, [3]uint32{first, last - 1, last})
	}
}

// addVertex adds a vertex at position to m. Its attributes are those of t's corners, blended
// by the barycentric weights. The shaders bring the blended normal back to unit length, so the
// normals across a piece can be a few degrees from those across the whole triangle.
func addVertex(m *scene.Mesh, position [3]float32, t farTriangle, weights geom.Vec3) {
	blend := func(attributeOf func(vertex uint32) []float32) []float32 {
		a, b, c := attributeOf(t.vertices[0]), attributeOf(t.vertices[1]), attributeOf(t.vertices[2])
		blended := make([]float32, len(a))
		for i := range blended {
			blended[i] = float32(weights.Dot(geom.Widen([3]float32{a[i], b[i], c[i]})))
		}
		return blended
	}
	if len(m.Normals) > 0 {
		normal := blend(func(v uint32) []float32 {
			if m.Normals[v] == [3]float32{} {
				return t.faceNormal[:]
			}
			return m.Normals[v][:]
		})
		m.Normals = append(m.Normals, [3]float32(normal))
	}
	if len(m.Colors) > 0 {
		colour := blend(func(v uint32) []float32 { return m.Colors[v][:] })
		m.Colors = append(m.Colors, [4]float32(colour))
	}
	for i, set := range m.UVs {
		if len(set) > 0 {
			uv := blend(func(v uint32) []float32 { return set[v][:] })
			m.UVs[i] = append(set, [2]float32(uv))
		}
	}
	for name, values := range m.Values {
		components := len(values) / len(m.Positions)
		value := blend(func(v uint32) []float32 { return values[int(v)*components:][:components] })
		m.Values[name] = append(values, value...)
	}
	m.Positions = append(m.Positions, position)
}

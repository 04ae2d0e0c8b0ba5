// Package testmesh makes the shapes that tests voxelize. Closed ones face outward.
package testmesh

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Box returns the box between the corners low and high. Its faces are -x, +x, -y, +y, -z
// and +z in that order, two triangles each.
func Box(low, high geom.Vec3) *scene.Mesh {
	m := &scene.Mesh{}
	for corner := range 8 { // a bit for each axis on which it is at high
		p := low
		for axis := range 3 {
			if ((corner >> axis) & 1) == 1 {
				p[axis] = high[axis]
			}
		}
		m.Positions = append(m.Positions, p.Narrow())
	}
	faces := [][4]uint32{{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}
	for _, face := range faces {
		addQuad(m, face[0], face[1], face[2], face[3])
	}
	return m
}

// addQuad adds two triangles over four vertices that go counter-clockwise.
func addQuad(m *scene.Mesh, a, b, c, d uint32) {
	m.Triangles = append(m.Triangles, [3]uint32{a, b, c}, [3]uint32{a, c, d})
}

// Cube returns the box from low to high on every axis.
func Cube(low, high float64) *scene.Mesh {
	return Box(geom.Vec3{low, low, low}, geom.Vec3{high, high, high})
}

// Square returns a square from low to high in x and y that faces +z. A texture
// stands upright on it.
func Square(low, high, z float32) *scene.Mesh {
	return &scene.Mesh{
		Positions: [][3]float32{{low, low, z}, {high, low, z}, {high, high, z}, {low, high, z}},
		UVs:       [][][2]float32{{{0, 1}, {1, 1}, {1, 0}, {0, 0}}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}},
	}
}

// Soup returns a mesh with a triangle for every three points.
func Soup(points ...[3]float32) *scene.Mesh {
	m := &scene.Mesh{Positions: points}
	for i := uint32(0); int(i)+2 < len(points); i += 3 {
		m.Triangles = append(m.Triangles, [3]uint32{i, i + 1, i + 2})
	}
	return m
}

// Sphere returns a sphere with normals. It has the given number of rings from pole to
// pole along z, and twice as many segments around.
func Sphere(centre geom.Vec3, radius float64, rings int) *scene.Mesh {
	m := parametric(2*rings, rings, func(u, v float64) geom.Vec3 {
		ringRadius := sinTurns(v / 2)
		return geom.Vec3{ringRadius * cosTurns(u), ringRadius * sinTurns(u), -cosTurns(v / 2)}
	})
	m.Normals = slices.Clone(m.Positions)
	for i, p := range m.Positions {
		m.Positions[i] = geom.Widen(p).Mul(radius).Add(centre).Narrow()
	}
	return m
}

// Ring returns a share, from 0 to 1, of a torus around z, with closed ends: at 0.75, a C.
// The middle of its tube is at radius from the axis, and tube is the tube's own radius.
// It has the given number of segments both along the tube and around it.
func Ring(radius, tube, share float64, segments int) *scene.Mesh {
	// An extra segment at each end narrows to a point, which closes the tube.
	return parametric(segments+2, segments, func(u, v float64) geom.Vec3 {
		along := (math.Round(u*float64(segments+2)) - 1) / float64(segments)
		tubeRadius := tube
		if share < 1 && (along < 0 || along > 1) {
			tubeRadius = 0
		}
		turns := min(max(along, 0), 1) * share
		fromAxis := radius + tubeRadius*cosTurns(v)
		return geom.Vec3{fromAxis * cosTurns(turns), fromAxis * sinTurns(turns), tubeRadius * sinTurns(v)}
	})
}

// sinTurns returns the sine of an angle in whole turns. It is exact at every half turn,
// so that seams close.
func sinTurns(turns float64) float64 {
	turns -= math.Floor(turns)
	if turns == .5 {
		return 0
	}
	return math.Sin(2 * math.Pi * turns)
}

func cosTurns(turns float64) float64 { return sinTurns(turns + .25) }

// parametric returns a surface of columns by rows quads, over u and v from 0 to 1. It
// leaves out the triangles that have a repeated corner.
func parametric(columns, rows int, at func(u, v float64) geom.Vec3) *scene.Mesh {
	m := &scene.Mesh{}
	stride := uint32(columns + 1)
	for row := range rows + 1 {
		for column := range columns + 1 {
			u := float64(column) / float64(columns)
			v := float64(row) / float64(rows)
			first := uint32(len(m.Positions))
			m.Positions = append(m.Positions, at(u, v).Narrow())
			if column < columns && row < rows {
				addQuad(m, first, first+1, first+stride+1, first+stride)
			}
		}
	}
	m.Triangles = slices.DeleteFunc(m.Triangles, func(t [3]uint32) bool {
		a, b, c := m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]]
		return a == b || b == c || c == a
	})
	return m
}

// Flipped turns m inside out, in place, and returns it.
func Flipped(m *scene.Mesh) *scene.Mesh {
	for i, t := range m.Triangles {
		m.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
	}
	return m
}

// Painted gives m an opaque material of the linear colour r, g, b, and returns m.
func Painted(m *scene.Mesh, r, g, b float32) *scene.Mesh {
	m.Material = &scene.Material{BaseColor: [4]float32{r, g, b, 1}}
	return m
}

// Placed returns a scene of meshes under one transform.
func Placed(transform geom.Mat4, meshes ...*scene.Mesh) *scene.Scene {
	return &scene.Scene{Nodes: []*scene.Node{{Transform: transform, Meshes: meshes}}}
}

// Tilted is a rotation that leaves no face of a box on a plane of the grid.
var Tilted = geom.Rotate(geom.AxisAngle(geom.Vec3{1, 2, 3}, 0.7))

// Volume returns the volume that m, a closed mesh, encloses.
func Volume(m *scene.Mesh) float64 {
	volume := 0.0
	for _, t := range m.Triangles {
		a, b, c := corners(m, t)
		volume += a.Dot(b.Cross(c)) / 6 // the signed tetrahedron with the origin
	}
	return volume
}

// Winding returns the generalized winding number of m at the point p: its solid
// angle, in whole spheres.
func Winding(m *scene.Mesh, p geom.Vec3) float64 {
	winding := 0.0
	for _, t := range m.Triangles {
		a, b, c := corners(m, t)
		winding += halfSolidAngle(a.Sub(p), b.Sub(p), c.Sub(p)) / (2 * math.Pi)
	}
	return winding
}

// halfSolidAngle returns half the signed solid angle of a triangle, seen from the origin.
func halfSolidAngle(a, b, c geom.Vec3) float64 {
	lenA := a.Len()
	lenB := b.Len()
	lenC := c.Len()
	return math.Atan2(a.Dot(b.Cross(c)), lenA*lenB*lenC+a.Dot(b)*lenC+b.Dot(c)*lenA+c.Dot(a)*lenB)
}

func corners(m *scene.Mesh, t [3]uint32) (a, b, c geom.Vec3) {
	return geom.Widen(m.Positions[t[0]]), geom.Widen(m.Positions[t[1]]), geom.Widen(m.Positions[t[2]])
}

// Package testmesh makes the shapes that tests voxelize. Closed ones face outward.
package testmesh

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Box returns a box whose faces are -x, +x, -y, +y, -z and +z, two triangles each.
func Box(low, high geom.Vec3) *scene.Mesh {
	m := &scene.Mesh{}
	for corner := range 8 {
		p := low
		for axis := range 3 {
			if corner>>axis&1 == 1 {
				p[axis] = high[axis]
			}
		}
		m.Positions = append(m.Positions, p.Narrow())
	}
	for _, q := range [][4]uint32{{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}} {
		m.Triangles = append(m.Triangles, [3]uint32{q[0], q[1], q[2]}, [3]uint32{q[0], q[2], q[3]})
	}
	return m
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

// Sphere returns a sphere with normals, and twice as many segments as rings.
func Sphere(centre geom.Vec3, radius float64, rings int) *scene.Mesh {
	m := sheet(2*rings, rings, func(u, v float64) geom.Vec3 {
		width := sinTurns(v / 2)
		return geom.Vec3{width * sinTurns(u+.25), width * sinTurns(u), -sinTurns(v/2 + .25)}
	})
	m.Normals = slices.Clone(m.Positions)
	for i, p := range m.Positions {
		m.Positions[i] = geom.Widen(p).Mul(radius).Add(centre).Narrow()
	}
	return m
}

// Ring returns a share of a torus around z, with closed ends: at 0.75, a C.
func Ring(radius, tube, share float64, segments int) *scene.Mesh {
	return sheet(segments+2, segments, func(u, v float64) geom.Vec3 {
		along, width := (math.Round(u*float64(segments+2))-1)/float64(segments), tube
		if share < 1 && (along < 0 || along > 1) {
			width = 0
		}
		turns, reach := min(max(along, 0), 1)*share, radius+width*sinTurns(v+.25)
		return geom.Vec3{reach * sinTurns(turns+.25), reach * sinTurns(turns), width * sinTurns(v)}
	})
}

// sinTurns is exact at every half turn, so that seams close.
func sinTurns(turns float64) float64 {
	if turns -= math.Floor(turns); turns == .5 {
		return 0
	}
	return math.Sin(2 * math.Pi * turns)
}

// sheet leaves out the triangles that have a repeated corner.
func sheet(across, up int, at func(u, v float64) geom.Vec3) *scene.Mesh {
	m := &scene.Mesh{}
	for j := range up + 1 {
		for i := range across + 1 {
			m.Positions = append(m.Positions, at(float64(i%across)/float64(across)+float64(i/across), float64(j)/float64(up)).Narrow())
			if i == across || j == up {
				continue
			}
			a := uint32(j*(across+1) + i)
			c := a + uint32(across) + 2
			m.Triangles = append(m.Triangles, [3]uint32{a, a + 1, c}, [3]uint32{a, c, c - 1})
		}
	}
	m.Triangles = slices.DeleteFunc(m.Triangles, func(t [3]uint32) bool {
		a, b, c := m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]]
		return a == b || b == c || c == a
	})
	return m
}

// Flipped turns a mesh inside out, and returns it.
func Flipped(m *scene.Mesh) *scene.Mesh {
	for i, t := range m.Triangles {
		m.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
	}
	return m
}

// Painted gives a mesh a material of one colour, and returns it.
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

// Volume returns what a closed mesh encloses.
func Volume(m *scene.Mesh) (volume float64) {
	for _, t := range m.Triangles {
		volume += geom.Widen(m.Positions[t[0]]).Dot(geom.Widen(m.Positions[t[1]]).Cross(geom.Widen(m.Positions[t[2]]))) / 6
	}
	return volume
}

// Winding returns the generalized winding number of a mesh at a point: its solid
// angle, in whole spheres.
func Winding(m *scene.Mesh, p geom.Vec3) (winding float64) {
	for _, t := range m.Triangles {
		a, b, c := geom.Widen(m.Positions[t[0]]).Sub(p), geom.Widen(m.Positions[t[1]]).Sub(p), geom.Widen(m.Positions[t[2]]).Sub(p)
		la, lb, lc := a.Len(), b.Len(), c.Len()
		winding += math.Atan2(a.Dot(b.Cross(c)), la*lb*lc+a.Dot(b)*lc+b.Dot(c)*la+c.Dot(a)*lb) / (2 * math.Pi)
	}
	return winding
}

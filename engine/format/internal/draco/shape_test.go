package draco

import (
	"math"
	"slices"
)

// shapeCorner has the attributes of the fixtures, by their ids.
type shapeCorner [4][]float64

const (
	positionID = iota
	normalID
	uvID
	numberID
)

// shape returns the triangles that testdata/generate.mjs encoded: a torus with
// holes and seams in its texture, around an octahedron with flat faces.
func shape() (triangles [][3]shapeCorner) {
	const around, across = 24, 22
	torus := func(i, j int) shapeCorner {
		sinA, cosA := math.Sincos(2 * math.Pi * float64(i) / around)
		sinB, cosB := math.Sincos(2 * math.Pi * float64(j) / across)
		return shapeCorner{
			{(2 + cosB) * cosA, (2 + cosB) * sinA, sinB}, {cosA * cosB, sinA * cosB, sinB},
			{float64(i) / around, float64(j) / across}, {float64(i%around*across + j%across)},
		}
	}
	for cell := range around * across {
		if i, j := cell/across, cell%across; cell%100 != 50 {
			triangles = append(triangles,
				[3]shapeCorner{torus(i, j), torus(i+1, j), torus(i+1, j+1)},
				[3]shapeCorner{torus(i, j), torus(i+1, j+1), torus(i, j+1)})
		}
	}
	for octant := range 8 {
		var t [3]shapeCorner
		normal := make([]float64, 3)
		for axis := range t {
			sign, position := float64(1-2*(octant>>axis&1)), make([]float64, 3)
			position[axis], normal[axis] = sign/2, sign/math.Sqrt(3)
			t[axis] = shapeCorner{position, normal, {0.5, 0.5}, {1000 + sign*float64(axis+1)}}
		}
		if normal[0]*normal[1]*normal[2] < 0 {
			slices.Reverse(t[1:])
		}
		triangles = append(triangles, t)
	}
	return triangles
}

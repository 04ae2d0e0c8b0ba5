package solid

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// spatialHash finds the nearest of some vertices within a fixed radius. Its cells are twice as
// wide as the radius, so a search meets only 2x2x2 of them.
type spatialHash struct {
	points []geom.Vec3 // of all vertices, whether or not they were added
	radius float64
	cells  map[[3]int][]uint32
}

func newSpatialHash(points []geom.Vec3, radius float64) spatialHash {
	return spatialHash{points: points, radius: radius, cells: map[[3]int][]uint32{}}
}

// cellOf returns the cell that holds point, after shift is added to each of its coordinates.
func (h spatialHash) cellOf(point geom.Vec3, shift float64) (cell [3]int) {
	for axis := range 3 {
		cell[axis] = int(math.Floor((point[axis] + shift) / (2 * h.radius)))
	}
	return cell
}

func (h spatialHash) add(vertex uint32) {
	cell := h.cellOf(h.points[vertex], 0)
	h.cells[cell] = append(h.cells[cell], vertex)
}

// nearest returns the added vertex that is nearest to vertex, among those within the radius
// that allowed accepts. If there is none, it returns vertex itself.
func (h spatialHash) nearest(vertex uint32, allowed func(vertex, other uint32, distance float64) bool) uint32 {
	point := h.points[vertex]
	first := h.cellOf(point, -h.radius)
	nearest := vertex
	shortest := h.radius
	for i := range 8 {
		dx, dy, dz := i&1, (i>>1)&1, i>>2
		for _, other := range h.cells[[3]int{first[0] + dx, first[1] + dy, first[2] + dz}] {
			distance := h.points[other].Sub(point).Len()
			if distance < shortest && allowed(vertex, other, distance) {
				nearest = other
				shortest = distance
			}
		}
	}
	return nearest
}

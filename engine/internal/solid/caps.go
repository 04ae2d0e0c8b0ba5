package solid

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
)

const (
	// weldRadius is the distance on the lattice within which two vertices count as one.
	weldRadius = 2

	// widestCrack is the widest gap across which two pieces still become one shape, as a
	// fraction of the smaller piece's size.
	widestCrack = 1.0 / 8
)

// Caps are triangles that close a scene's holes and cracks, so that its winding number is a
// whole number everywhere, whichever way a ray goes.
//
// They are found by merging the vertices of the open edges with their neighbours, at ever
// larger distances, until no edge is left. The caps are what the edges sweep on the way. So a
// crack is zipped up, and a flat hole gets a flat lid. In both cases that is the surface on
// which the generalized winding number is 1/2.
type Caps struct {
	// Rims are instances with the caps' vertices and no triangles. They have the transforms
	// of the open instances, so the device snaps a cap's vertex exactly as it snaps the mesh's.
	Rims []pose.Placed

	Points    []geom.Vec3 // the vertices of all rims, one rim after the other, on the lattice
	Triangles [][3]uint32 // they index Points
}

// FindCaps returns the caps of the instances in placed. A sheet, which has no inside, is
// capped with its own back.
func FindCaps(placed []pose.Placed) Caps {
	b := boundaryOf(placed)
	radius := float64(weldRadius)
	isLoneSheet := len(b.pieces) == 1 && b.findSheets()[0] // merging would change nothing
	for len(b.edges) > 0 && !isLoneSheet {
		b.merge(radius)
		// Double the radius, and skip those that are far too small to close any edge.
		radius = 2 * max(radius, b.shortestEdge()/8)
	}
	b.capSheetsWithTheirBacks()
	return b.Caps
}

// OpenEdges counts the edges in placed that an odd number of triangles share. Vertices that
// nearly coincide count as one, even across instances.
func OpenEdges(placed []pose.Placed) (count int) {
	b := boundaryOf(placed)
	b.merge(weldRadius)
	for _, e := range b.edges {
		if e.count%2 != 0 {
			count++
		}
	}
	return count
}

// shortestEdge returns the length of the shortest open edge, or infinity if there is none.
func (b *boundary) shortestEdge() float64 {
	shortest := math.Inf(1)
	for _, e := range b.edges {
		shortest = min(shortest, b.Points[e.from].Sub(b.Points[e.to]).Len())
	}
	return shortest
}

// merge moves each vertex of the open edges onto the nearest earlier one that has stayed, if
// that is within radius. It adds the triangles that the edges sweep to the caps.
func (b *boundary) merge(radius float64) {
	stayed := newSpatialHash(b.Points, radius)
	movedTo := make(map[uint32]uint32, len(b.edges))
	for _, e := range b.edges {
		for _, vertex := range [2]uint32{e.from, e.to} {
			if _, seen := movedTo[vertex]; seen {
				continue
			}
			target := stayed.nearest(vertex, b.mayMerge)
			if target == vertex {
				stayed.add(vertex)
			}
			movedTo[vertex] = target
			b.shapes.Join(b.pieceOf[vertex], b.pieceOf[target])
		}
		b.sweep(e, movedTo)
	}
	b.edges = replaceVertices(b.edges, func(vertex uint32) uint32 { return movedTo[vertex] })
}

// mayMerge reports whether vertex may move onto other, which is distance away. It keeps shapes
// that only stand near each other from sharing a cap.
func (b *boundary) mayMerge(vertex, other uint32, distance float64) bool {
	if distance <= weldRadius || b.shapeOf(vertex) == b.shapeOf(other) {
		return true
	}
	size := b.bounds[b.pieceOf[vertex]].Size().Len()
	otherSize := b.bounds[b.pieceOf[other]].Size().Len()
	return distance <= widestCrack*min(size, otherSize)
}

// sweep adds to the caps the quadrilateral between e and where its vertices have moved to, once
// for each of e's count. It runs against e, so that it closes e and opens the moved edge instead.
func (b *boundary) sweep(e edge, movedTo map[uint32]uint32) {
	if e.count < 0 {
		e = edge{from: e.to, to: e.from, count: -e.count}
	}
	newFrom, newTo := movedTo[e.from], movedTo[e.to]
	for range e.count {
		b.addCap(e.to, e.from, newFrom)
		b.addCap(e.to, newFrom, newTo)
	}
}

// addCap adds a triangle to the caps, unless it has a repeated corner.
func (b *boundary) addCap(p, q, r uint32) {
	if p != q && q != r && r != p {
		b.Triangles = append(b.Triangles, [3]uint32{p, q, r})
	}
}

// capSheetsWithTheirBacks replaces the caps of each sheet with its own triangles, reversed.
// A lid across a slightly curved sheet would enclose a sliver, and the back encloses nothing.
func (b *boundary) capSheetsWithTheirBacks() {
	isSheet := b.findSheets()
	b.Triangles = slices.DeleteFunc(b.Triangles, func(t [3]uint32) bool { return isSheet[b.shapeOf(t[0])] })
	for i, p := range b.pieces {
		if !isSheet[b.shapes.Root(uint32(i))] {
			continue
		}
		for _, t := range p.triangles {
			b.Triangles = append(b.Triangles, reversed(t))
		}
	}
}

// findSheets says, at the root of each shape, whether it is a sheet: each of its pieces is
// flat, and so is their sum.
func (b *boundary) findSheets() []bool {
	sums := make([]piece, len(b.pieces))
	for i, p := range b.pieces {
		sum := &sums[b.shapes.Root(uint32(i))]
		sum.vectorArea = sum.vectorArea.Add(p.vectorArea)
		sum.area += p.area
		if len(p.triangles) == 0 { // p is not flat
			sum.area = math.Inf(1) // so the sum cannot be
		}
	}
	isSheet := make([]bool, len(sums))
	for i := range sums {
		isSheet[i] = sums[i].isFlat()
	}
	return isSheet
}

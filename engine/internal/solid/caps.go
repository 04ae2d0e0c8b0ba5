package solid

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// weldRadius is how far apart, on the lattice, two vertices still count as one.
const weldRadius = 2

// widestCrack is the share of the smaller one's size by which two pieces may be apart,
// and still be of one shape.
const widestCrack = 1.0 / 8

// Caps are triangles that close a scene's holes and cracks, so that its winding
// number is a whole number everywhere, whichever way a ray goes.
//
// They are found by merging the vertices of the boundary with their neighbours, at
// ever larger distances, until no edge is left. What the edges sweep on the way is
// the caps. So a crack is zipped up, and a flat hole gets a flat lid: in both cases
// the surface on which the generalized winding number is 1/2.
type Caps struct {
	Rims      []pose.Placed // vertices, which the device snaps exactly as it does the meshes'
	Points    []geom.Vec3   // all of them, on the lattice
	Triangles [][3]uint32
}

// boundary is the outlines of all instances.
type boundary struct {
	Caps
	edges   []edge
	pieces  []piece
	pieceOf []uint32
	extents []geom.Box // of the pieces' outlines
	groups  groups     // of pieces that caps have joined
}

func boundaryOf(placed []pose.Placed) *boundary {
	b := &boundary{}
	for _, p := range placed {
		if o := outlineOf(p.Prepared); o != nil {
			b.add(p.With(o.rim), o)
		}
	}
	b.groups, b.extents = newGroups(len(b.pieces)), slices.Repeat([]geom.Box{geom.EmptyBox()}, len(b.pieces))
	for i, point := range b.Points {
		b.extents[b.pieceOf[i]] = b.extents[b.pieceOf[i]].Extend(point)
	}
	return b
}

func (b *boundary) add(rim pose.Placed, o *outline) {
	first, firstPiece, side := uint32(len(b.Points)), uint32(len(b.pieces)), int32(1)
	if rim.Mirrored {
		side = -1
	}
	b.Rims = append(b.Rims, rim)
	for i, index := range o.pieceOf {
		b.Points, b.pieceOf = append(b.Points, rim.Vertex(i)), append(b.pieceOf, firstPiece+index)
	}
	for _, e := range o.edges {
		b.edges = append(b.edges, edge{first + e.from, first + e.to, side * e.count})
	}
	transform := rim.Transform
	if len(rim.Joints) > 0 {
		transform = transform.Mul(rim.Joints[0])
	}
	for _, p := range o.pieces {
		moved := piece{vector: pose.Cofactors(transform).Direction(p.vector).Mul(float64(side)), area: p.area * math.Pow(rim.Stretch()*spirv.Lattice, 2)}
		if p.isFlat() {
			moved.area = p.area * moved.vector.Len() / p.vector.Len()
		}
		for _, t := range p.triangles {
			if rim.Mirrored {
				t[1], t[2] = t[2], t[1]
			}
			moved.triangles = append(moved.triangles, [3]uint32{first + t[0], first + t[1], first + t[2]})
		}
		b.pieces = append(b.pieces, moved)
	}
}

// OpenEdges counts the edges that an odd number of triangles share.
func OpenEdges(placed []pose.Placed) (count int) {
	b := boundaryOf(placed)
	b.merge(weldRadius)
	for _, e := range b.edges {
		count += int(e.count & 1)
	}
	return count
}

// Close returns the caps of a scene. A lone sheet's cap is its own back.
func FindCaps(placed []pose.Placed) Caps {
	b := boundaryOf(placed)
	for radius := float64(weldRadius); len(b.edges) > 0; radius *= 2 {
		b.merge(radius)
		shortest := math.Inf(1)
		for _, e := range b.edges {
			shortest = min(shortest, b.Points[e.from].Sub(b.Points[e.to]).Len())
		}
		radius = max(radius, shortest/8)
	}
	isSheet := b.sheets()
	b.Triangles = slices.DeleteFunc(b.Triangles, func(t [3]uint32) bool { return isSheet[b.groups.root(b.pieceOf[t[0]])] })
	for i, p := range b.pieces {
		for j := 0; isSheet[b.groups.root(uint32(i))] && j < len(p.triangles); j++ {
			t := p.triangles[j]
			b.Triangles = append(b.Triangles, [3]uint32{t[0], t[2], t[1]})
		}
	}
	return b.Caps
}

// sheets tells, at the root of each group, whether it and all its pieces are flat.
func (b *boundary) sheets() []bool {
	sums, isSheet := make([]piece, len(b.pieces)), make([]bool, len(b.pieces))
	for i, p := range b.pieces {
		sum := &sums[b.groups.root(uint32(i))]
		if sum.vector, sum.area = sum.vector.Add(p.vector), sum.area+p.area; len(p.triangles) == 0 {
			sum.area = math.Inf(1)
		}
	}
	for i := range sums {
		isSheet[i] = sums[i].isFlat()
	}
	return isSheet
}

// merge moves each vertex onto the nearest earlier one that stays, if that is within
// the radius, and keeps the triangles that the edges sweep.
func (b *boundary) merge(radius float64) {
	staying, target := neighbours{b.Points, radius, map[[3]int][]uint32{}}, make(map[uint32]uint32, len(b.edges))
	for _, e := range b.edges {
		for _, vertex := range [2]uint32{e.from, e.to} {
			if _, seen := target[vertex]; !seen {
				target[vertex] = staying.nearestOrAdd(vertex, b.mayMerge)
				b.groups.join(b.pieceOf[vertex], b.pieceOf[target[vertex]])
			}
		}
		from, to := e.from, e.to
		if e.count < 0 {
			from, to = to, from
		}
		for range max(e.count, -e.count) {
			for _, t := range [2][3]uint32{{to, from, target[from]}, {to, target[from], target[to]}} {
				if t[0] != t[1] && t[1] != t[2] && t[2] != t[0] {
					b.Triangles = append(b.Triangles, t)
				}
			}
		}
	}
	b.edges = renamed(b.edges, func(vertex uint32) uint32 { return target[vertex] })
}

// mayMerge keeps shapes that only stand near each other from sharing a cap.
func (b *boundary) mayMerge(vertex, other uint32, distance float64) bool {
	p, q := b.pieceOf[vertex], b.pieceOf[other]
	return distance <= weldRadius || b.groups.root(p) == b.groups.root(q) ||
		distance <= widestCrack*min(b.extents[p].Size().Len(), b.extents[q].Size().Len())
}

// neighbours files vertices in cells twice as wide as the radius.
type neighbours struct {
	points []geom.Vec3
	radius float64
	cells  map[[3]int][]uint32
}

func (n neighbours) cell(p geom.Vec3, shift float64) (cell [3]int) {
	for a := range 3 {
		cell[a] = int(math.Floor((p[a] + shift) / (2 * n.radius)))
	}
	return cell
}

func (n neighbours) nearestOrAdd(vertex uint32, allowed func(vertex, other uint32, distance float64) bool) uint32 {
	p := n.points[vertex]
	nearest, distance, low := vertex, n.radius, n.cell(p, -n.radius)
	for i := range 8 {
		for _, other := range n.cells[[3]int{low[0] + i&1, low[1] + i>>1&1, low[2] + i>>2}] {
			if d := n.points[other].Sub(p).Len(); d < distance && allowed(vertex, other, d) {
				nearest, distance = other, d
			}
		}
	}
	if nearest == vertex {
		n.cells[n.cell(p, 0)] = append(n.cells[n.cell(p, 0)], vertex)
	}
	return nearest
}

package solid

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/unionfind"
)

// boundary is the outlines of all instances together, on the lattice. Its vertices are the
// Points of its caps.
type boundary struct {
	Caps
	edges   []edge // those that are still open
	pieces  []piece
	pieceOf []uint32   // for each vertex, its index in pieces
	bounds  []geom.Box // for each piece, around its vertices

	// A shape is a set of pieces that caps have joined.
	shapes unionfind.Sets
}

func boundaryOf(placed []pose.Placed) *boundary {
	b := &boundary{}
	for _, p := range placed {
		o := outlineOf(p.Prepared)
		if o != nil {
			b.add(p.With(o.rim), o)
		}
	}
	b.shapes = unionfind.New(len(b.pieces))
	b.bounds = slices.Repeat([]geom.Box{geom.EmptyBox()}, len(b.pieces))
	for vertex, point := range b.Points {
		index := b.pieceOf[vertex]
		b.bounds[index] = b.bounds[index].Extend(point)
	}
	return b
}

// shapeOf returns the root of the shape that has vertex.
func (b *boundary) shapeOf(vertex uint32) uint32 { return b.shapes.Root(b.pieceOf[vertex]) }

// add appends the outline o of one instance. The rim is that instance with o's vertices as its mesh.
func (b *boundary) add(rim pose.Placed, o *outline) {
	firstVertex := uint32(len(b.Points))
	firstPiece := uint32(len(b.pieces))

	b.Rims = append(b.Rims, rim)
	for vertex, index := range o.pieceOf {
		b.Points = append(b.Points, rim.Vertex(vertex))
		b.pieceOf = append(b.pieceOf, firstPiece+index)
	}
	for _, e := range o.edges {
		e.from += firstVertex
		e.to += firstVertex
		if rim.Mirrored {
			e.count = -e.count
		}
		b.edges = append(b.edges, e)
	}
	for _, p := range o.pieces {
		b.pieces = append(b.pieces, p.onLattice(&rim, firstVertex))
	}
}

// onLattice returns p as the instance rim places it, whose vertices start at firstVertex.
func (p *piece) onLattice(rim *pose.Placed, firstVertex uint32) piece {
	transform := rim.Transform
	if len(rim.Joints) > 0 {
		transform = transform.Mul(rim.Joints[0]) // the first joint stands for the whole skin
	}
	moved := piece{vectorArea: pose.Cofactors(transform).Direction(p.vectorArea)}
	if rim.Mirrored {
		moved.vectorArea = moved.vectorArea.Mul(-1)
	}
	if p.isFlat() {
		// Its area scales as its vector area does, so it stays flat however unevenly it is stretched.
		moved.area = p.area * moved.vectorArea.Len() / p.vectorArea.Len()
	} else {
		moved.area = p.area * math.Pow(rim.Stretch()*spirv.Lattice, 2)
	}
	for _, t := range p.triangles {
		if rim.Mirrored {
			t = reversed(t)
		}
		moved.triangles = append(moved.triangles, [3]uint32{firstVertex + t[0], firstVertex + t[1], firstVertex + t[2]})
	}
	return moved
}

// reversed returns t facing the other way.
func reversed(t [3]uint32) [3]uint32 { return [3]uint32{t[0], t[2], t[1]} }

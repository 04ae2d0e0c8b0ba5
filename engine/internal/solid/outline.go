package solid

import (
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/unionfind"
)

// sheetFlatness is the ratio of vector area to area above which a surface is a sheet, and has
// no inside. The ratio is 1 for a plane, 0.5 for a hemisphere and 0 for what is closed.
const sheetFlatness = 0.75

// outline says where a mesh is open. It is in the mesh's own space, so all instances share it.
type outline struct {
	rim     *pose.Mesh // the vertices that the edges and the pieces index; it has no triangles
	edges   []edge
	pieces  []piece
	pieceOf []uint32 // for each vertex of rim, its index in pieces
}

// piece is a connected part of a mesh that has open edges.
type piece struct {
	// The sums over its triangles of the cross product of two edges, and of that product's
	// length. Both are twice the true areas, which their ratio does not show.
	vectorArea geom.Vec3
	area       float64

	triangles [][3]uint32 // kept only if it is flat
}

func (p *piece) isFlat() bool { return p.vectorArea.Len() > sheetFlatness*p.area }

// outlineOf returns the outline of m, or nil if m is closed. It is found once for each mesh.
func outlineOf(m *pose.Mesh) *outline {
	type key struct{}
	return pose.Memoize(m, key{}, func() *outline { return findOutline(m) })
}

func findOutline(m *pose.Mesh) *outline {
	connected := unionfind.New(len(m.Positions))
	edges := weldSeams(m, unmatchedEdges(m), connected)
	if len(edges) == 0 {
		return nil
	}
	for _, t := range m.Triangles {
		connected.Join(t[0], t[1])
		connected.Join(t[0], t[2])
	}
	finder := pieceFinder{mesh: m, connected: connected, indexOfRoot: map[uint32]uint32{}}
	finder.findPieces(edges)
	return finder.outline(edges)
}

// pieceFinder finds the connected parts of a mesh that are open.
type pieceFinder struct {
	mesh        *pose.Mesh
	connected   unionfind.Sets // of the mesh's vertices
	pieces      []piece
	indexOfRoot map[uint32]uint32 // from a root in connected to an index in pieces
}

// indexOf returns the index of the piece with vertex. There is none if that part is closed.
func (f *pieceFinder) indexOf(vertex uint32) (index uint32, isOpen bool) {
	index, isOpen = f.indexOfRoot[f.connected.Root(vertex)]
	return index, isOpen
}

// findPieces makes a piece for each part that has one of the edges, and sums its areas.
func (f *pieceFinder) findPieces(edges []edge) {
	for _, e := range edges {
		root := f.connected.Root(e.from)
		if _, found := f.indexOfRoot[root]; !found {
			f.indexOfRoot[root] = uint32(len(f.pieces))
			f.pieces = append(f.pieces, piece{})
		}
	}
	positions := f.mesh.Positions
	for _, t := range f.mesh.Triangles {
		index, isOpen := f.indexOf(t[0])
		if !isOpen {
			continue
		}
		a := geom.Widen(positions[t[0]])
		b := geom.Widen(positions[t[1]])
		c := geom.Widen(positions[t[2]])
		cross := b.Sub(a).Cross(c.Sub(a))
		p := &f.pieces[index]
		p.vectorArea = p.vectorArea.Add(cross)
		p.area += cross.Len()
	}
}

// outline returns the edges and the pieces on a rim: a mesh of only the vertices that they need.
func (f *pieceFinder) outline(edges []edge) *outline {
	// The edges go first, each as a triangle, so that one subset renumbers them together
	// with the triangles of the flat pieces.
	var wanted [][3]uint32
	for _, e := range edges {
		wanted = append(wanted, [3]uint32{e.from, e.to, e.to})
	}
	for _, t := range f.mesh.Triangles {
		index, isOpen := f.indexOf(t[0])
		if isOpen && f.pieces[index].isFlat() {
			wanted = append(wanted, t)
		}
	}
	rim, sourceVertices := f.mesh.Subset(wanted)
	renumbered := rim.Triangles
	rim.Triangles = nil

	o := &outline{rim: rim, pieces: f.pieces}
	for _, vertex := range sourceVertices {
		index, _ := f.indexOf(vertex)
		o.pieceOf = append(o.pieceOf, index)
	}
	for i, e := range edges {
		o.edges = append(o.edges, edge{from: renumbered[i][0], to: renumbered[i][1], count: e.count})
	}
	for _, t := range renumbered[len(edges):] {
		p := &o.pieces[o.pieceOf[t[0]]]
		p.triangles = append(p.triangles, t)
	}
	return o
}

package draco

// zipper builds a table by gluing one face after another to open edges, as in
// Spirale Reversi (Isenburg and Snoeyink, 2001). A new face's first corner faces
// the edge that is to be glued next.
type zipper struct {
	table
	s           *stream
	faces       int
	maxVertices int

	vertices []growingVertex
	merged   []int32  // the vertices that became others, in order
	active   []corner // the edge to go on from, for each unfinished component
}

type growingVertex struct {
	leftmost corner // none after a merge
	valence  int32
	// alias is the vertex itself, or one that it was merged into. Renaming its
	// corners at each merge instead could take quadratic time.
	alias int32
}

// growingVertexBytes is what a growingVertex takes.
const growingVertexBytes = 12

func newZipper(s *stream, faces, maxVertices int) *zipper {
	return &zipper{
		table:       table{opposite: unset[corner](3 * faces), vertex: make([]int32, 0, 3*faces)},
		s:           s,
		faces:       faces,
		maxVertices: maxVertices,
		vertices:    make([]growingVertex, 0, maxVertices),
	}
}

// run adds a face for each operation.
func (z *zipper) run(source operationSource, count int, handles []handle) {
	waiting := map[int]corner{} // the edges of handles, by the face that joins them
	var valence int32
	for face := 0; face < count && z.s.err == nil; face++ {
		tip := corner(3 * face)
		switch source.next(valence) {
		case closeFan:
			z.closeFan(tip)
		case joinSplit:
			right := z.takeActive()
			if edge, ok := waiting[face]; ok {
				z.active = append(z.active, edge)
			}
			left := z.takeActive()
			z.join(tip, left, right)
		case growLeft:
			z.grow(tip, tip+1)
		case growRight:
			z.grow(tip, tip+2)
		case startIsland:
			z.vertex = append(z.vertex, z.newVertex(tip), z.newVertex(tip+1), z.newVertex(tip+2))
		default:
			z.s.damaged("a triangle has no operation")
		}
		if z.s.err != nil {
			return
		}
		z.active = append(z.active, tip)
		valence = z.vertices[z.vertex[tip+1]].valence
		for len(handles) > 0 && handles[len(handles)-1].source == face {
			h := pop(&handles)
			if h.right {
				waiting[h.split] = tip + 1
			} else {
				waiting[h.split] = tip + 2
			}
		}
	}
}

func (z *zipper) closeFan(tip corner) {
	a := z.takeActive()
	if a == none {
		return
	}
	centre := z.vertexAt(a.next())
	b := z.edgeAfter(a)
	z.glue(tip+1, a)
	z.glue(tip+2, b)
	z.addBridge(tip, centre, z.vertexAt(b.next()), z.vertexAt(a.previous()))
}

// join adds a face between two edges, whose facing ends turn out to be one vertex.
func (z *zipper) join(tip, a, b corner) {
	if a == none || b == none {
		return
	}
	kept := z.vertexAt(a.previous())
	lost := z.vertexAt(b.next())
	if kept == lost {
		z.s.damaged("a vertex is joined to itself")
		return
	}
	z.glue(tip+2, a)
	z.glue(tip+1, b)
	z.addBridge(tip, kept, z.vertexAt(a.next()), z.vertexAt(b.previous()))
	z.vertices[kept].leftmost = z.vertices[lost].leftmost
	z.vertices[kept].valence += z.vertices[lost].valence
	z.vertices[lost] = growingVertex{leftmost: none, alias: kept}
	z.merged = append(z.merged, lost)
}

// addBridge adds a face whose only new edge is the one across from its tip.
func (z *zipper) addBridge(tip corner, first, second, third int32) {
	z.vertex = append(z.vertex, first, second, third)
	z.vertices[second].valence++
	z.vertices[third].valence++
	z.vertices[third].leftmost = tip + 2
}

// grow adds a face with a new vertex at the corner outer.
func (z *zipper) grow(tip, outer corner) {
	base := z.takeActive()
	if base == none {
		return
	}
	z.glue(outer, base)
	after := z.vertexAt(base.previous())
	before := z.vertexAt(base.next())
	z.vertex = z.vertex[:tip+3]
	z.vertex[outer] = z.newVertex(outer)
	z.vertex[outer.next()] = after
	z.vertex[outer.previous()] = before
	z.vertices[after].leftmost = outer.next()
	z.vertices[after].valence++
	z.vertices[before].valence++
}

// closeComponents fills the last hole of each component that has a flag for it.
func (z *zipper) closeComponents(closed *flags) {
	for len(z.active) > 0 && z.s.err == nil {
		a := pop(&z.active)
		if !closed.next() {
			continue
		}
		tip := corner(len(z.vertex))
		if tip.face() == z.faces {
			z.s.damaged("it has more triangles than it says")
			return
		}
		b := z.edgeAfter(a)
		c := z.edgeAfter(b)
		z.glue(tip, a)
		z.glue(tip+1, b)
		z.glue(tip+2, c)
		z.vertex = append(z.vertex, z.vertexAt(b.next()), z.vertexAt(c.next()), z.vertexAt(a.next()))
	}
}

// finish resolves the merges, and checks that each vertex is exactly one fan,
// which all later steps rely on.
func (z *zipper) finish() {
	if len(z.vertex) != 3*z.faces {
		z.s.damaged("it has fewer triangles than it says")
	}
	if z.s.err != nil {
		return
	}
	for c := range z.vertex {
		z.vertex[c] = z.vertexAt(corner(c))
	}
	z.open = make([]bool, len(z.vertices))
	corners := 0
	for v, vertex := range z.vertices {
		if vertex.leftmost == none {
			continue
		}
		z.open[v] = z.left(vertex.leftmost) == none
		for c := range z.rightwards(vertex.leftmost) {
			if z.vertex[c] != int32(v) {
				z.s.damaged("its triangles do not fit together")
				return
			}
			corners++
		}
	}
	if corners != len(z.vertex) {
		z.s.damaged("its triangles do not fit together")
	}
}

func (z *zipper) takeActive() corner {
	if len(z.active) == 0 {
		z.s.damaged("a triangle has no edge to start from")
		return none
	}
	return pop(&z.active)
}

// edgeAfter returns the open edge that meets an open edge at its next corner.
func (z *zipper) edgeAfter(edge corner) corner {
	return z.vertices[z.vertexAt(edge.next())].leftmost.next()
}

// glue joins an edge of the new face to an older one.
func (z *zipper) glue(edge, older corner) {
	if z.opposite[older] != none {
		z.s.damaged("an edge has three triangles")
		return
	}
	z.opposite[edge] = older
	z.opposite[older] = edge
}

func (z *zipper) newVertex(at corner) int32 {
	v := int32(len(z.vertices))
	if int(v) == z.maxVertices {
		z.s.damaged("it has more vertices than it says")
	}
	z.vertices = append(z.vertices, growingVertex{leftmost: at, valence: 2, alias: v})
	return v
}

// vertexAt follows the aliases from a corner's vertex, and halves their path.
func (z *zipper) vertexAt(c corner) int32 {
	v := z.vertex[c]
	for z.vertices[v].alias != v {
		z.vertices[v].alias = z.vertices[z.vertices[v].alias].alias
		v = z.vertices[v].alias
	}
	return v
}

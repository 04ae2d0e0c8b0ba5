package solid

import (
	"cmp"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/unionfind"
)

// edge is an open edge between two vertices. Its count is how many more triangles run along
// it from from to to than the other way. In a closed mesh every count is 0.
type edge struct {
	from, to uint32
	count    int32
}

// halfEdge is one side of a triangle, kept under the lesser of its two vertices. It is twice
// the greater vertex, plus 1 if the side runs from the greater to the lesser.
type halfEdge uint32

func halfEdgeOf(from, to uint32) halfEdge {
	if from > to {
		return halfEdge(2*from + 1)
	}
	return halfEdge(2 * to)
}

// edge returns h as an edge from the lesser vertex, with a count of 1 or -1.
func (h halfEdge) edge(lesser uint32) edge {
	backward := int32(h % 2)
	return edge{from: lesser, to: uint32(h / 2), count: 1 - 2*backward}
}

// unmatchedEdges returns the edges of m whose counts are not 0, sorted. It goes by the
// indices of the vertices, so a seam along which m repeats its vertices is still open.
func unmatchedEdges(m *pose.Mesh) []edge {
	halfEdges, starts := halfEdgesByVertex(m)
	var edges []edge
	for vertex := range m.Positions {
		own := halfEdges[starts[vertex]:starts[vertex+1]]
		slices.Sort(own)
		for _, h := range own {
			edges = accumulate(edges, h.edge(uint32(vertex)))
		}
	}
	return edges
}

// halfEdgesByVertex returns the sides of m's triangles, after a counting sort by their lesser
// vertices. Those of vertex v are halfEdges[starts[v]:starts[v+1]].
func halfEdgesByVertex(m *pose.Mesh) (halfEdges []halfEdge, starts []uint32) {
	// Vertex v is counted at v+2, so that the sums put its start at v+1. Placing its half-edges
	// then advances that entry to the start of vertex v+1, which is where it belongs.
	starts = make([]uint32, len(m.Positions)+2)
	for _, t := range m.Triangles {
		for i, from := range t {
			to := t[(i+1)%3]
			starts[min(from, to)+2]++
		}
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}

	halfEdges = make([]halfEdge, 3*len(m.Triangles))
	for _, t := range m.Triangles {
		for i, from := range t {
			to := t[(i+1)%3]
			next := &starts[min(from, to)+1]
			halfEdges[*next] = halfEdgeOf(from, to)
			*next++
		}
	}
	return halfEdges, starts
}

// accumulate adds e to sorted edges, none of which comes after it. Edges between the same
// vertices are summed, and vanish if their counts cancel. An edge without length is dropped.
func accumulate(edges []edge, e edge) []edge {
	last := len(edges) - 1
	switch {
	case e.from == e.to:
		return edges
	case last < 0 || edges[last].from != e.from || edges[last].to != e.to:
		return append(edges, e)
	case edges[last].count == -e.count:
		return edges[:last]
	}
	edges[last].count += e.count
	return edges
}

// replaceVertices gives each edge the vertices that replace returns for its own, and returns
// the edges that are still open, sorted. It overwrites edges.
func replaceVertices(edges []edge, replace func(vertex uint32) uint32) []edge {
	for i, e := range edges {
		from := replace(e.from)
		to := replace(e.to)
		if from <= to {
			edges[i] = edge{from: from, to: to, count: e.count}
		} else {
			edges[i] = edge{from: to, to: from, count: -e.count}
		}
	}
	slices.SortFunc(edges, func(a, b edge) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
	})
	open := edges[:0]
	for _, e := range edges {
		open = accumulate(open, e)
	}
	return open
}

// weldSeams closes the seams along which m repeats its vertices, and returns the edges that
// are still open. It joins the welded vertices in connected.
func weldSeams(m *pose.Mesh, edges []edge, connected unionfind.Sets) []edge {
	firstAt := make(map[[3]float32]uint32, len(edges)/2)
	return replaceVertices(edges, func(vertex uint32) uint32 {
		position := m.Positions[vertex]
		twin, found := firstAt[position]
		if !found {
			firstAt[position] = vertex
			return vertex
		}
		if !m.MoveAlike(twin, vertex) {
			return vertex // some pose may pull the seam apart
		}
		connected.Join(twin, vertex)
		return twin
	})
}

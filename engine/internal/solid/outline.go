package solid

import (
	"cmp"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
)

// flatness is the share of a sheet's area that its vector area has at least. It is
// 1 for a plane, 0.5 for a bowl and 0 for what is closed.
const flatness = 0.75

// edge is on the boundary so many times from one vertex to the other.
type edge struct {
	from, to uint32
	count    int32
}

// outline is where a mesh is open.
type outline struct {
	rim     *pose.Mesh // the vertices that the others index, without triangles
	edges   []edge
	pieces  []piece
	pieceOf []uint32 // for each vertex
}

// piece is a connected part of a mesh that has a boundary.
type piece struct {
	vector    geom.Vec3
	area      float64
	triangles [][3]uint32 // only if it is flat
}

func (p *piece) isFlat() bool { return p.vector.Len() > flatness*p.area }

func outlineOf(m *pose.Mesh) *outline {
	type key struct{}
	return pose.Memoize(m, key{}, func() *outline {
		groups, edges := newGroups(len(m.Positions)), openEdges(m)
		if edges = weld(m, edges, groups); len(edges) == 0 {
			return nil
		}
		return newOutline(m, edges, groups)
	})
}

// openEdges returns the edges that do not cancel, going by the indices of vertices.
func openEdges(m *pose.Mesh) []edge {
	// Each edge is filed under its lesser vertex, as the other and a bit for its direction.
	starts := make([]uint32, len(m.Positions)+2)
	for _, t := range m.Triangles {
		for i, from := range t {
			starts[min(from, t[(i+1)%3])+2]++
		}
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	filed := make([]uint32, 3*len(m.Triangles))
	for _, t := range m.Triangles {
		for i, from := range t {
			to := t[(i+1)%3]
			next := &starts[min(from, to)+1]
			if filed[*next] = 2 * max(from, to); from > to {
				filed[*next]++
			}
			*next++
		}
	}
	var edges []edge
	for vertex := range m.Positions {
		own := filed[starts[vertex]:starts[vertex+1]]
		slices.Sort(own)
		for _, other := range own {
			edges = accumulate(edges, edge{uint32(vertex), other / 2, 1 - 2*int32(other%2)})
		}
	}
	return edges
}

// accumulate adds the next of some sorted edges.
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

// renamed returns the edges that are left when vertices are replaced.
func renamed(edges []edge, name func(uint32) uint32) []edge {
	for i, e := range edges {
		if edges[i] = (edge{name(e.from), name(e.to), e.count}); edges[i].from > edges[i].to {
			edges[i] = edge{edges[i].to, edges[i].from, -e.count}
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	left := edges[:0]
	for _, e := range edges {
		left = accumulate(left, e)
	}
	return left
}

// weld closes the seams along which a mesh repeats its vertices.
func weld(m *pose.Mesh, edges []edge, g groups) []edge {
	first := make(map[[3]float32]uint32, len(edges)/2)
	return renamed(edges, func(vertex uint32) uint32 {
		twin, found := first[m.Positions[vertex]]
		if !found {
			first[m.Positions[vertex]] = vertex
		} else if m.MoveAlike(twin, vertex) {
			g.join(twin, vertex)
			return twin
		}
		return vertex
	})
}

func newOutline(m *pose.Mesh, edges []edge, g groups) *outline {
	for _, t := range m.Triangles {
		g.join(t[0], t[1])
		g.join(t[0], t[2])
	}
	o, indexOf := &outline{}, map[uint32]uint32{}
	for _, e := range edges {
		if _, found := indexOf[g.root(e.from)]; !found {
			indexOf[g.root(e.from)], o.pieces = uint32(len(o.pieces)), append(o.pieces, piece{})
		}
	}
	eachOpen := func(visit func(*piece, [3]uint32)) {
		for _, t := range m.Triangles {
			if index, open := indexOf[g.root(t[0])]; open {
				visit(&o.pieces[index], t)
			}
		}
	}
	eachOpen(func(p *piece, t [3]uint32) {
		a := geom.Widen(m.Positions[t[0]])
		vector := geom.Widen(m.Positions[t[1]]).Sub(a).Cross(geom.Widen(m.Positions[t[2]]).Sub(a))
		p.vector, p.area = p.vector.Add(vector), p.area+vector.Len()
	})
	// The edges go first, as triangles, so that one selection renumbers everything.
	var wanted [][3]uint32
	for _, e := range edges {
		wanted = append(wanted, [3]uint32{e.from, e.to, e.to})
	}
	eachOpen(func(p *piece, t [3]uint32) {
		if p.isFlat() {
			wanted = append(wanted, t)
		}
	})
	rim, vertices := m.Subset(wanted)
	for _, vertex := range vertices {
		o.pieceOf = append(o.pieceOf, indexOf[g.root(vertex)])
	}
	for i, t := range rim.Triangles {
		if p := &o.pieces[o.pieceOf[t[0]]]; i < len(edges) {
			o.edges = append(o.edges, edge{t[0], t[1], edges[i].count})
		} else {
			p.triangles = append(p.triangles, t)
		}
	}
	o.rim, rim.Triangles = rim, nil
	return o
}

// groups is a union-find forest.
type groups []uint32

func newGroups(count int) groups {
	g := make(groups, count)
	for i := range g {
		g[i] = uint32(i)
	}
	return g
}

func (g groups) root(i uint32) uint32 {
	for g[i] != i {
		g[i], i = g[g[i]], g[g[i]]
	}
	return i
}

func (g groups) join(a, b uint32) {
	a, b = g.root(a), g.root(b)
	g[max(a, b)] = min(a, b)
}

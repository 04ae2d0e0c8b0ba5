package texture

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/unionfind"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Unwrap is the UV islands of one mesh in one texture.
type Unwrap struct {
	// ID is a hash of the islands and of how the texture wraps. Unwraps that share it need the same charts.
	ID uint64

	mesh     *scene.Mesh
	texture  *scene.Texture
	density  int // the median of its islands
	islands  []island
	islandOf []uint32 // for each vertex, an index in islands
}

// island is triangles that hang together, both on the mesh and in the texture.
type island struct {
	low, high [2]float32 // its bounds in the texture
	area      float32    // in the texture, which has an area of 1
	shape     uint64     // a hash of its triangles' coordinates, whatever their order
	finer     uint8      // by how many halvings it is more stretched than the rest of its mesh
	triangles []uint32   // their indices in the mesh
}

// unwrapOf returns the unwrap of the whole mesh that m is a part of, so that every tile reads the same charts.
func unwrapOf(m *pose.Mesh, t *scene.Texture) *Unwrap {
	type unwrapKey struct{ *scene.Texture }
	whole := m.Whole()
	return pose.Memoize(whole, unwrapKey{t}, func() *Unwrap { return newUnwrap(whole.Mesh, t) })
}

func newUnwrap(m *scene.Mesh, t *scene.Texture) *Unwrap {
	uvs := make([][2]float32, len(m.Positions))
	for vertex := range uvs {
		uvs[vertex] = uvAt(m, t, vertex)
	}
	u := &Unwrap{mesh: m, texture: t}
	u.numberIslands(connect(m, uvs))
	u.listTriangles()
	for i := range u.islands {
		u.islands[i].measure(m, uvs)
	}
	u.measureDensities(uvs)

	u.ID = scramble(uint64(t.WrapU)<<32 | uint64(t.WrapV))
	for i := range u.islands {
		u.ID += scramble(u.islands[i].shape + uint64(u.islands[i].finer))
	}
	return u
}

// connect puts the vertices of each island into one set.
func connect(m *scene.Mesh, uvs [][2]float32) unionfind.Sets {
	sets := unionfind.New(len(uvs))
	for _, t := range m.Triangles {
		sets.Join(t[0], t[1])
		sets.Join(t[0], t[2])
	}

	// A mesh may repeat its vertices, as for a sharp edge. The triangles on both sides of an edge
	// still belong together, but not those that only meet at a corner.
	twins := twinsOf(m, uvs)
	firstOnEdge := map[[2]uint32]uint32{}
	for _, t := range m.Triangles {
		for i, vertex := range t {
			from, to := twins[vertex], twins[t[(i+1)%3]]
			if from == noTwin || to == noTwin {
				continue
			}
			edge := [2]uint32{min(from, to), max(from, to)}
			other, found := firstOnEdge[edge]
			if found {
				sets.Join(vertex, other)
			} else {
				firstOnEdge[edge] = vertex
			}
		}
	}
	return sets
}

const noTwin = math.MaxUint32

// twinsOf returns for each vertex the first one at the same place, on the mesh and in the texture.
// A vertex that is alone there gets noTwin.
func twinsOf(m *scene.Mesh, uvs [][2]float32) []uint32 {
	twins := make([]uint32, len(uvs))
	firstAt := make(map[uint64]uint32, len(uvs)) // by a hash, which is several times as fast as by five floats
	for vertex, uv := range uvs {
		p := m.Positions[vertex]
		place := scramble(scramble(hashOf(p[0], p[1])+bitsOf(p[2])) + hashOf(uv[0], uv[1]))
		first, found := firstAt[place]
		if found {
			twins[vertex] = first
			twins[first] = first
		} else {
			twins[vertex] = noTwin
			firstAt[place] = uint32(vertex)
		}
	}
	return twins
}

// numberIslands makes an empty island of each set.
func (u *Unwrap) numberIslands(sets unionfind.Sets) {
	u.islandOf = make([]uint32, len(sets))
	count := uint32(0)
	for vertex := range u.islandOf {
		root := sets.Root(uint32(vertex)) // it is the set's first vertex
		if root == uint32(vertex) {
			u.islandOf[vertex] = count
			count++
		} else {
			u.islandOf[vertex] = u.islandOf[root]
		}
	}
	u.islands = make([]island, count)
}

// listTriangles gives each island its triangles. All lists share one array.
func (u *Unwrap) listTriangles() {
	counts := make([]int, len(u.islands))
	for _, t := range u.mesh.Triangles {
		counts[u.islandOf[t[0]]]++
	}
	rest := make([]uint32, len(u.mesh.Triangles))
	for i, count := range counts {
		u.islands[i].triangles = rest[:0:count]
		rest = rest[count:]
	}
	for index, t := range u.mesh.Triangles {
		own := &u.islands[u.islandOf[t[0]]]
		own.triangles = append(own.triangles, uint32(index))
	}
}

// measure finds the island's bounds, area and shape.
func (s *island) measure(m *scene.Mesh, uvs [][2]float32) {
	s.low = [2]float32{math.MaxFloat32, math.MaxFloat32}
	s.high = [2]float32{-math.MaxFloat32, -math.MaxFloat32}
	twiceArea := 0.0
	for _, index := range s.triangles {
		t := m.Triangles[index]
		var corners uint64
		for _, vertex := range t {
			uv := uvs[vertex]
			for axis, x := range uv {
				s.low[axis] = min(s.low[axis], x)
				s.high[axis] = max(s.high[axis], x)
			}
			corners += hashOf(uv[0], uv[1])
		}
		s.shape += scramble(corners)

		a, b, c := uvs[t[0]], uvs[t[1]], uvs[t[2]]
		twiceArea += math.Abs(float64(b[0]-a[0])*float64(c[1]-a[1]) - float64(b[1]-a[1])*float64(c[0]-a[0]))
	}
	s.area = float32(twiceArea / 2)
}

// uvAt returns where a vertex is in a texture. If the mesh lacks the texture's set of coordinates,
// they count as (0, 0). A result that is not finite becomes (0, 0) too.
func uvAt(m *scene.Mesh, t *scene.Texture, vertex int) (uv [2]float32) {
	if t.UVSet >= 0 && t.UVSet < len(m.UVs) && len(m.UVs[t.UVSet]) > 0 {
		uv = m.UVs[t.UVSet][vertex]
	}
	if t.Transform != [6]float32{} {
		x := &t.Transform
		uv = [2]float32{
			x[0]*uv[0] + x[2]*uv[1] + x[4],
			x[1]*uv[0] + x[3]*uv[1] + x[5],
		}
	}
	isFinite := uv[0]*0+uv[1]*0 == 0 // an infinity or NaN times 0 is NaN
	if !isFinite {
		return [2]float32{}
	}
	return uv
}

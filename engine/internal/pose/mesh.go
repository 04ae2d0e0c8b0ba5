package pose

import (
	"cmp"
	"slices"
	"sync"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Mesh is a scene's mesh, made ready for the device. It has only the triangles that can
// set a voxel, sorted in space, and only their vertices.
type Mesh struct {
	*scene.Mesh

	NonFinite int // triangles that were dropped for an infinite or NaN vertex
	Collapsed int // triangles that were dropped for a repeated corner; they set no voxel

	// Box holds all finite triangles at rest, the collapsed ones included.
	Box geom.Box

	collapsedCorners [][3]float32 // they still count towards an instance's bounds
	morphBoxes       []geom.Box   // around the offsets that each morph target adds
	joints           int          // how many an instance must have

	// These predict the work, in the mesh's own units. A length is the sum of its lengths
	// along the three axes, and an area the sum of its areas as seen along them.
	area      float64 // of all triangles
	perimeter float64 // the sum of the triangles' half perimeters
	longest   float64 // the largest half perimeter, which no edge exceeds

	// A subset, or a mesh that is clipped to the guard band, knows what it is a part of.
	whole         *Mesh
	wholeVertices []uint32 // for each vertex, see [Mesh.VertexInWhole]

	memos sync.Map // for Memoize
}

// Prepare validates source, and returns it ready for the device. It does not change source.
func Prepare(source *scene.Mesh) (*Mesh, error) {
	if err := source.Validate(); err != nil {
		return nil, err
	}
	m := &Mesh{Mesh: source}
	kept := m.measureTriangles()
	sorted := inSpaceOrder(source.Positions, kept, m.Box)
	m.Mesh, _ = source.Select(sorted)
	m.measureRig()
	return m, nil
}

// Subset returns a mesh of the given triangles, which index m's vertices, in the given order.
// It also returns the index in m of each of the new mesh's vertices.
func (m *Mesh) Subset(triangles [][3]uint32) (*Mesh, []uint32) {
	selected, vertices := m.Select(triangles)
	return m.preparePart(selected, vertices), vertices
}

// preparePart measures a part of m as [Prepare] does, but drops no triangle and keeps their order.
// vertices has, for each of the part's own, the vertex of m that it comes from.
func (m *Mesh) preparePart(source *scene.Mesh, vertices []uint32) *Mesh {
	part := &Mesh{Mesh: source, whole: m.Whole(), wholeVertices: vertices}
	if m.whole != nil {
		part.wholeVertices = make([]uint32, len(vertices))
		for i, vertex := range vertices {
			part.wholeVertices[i] = m.wholeVertices[vertex]
		}
	}
	part.measureTriangles()
	part.Collapsed = 0
	part.collapsedCorners = nil
	part.measureRig()
	return part
}

// Whole returns the mesh from [Prepare] that m is a part of, which may be m itself.
func (m *Mesh) Whole() *Mesh { return cmp.Or(m.whole, m) }

// VertexInWhole returns the index of one of m's vertices in [Mesh.Whole]. For a vertex that clipping
// has added, it is a corner of the triangle that was cut.
func (m *Mesh) VertexInWhole(vertex int) int {
	if m.whole == nil {
		return vertex
	}
	return int(m.wholeVertices[vertex])
}

// Memoize returns the value that m keeps under key. The first time, it calls measure to get
// it. It is safe for concurrent use: measure may then run twice, but all get the same value.
func Memoize[K comparable, V any](m *Mesh, key K, measure func() V) V {
	value, found := m.memos.Load(key)
	if !found {
		value, _ = m.memos.LoadOrStore(key, measure())
	}
	return value.(V)
}

// MoveAlike reports whether vertices a and b are at the same place in every pose.
func (m *Mesh) MoveAlike(a, b uint32) bool {
	for _, target := range m.Targets {
		if len(target.Positions) > 0 && target.Positions[a] != target.Positions[b] {
			return false
		}
	}
	return m.Positions[a] == m.Positions[b] && slices.Equal(m.InfluencesOf(int(a)), m.InfluencesOf(int(b)))
}

// hasRig reports whether the mesh can be morphed or skinned.
func (m *Mesh) hasRig() bool { return len(m.Targets) > 0 || len(m.Influences) > 0 }

package solid

import (
	"cmp"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/internal/unionfind"
)

// A body is a closed instance, or open instances whose rims are near enough to share caps. With
// its caps it is closed, so it changes no winding number outside its bounds. Its caps depend on
// no other body. That lets a world follow a change with work in that body's bounds alone.

// Rim is the vertices of an instance's outline, on the lattice.
type Rim struct {
	vertices []rimVertex // by their x
	reach    geom.Box    // holds every point that may merge with one of them
}

// rimVertex may merge with a vertex of another piece that is within the radius of both.
type rimVertex struct {
	point  geom.Vec3
	radius float64
}

// RimOf returns the rim of p, or nil if p is closed.
func RimOf(p *pose.Placed) *Rim {
	o := outlineOf(p.Prepared)
	if o == nil {
		return nil
	}
	placed := p.With(o.rim)
	rim := &Rim{vertices: make([]rimVertex, len(o.pieceOf)), reach: geom.EmptyBox()}
	bounds := slices.Repeat([]geom.Box{geom.EmptyBox()}, len(o.pieces))
	for vertex, piece := range o.pieceOf {
		point := placed.Vertex(vertex)
		rim.vertices[vertex].point = point
		bounds[piece] = bounds[piece].Extend(point)
	}
	radii := make([]float64, len(bounds))
	for piece, box := range bounds {
		radii[piece] = max(weldRadius, widestCrack*box.Size().Len())
		rim.reach = rim.reach.Union(spatial.Grown(box, radii[piece]))
	}
	for vertex, piece := range o.pieceOf {
		rim.vertices[vertex].radius = radii[piece]
	}
	rim.vertices = onOpenEdges(rim.vertices, o.edges)
	slices.SortFunc(rim.vertices, func(a, b rimVertex) int { return cmp.Compare(a.point[0], b.point[0]) })
	return rim
}

// onOpenEdges leaves out the vertices that only a sheet's back has. It overwrites vertices.
func onOpenEdges(vertices []rimVertex, edges []edge) []rimVertex {
	isOnEdge := make([]bool, len(vertices))
	for _, e := range edges {
		isOnEdge[e.from] = true
		isOnEdge[e.to] = true
	}
	kept := vertices[:0]
	for i, v := range vertices {
		if isOnEdge[i] {
			kept = append(kept, v)
		}
	}
	return kept
}

// Reach returns a box that the instance of any rim which joins r must meet.
func (r *Rim) Reach() geom.Box { return r.reach }

// Joins reports whether a vertex of r may merge with one of other, which may be nil.
func (r *Rim) Joins(other *Rim) bool {
	if other == nil || !spatial.Meets(r.reach, other.reach) {
		return false
	}
	if len(other.vertices) < len(r.vertices) {
		r, other = other, r
	}
	return slices.ContainsFunc(r.vertices, other.isNear)
}

// isNear reports whether v may merge with a vertex of r.
func (r *Rim) isNear(v rimVertex) bool {
	if !spatial.Meets(r.reach, geom.Box{Min: v.point, Max: v.point}) {
		return false
	}
	first, _ := slices.BinarySearchFunc(r.vertices, v.point[0]-v.radius, func(own rimVertex, x float64) int {
		return cmp.Compare(own.point[0], x)
	})
	for _, own := range r.vertices[first:] {
		if own.point[0] > v.point[0]+v.radius {
			break
		}
		apart := own.point.Sub(v.point)
		radius := min(own.radius, v.radius)
		if apart.Dot(apart) <= radius*radius {
			return true
		}
	}
	return false
}

// Bodies sorts instances into bodies, by their rims. It returns the indices of each body's
// instances in order, and the bodies in the order of their first.
func Bodies(rims []*Rim) [][]int {
	joined := unionfind.New(len(rims))
	reaches := slices.Repeat([]geom.Box{geom.EmptyBox()}, len(rims))
	for i, rim := range rims {
		if rim != nil {
			reaches[i] = rim.reach
		}
	}
	for a, b := range spatial.MeetingPairs(reaches) {
		if joined.Root(uint32(a)) != joined.Root(uint32(b)) && rims[a].Joins(rims[b]) {
			joined.Join(uint32(a), uint32(b))
		}
	}

	var bodies [][]int
	bodyOf := make([]int, len(rims)) // at each root, which is the least index of its body
	for i := range rims {
		root := int(joined.Root(uint32(i)))
		if root == i {
			bodyOf[i] = len(bodies)
			bodies = append(bodies, nil)
		}
		bodies[bodyOf[root]] = append(bodies[bodyOf[root]], i)
	}
	return bodies
}

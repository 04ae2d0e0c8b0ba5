package reference

import "slices"

// The lattice is the integer coordinates that vertices are snapped to.
const (
	latticeBits = 8
	lattice     = 1 << latticeBits // its units along a voxel's side
)

// halfSpace is the points p with normal·(p - point) >= 0.
type halfSpace struct{ normal, point vec }

// sideOf returns 1 if p is inside the half-space, 0 if it is on the boundary, and -1 if it is outside.
func (h halfSpace) sideOf(p vec) int { return h.normal.dotSign(p.sub(h.point)) }

// holds reports whether p is in the half-space. To break ties, the half-space is moved by (ε, ε², ε³).
func (h halfSpace) holds(p vec) bool {
	side := h.sideOf(p)
	if side == 0 {
		return h.normal.leadingSign() < 0
	}
	return side > 0
}

// innermostCorner returns the corner that lies deepest in the half-space, of the box of the voxels
// from first up to end.
func (h halfSpace) innermostCorner(first, end vec) (corner vec) {
	for axis := range 3 {
		if h.normal[axis] > 0 {
			corner[axis] = end[axis] * lattice
		} else {
			corner[axis] = first[axis] * lattice
		}
	}
	return corner
}

// innermostTip returns the tip that lies deepest in the half-space, of the octahedron inside a voxel.
func (h halfSpace) innermostTip(voxel vec) vec {
	steepest := 0
	for axis := range 3 {
		if abs(h.normal[axis]) > abs(h.normal[steepest]) {
			steepest = axis
		}
	}
	tip := latticeCentre(voxel)
	tip[steepest] += sign(h.normal[steepest]) * lattice / 2
	return tip
}

// latticeCentre returns the centre of a voxel, on the lattice.
func latticeCentre(voxel vec) (centre vec) {
	for axis := range 3 {
		centre[axis] = voxel[axis]*lattice + lattice/2
	}
	return centre
}

// overlapTest says which voxels one triangle sets, by the separating axis theorem. Each of its
// half-spaces holds the triangle, so a voxel that lies outside any of them is not set.
type overlapTest struct {
	thin      bool // a voxel counts as the octahedron inside it, and not as a cube
	low, high vec  // the triangle's bounds
	gridEnd   vec  // the grid's far corner

	front, back halfSpace   // the two sides of the triangle's plane
	edges       []halfSpace // of its three projections

	// A thin triangle that lies exactly between two voxels sets the one that it leans to.
	lean       vec  // -1 or 1 on each axis that the triangle faces most, and 0 on the others
	leansFront bool // towards its normal
}

func newOverlapTest(triangle Triangle, dims [3]int, thin bool) *overlapTest {
	t := &overlapTest{thin: thin}
	v := cornersOf(triangle)
	for axis := range 3 {
		end := int64(dims[axis]) * lattice
		if v[0][axis] == end && v[1][axis] == end && v[2][axis] == end {
			// The triangle lies in the grid's far face. Move it into the last layer.
			for i := range v {
				v[i][axis]--
			}
		}
		t.gridEnd[axis] = end
		t.low[axis] = min(v[0][axis], v[1][axis], v[2][axis])
		t.high[axis] = max(v[0][axis], v[1][axis], v[2][axis])
	}
	normal := planeNormal(v)
	t.front = halfSpace{normal, v[0]}
	t.back = halfSpace{normal.negated(), v[0]}
	t.edges = edgeHalfSpaces(v, normal)
	t.findLean(normal)
	return t
}

// planeNormal returns the normal of a plane that holds a triangle, even one that has collapsed into
// a line or a point.
func planeNormal(v [3]vec) vec {
	ab := v[1].sub(v[0])
	ac := v[2].sub(v[0])
	xAxis := vec{1, 0, 0}
	for _, normal := range []vec{ab.cross(ac), ab.cross(xAxis), ac.cross(xAxis)} {
		if normal != (vec{}) {
			return normal
		}
	}
	return vec{0, 0, 1}
}

// edgeHalfSpaces returns the inner side of each edge of a triangle, as seen along each axis.
func edgeHalfSpaces(v [3]vec, normal vec) []halfSpace {
	edges := make([]halfSpace, 0, 3*3)
	for axis := range 3 {
		var view vec // from this side, the triangle runs anticlockwise
		view[axis] = 1
		if normal[axis] < 0 {
			view[axis] = -1
		}
		for i, from := range v {
			edge := v[(i+1)%3].sub(from)
			inward := view.cross(edge)
			if inward != (vec{}) {
				edges = append(edges, halfSpace{inward, from})
			}
		}
	}
	return edges
}

// findLean makes the triangle lean to its back, unless a tie could then fall outside the grid.
func (t *overlapTest) findLean(normal vec) {
	largest := max(abs(normal[0]), abs(normal[1]), abs(normal[2]))
	for axis := range 3 {
		if abs(normal[axis]) != largest {
			continue
		}
		t.lean[axis] = -sign(normal[axis])
		fallsBelow := t.lean[axis] < 0 && t.low[axis] == 0
		fallsAbove := t.lean[axis] > 0 && t.high[axis] == t.gridEnd[axis]
		if fallsBelow || fallsAbove {
			t.leansFront = true
		}
	}
	if t.leansFront {
		t.lean = t.lean.negated()
	}
}

// eachVoxel calls set for each voxel of s that the triangle sets.
func (t *overlapTest) eachVoxel(s Space, set func(vec)) {
	var first, end vec
	for axis := range 3 {
		// A triangle that starts on a voxel's boundary may lean into the voxel before it.
		lowest := (t.low[axis] - 1) >> latticeBits
		highest := t.high[axis] >> latticeBits
		first[axis] = max(lowest, int64(s.First[axis]))
		end[axis] = min(highest, int64(s.Last[axis])) + 1
		if first[axis] >= end[axis] {
			return
		}
	}
	t.halve(first, end, set)
}

// halve searches the voxels from first up to end, by halving their box for as long as the triangle
// may touch it.
func (t *overlapTest) halve(first, end vec, set func(vec)) {
	size := end.sub(first)
	longest := slices.Index(size[:], slices.Max(size[:]))
	if size[longest] == 1 {
		if t.sets(first) {
			set(first)
		}
		return
	}
	if !t.mayTouch(first, end) {
		return
	}
	middle := first[longest] + size[longest]/2
	lowerEnd := end
	lowerEnd[longest] = middle
	upperFirst := first
	upperFirst[longest] = middle
	t.halve(first, lowerEnd, set)
	t.halve(upperFirst, end, set)
}

// all reports whether every half-space of the triangle passes a test.
func (t *overlapTest) all(passes func(halfSpace) bool) bool {
	if !passes(t.front) || !passes(t.back) {
		return false
	}
	for _, edge := range t.edges {
		if !passes(edge) {
			return false
		}
	}
	return true
}

// mayTouch reports whether no half-space keeps the triangle from the closed box of the voxels from
// first up to end.
func (t *overlapTest) mayTouch(first, end vec) bool {
	return t.all(func(h halfSpace) bool { return h.sideOf(h.innermostCorner(first, end)) >= 0 })
}

func (t *overlapTest) sets(voxel vec) bool {
	if t.thin {
		return t.setsThin(voxel)
	}
	return t.setsConservative(voxel)
}

// setsConservative reports whether the triangle meets a voxel's cube, without its far faces.
func (t *overlapTest) setsConservative(voxel vec) bool {
	end := vec{voxel[0] + 1, voxel[1] + 1, voxel[2] + 1}
	for axis := range 3 {
		if t.high[axis] < voxel[axis]*lattice || t.low[axis] >= end[axis]*lattice {
			return false
		}
	}
	return t.all(func(h halfSpace) bool { return h.holds(h.innermostCorner(voxel, end)) })
}

// setsThin reports whether no half-space keeps the triangle from the octahedron inside a voxel.
func (t *overlapTest) setsThin(voxel vec) bool {
	for axis := range 3 {
		if !t.reachesLayer(axis, voxel[axis]) {
			return false
		}
	}

	// A voxel whose tip only just reaches the front half-space lies behind the face, and the other
	// way round. Such a voxel is only set if the triangle leans to it.
	leaning := t.back
	if t.leansFront {
		leaning = t.front
	}
	if leaning.sideOf(leaning.innermostTip(voxel)) == 0 {
		return false
	}
	return t.all(func(h halfSpace) bool { return h.sideOf(h.innermostTip(voxel)) >= 0 })
}

// reachesLayer reports whether a thin triangle's bounds reach into a layer of voxels along an axis.
// If they only touch the layer, the lean decides.
func (t *overlapTest) reachesLayer(axis int, layer int64) bool {
	start := layer * lattice
	end := start + lattice
	low, high := t.low[axis], t.high[axis]
	switch {
	case high == start:
		isLevel := low == high
		return t.lean[axis] > 0 || (t.lean[axis] == 0 && isLevel)
	case low == end:
		return t.lean[axis] < 0
	}
	return low < end && high > start
}

package reference

const (
	latticeBits = 8
	lattice     = 1 << latticeBits
)

// halfSpace is the points p with normal·(p - point) >= 0. It holds the triangle.
type halfSpace struct{ normal, point vec }

// test says which voxels one triangle sets.
type test struct {
	thin           bool
	low, high, far vec
	front, back    halfSpace   // the two sides of the plane
	edges          []halfSpace // of the three projections
	lean           vec         // where a thin triangle's ties fall, on each dominant axis
	leansFront     bool
}

func newTest(triangle Triangle, dims [3]int, thin bool) *test {
	t := &test{thin: thin, edges: make([]halfSpace, 0, 9)}
	var v [3]vec
	for a := range 3 {
		t.far[a] = int64(dims[a]) * lattice
		x, y, z := int64(triangle[0][a]), int64(triangle[1][a]), int64(triangle[2][a])
		if x == t.far[a] && y == x && z == x {
			x, y, z = x-1, y-1, z-1 // into the last layer
		}
		v[0][a], v[1][a], v[2][a], t.low[a], t.high[a] = x, y, z, min(x, y, z), max(x, y, z)
	}
	normal := normalOf(v)
	t.front, t.back = halfSpace{normal, v[0]}, halfSpace{normal.negated(), v[0]}
	for a := range 3 {
		var view vec
		if view[a] = 1; normal[a] < 0 {
			view[a] = -1
		}
		for e := range 3 {
			if inward := view.cross(v[(e+1)%3].sub(v[e])); inward != (vec{}) {
				t.edges = append(t.edges, halfSpace{inward, v[e]})
			}
		}
	}
	t.findLean(normal)
	return t
}

// normalOf gives a collapsed triangle the normal of a plane that holds it.
func normalOf(v [3]vec) vec {
	ab, ac := v[1].sub(v[0]), v[2].sub(v[0])
	for _, normal := range []vec{ab.cross(ac), ab.cross(vec{1, 0, 0}), ac.cross(vec{1, 0, 0})} {
		if normal != (vec{}) {
			return normal
		}
	}
	return vec{0, 0, 1}
}

func (t *test) findLean(normal vec) {
	for a := range 3 {
		if abs(normal[a]) == max(abs(normal[0]), abs(normal[1]), abs(normal[2])) {
			t.lean[a] = -sign(normal[a])
			t.leansFront = t.leansFront || t.lean[a] < 0 && t.low[a] == 0 || t.lean[a] > 0 && t.high[a] == t.far[a]
		}
	}
	if t.leansFront {
		t.lean = t.lean.negated()
	}
}

// boxSide returns the sign of the half-space at the innermost corner of a box.
func (h halfSpace) boxSide(first, end vec) int {
	var corner vec
	for a := range 3 {
		if corner[a] = first[a] * lattice; h.normal[a] > 0 {
			corner[a] = end[a] * lattice
		}
	}
	return h.normal.dotSign(corner.sub(h.point))
}

// tipSide is boxSide for the octahedron inside a voxel.
func (h halfSpace) tipSide(voxel vec) int {
	var tip vec
	steepest := 0
	for a := range 3 {
		if tip[a] = voxel[a]*lattice + lattice/2; abs(h.normal[a]) > abs(h.normal[steepest]) {
			steepest = a
		}
	}
	tip[steepest] += sign(h.normal[steepest]) * lattice / 2
	return h.normal.dotSign(tip.sub(h.point))
}

func (t *test) all(passes func(halfSpace) bool) bool {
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

// nearBox reports whether no half-space keeps the triangle from a closed box.
func (t *test) nearBox(first, end vec) bool {
	return t.all(func(h halfSpace) bool { return h.boxSide(first, end) >= 0 })
}

func (t *test) sets(voxel vec) bool {
	if t.thin {
		return t.setsThin(voxel)
	}
	for a := range 3 {
		if t.high[a] < voxel[a]*lattice || t.low[a] >= (voxel[a]+1)*lattice {
			return false
		}
	}
	end := vec{voxel[0] + 1, voxel[1] + 1, voxel[2] + 1}
	return t.all(func(h halfSpace) bool {
		side := h.boxSide(voxel, end)
		return side > 0 || side == 0 && h.normal.leadingSign() < 0
	})
}

func (t *test) setsThin(voxel vec) bool {
	for a := range 3 {
		start, end := voxel[a]*lattice, (voxel[a]+1)*lattice
		rises := t.lean[a] > 0 || t.lean[a] == 0 && t.low[a] == t.high[a]
		if !(t.low[a] < end && t.high[a] > start || t.high[a] == start && rises || t.low[a] == end && t.lean[a] < 0) {
			return false
		}
	}
	// A voxel whose tip only just reaches the front half-space is behind the face.
	if t.leansFront && t.front.tipSide(voxel) == 0 || !t.leansFront && t.back.tipSide(voxel) == 0 {
		return false
	}
	return t.all(func(h halfSpace) bool { return h.tipSide(voxel) >= 0 })
}

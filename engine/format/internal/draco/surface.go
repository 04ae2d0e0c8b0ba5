package draco

import "slices"

// surface is the connectivity of a mesh that Edgebreaker coded. Its vertices are
// those of the positions. Another attribute may have seams, which cut a vertex in
// several, and a point is a part of a vertex that no seam cuts.
type surface struct {
	whole        *table
	cut          []*table // for each set of seams
	pointCorners []corner // one for each point
}

// newSurface reads the seams, and gives mesh its points and triangles. It returns
// nil on an error.
func newSurface(z *zipper, seams []*flags, mesh *Mesh) *surface {
	f := &surface{whole: &z.table}
	for _, isSeam := range seams {
		if !z.s.afford(z.faces, tableBytes) {
			return nil
		}
		f.cut = append(f.cut, f.whole.cutAlong(isSeam))
	}
	if !z.s.afford(z.faces, triangleBytes) {
		return nil
	}
	mesh.Triangles = make([][3]uint32, z.faces)
	for _, start := range z.fanStarts(len(seams) == 0) {
		before := corner(none)
		for c := range f.whole.rightwards(f.firstSeam(start)) {
			if before == none || f.separates(before, c) {
				f.pointCorners = append(f.pointCorners, c)
			}
			mesh.Triangles[c.face()][c%3] = uint32(len(f.pointCorners) - 1)
			before = c
		}
	}
	mesh.Points = len(f.pointCorners)
	return f
}

// fanStarts returns the leftmost corner of each vertex, in the order that numbers
// the points. Merged vertices leave gaps in that order. With fillGaps, the last
// vertices move into them; without it, all later vertices move up.
func (z *zipper) fanStarts(fillGaps bool) []corner {
	starts := make([]corner, len(z.vertices))
	for v, vertex := range z.vertices {
		starts[v] = vertex.leftmost
	}
	if fillGaps {
		for _, gap := range z.merged {
			for starts[len(starts)-1] == none {
				pop(&starts)
			}
			if int(gap) < len(starts) {
				last := pop(&starts)
				starts[gap] = last
			}
		}
	}
	return slices.DeleteFunc(starts, func(c corner) bool { return c == none })
}

// cutAlong returns the table with the edges opened that have their flag set. If
// there are none, that is t itself.
func (t *table) cutAlong(isSeam *flags) *table {
	var opposite []corner
	for c, across := range t.opposite {
		if across > corner(c) && isSeam.next() {
			if opposite == nil {
				opposite = slices.Clone(t.opposite)
			}
			opposite[c] = none
			opposite[across] = none
		}
	}
	if opposite == nil {
		return t
	}
	cut := &table{opposite: opposite, vertex: unset[int32](len(opposite))}
	for start := range corner(len(opposite)) {
		if cut.vertex[start] != none {
			continue
		}
		open := false
		for c := range cut.fan(start) {
			cut.vertex[c] = int32(len(cut.open))
			open = open || opposite[c.next()] == none
		}
		cut.open = append(cut.open, open)
	}
	return cut
}

// firstSeam returns the corner at which a vertex's first point begins. In a ring,
// that is just past a seam, so that no point has to wrap around.
func (f *surface) firstSeam(start corner) corner {
	if f.whole.open[f.whole.vertex[start]] {
		return start
	}
	for _, t := range f.cut {
		if !t.open[t.vertex[start]] {
			continue
		}
		for c := range f.whole.rightwards(start) {
			if t.vertex[c] != t.vertex[start] {
				return c
			}
		}
	}
	return start
}

// separates reports whether some attribute has different vertices at two corners.
func (f *surface) separates(a, b corner) bool {
	return slices.ContainsFunc(f.cut, func(t *table) bool { return t.vertex[a] != t.vertex[b] })
}

package volume

import "github.com/voxkiln/voxkiln/engine/geom"

// HasPoint reports whether p, a point of the world, lies in a set voxel. A point on the
// face between two voxels belongs to the one with the higher index.
func (v *Volume) HasPoint(p geom.Vec3) bool { return v.HasBox(geom.Box{Min: p, Max: p}) }

// HasBox reports whether any point of box, in the world, lies in a set voxel. For an
// empty box it reports false.
func (v *Volume) HasBox(box geom.Box) bool {
	first, last, meets := v.grid.Span(box)
	return meets && v.count > 0 && v.hasAny(v.root, first, last)
}

// hasAny reports whether the cube at c has a set voxel from first to last, both included.
func (v *Volume) hasAny(c cursor, first, last Coord) bool {
	inBox := c.cellsInBox(first, last)
	if c.level == 0 {
		return (v.bricks[c.index] & inBox) != 0
	}
	n := v.node(c)
	if (n.full & inBox) != 0 {
		return true
	}
	for cells := n.children & inBox; cells != 0; cells = dropFirstCell(cells) {
		if v.hasAny(v.child(c, firstCell(cells)), first, last) {
			return true
		}
	}
	return false
}

// cellsInBox returns the cells that hold any of the voxels from first to last.
func (c cursor) cellsInBox(first, last Coord) uint64 {
	side := c.cellSide()
	cells := allCells
	for axis := range 3 {
		for layer := range cellsPerSide {
			start := c.corner[axis] + layer*side
			if start > last[axis] || start+side <= first[axis] {
				cells &^= layerMask(axis, layer)
			}
		}
	}
	return cells
}

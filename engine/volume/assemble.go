package volume

// assembler builds the levels of a Volume from sorted, disjoint entries.
type assembler struct {
	*Volume
	entries []entry
}

func assemble(grid Grid, entries []entry) *Volume {
	// The root's cells are large enough for any block to be one of them.
	depth := 1
	for 1<<(2*depth+2) <= max(grid.Dims[0], grid.Dims[1], grid.Dims[2]) {
		depth++
	}
	a := assembler{&Volume{grid: grid, levels: make([][]node, depth), bricks: make([]uint64, 0, len(entries))}, entries}
	for _, e := range entries {
		a.count += Block{Size: BrickSize << (2 * e.level), Mask: e.mask}.Count()
	}
	root := a.node(depth, 0)
	a.levels[depth-1] = []node{root}
	return a.Volume
}

// node consumes the entries in the cube at key, whose cells have a side of
// 4^level voxels. A child that turns out full is not stored.
func (a *assembler) node(level int, key uint64) node {
	n := node{first: len(a.bricks)}
	if level > 1 {
		n.first = len(a.levels[level-2])
	}
	shift := 6 * level
	for len(a.entries) > 0 && (a.entries[0].key-key)>>shift < 64 {
		e := a.entries[0]
		cell := (e.key - key) >> shift
		if int(e.level) == level-1 {
			a.entries = a.entries[1:]
			if e.mask == allBits {
				n.full |= 1 << cell
			} else {
				n.children |= 1 << cell
				a.bricks = append(a.bricks, e.mask)
			}
		} else if child := a.node(level-1, key+cell<<shift); child.full == allBits {
			n.full |= 1 << cell
		} else {
			n.children |= 1 << cell
			a.levels[level-2] = append(a.levels[level-2], child)
		}
	}
	return n
}

package reference

// gap is the empty voxels of a column that lie between its runs index and index+1.
type gap struct {
	column [2]int
	index  int
}

func (c Columns) layersOf(g gap) run {
	runs := c[g.column]
	return run{runs[g.index].end, runs[g.index+1].start}
}

func neighboursOf(column [2]int) [4][2]int {
	x, y := column[0], column[1]
	return [4][2]int{{x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}}
}

// isExposed reports whether a gap lies beside a voxel that has no run below it, or
// none above. Such a voxel sees the outside along z.
func (c Columns) isExposed(g gap) bool {
	layers := c.layersOf(g)
	for _, column := range neighboursOf(g.column) {
		runs := c[column]
		if len(runs) == 0 || layers.start < runs[0].start || layers.end > runs[len(runs)-1].end {
			return true
		}
	}
	return false
}

// gapsBeside returns the gaps that share a face with g.
func (c Columns) gapsBeside(g gap) (beside []gap) {
	own := c.layersOf(g)
	for _, column := range neighboursOf(g.column) {
		for index := range len(c[column]) - 1 {
			other := c.layersOf(gap{column, index})
			if other.start < own.end && other.end > own.start {
				beside = append(beside, gap{column, index})
			}
		}
	}
	return beside
}

// Enclosed returns the voxels that are not in c, and that no path through faces joins
// with the outside.
func (c Columns) Enclosed() Columns {
	reached := map[gap]bool{}
	var front []gap
	for column, runs := range c {
		for index := range len(runs) - 1 {
			g := gap{column, index}
			if c.isExposed(g) {
				reached[g] = true
				front = append(front, g)
			}
		}
	}
	for len(front) > 0 {
		g := front[len(front)-1]
		front = front[:len(front)-1]
		for _, next := range c.gapsBeside(g) {
			if !reached[next] {
				reached[next] = true
				front = append(front, next)
			}
		}
	}

	enclosed := Columns{}
	for column, runs := range c {
		for index := range len(runs) - 1 {
			g := gap{column, index}
			if !reached[g] {
				enclosed.add(column, c.layersOf(g))
			}
		}
	}
	return enclosed
}

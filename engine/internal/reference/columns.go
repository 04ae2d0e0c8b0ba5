package reference

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// Columns is a set of voxels, as the runs along z at each x and y. Its size follows the
// area of a solid, and not its volume.
type Columns map[[2]int][]run

// run is the layers from start up to end. The runs of a column are in order, and do not touch.
type run struct{ start, end int }

// add adds a run that starts no lower than the column's others.
func (c Columns) add(column [2]int, r run) {
	if r.start >= r.end {
		return
	}
	runs := c[column]
	last := len(runs) - 1
	if last >= 0 && runs[last].end >= r.start {
		runs[last].end = max(runs[last].end, r.end)
		return
	}
	c[column] = append(runs, r)
}

// ColumnsOf returns the set voxels of v.
func ColumnsOf(v *volume.Volume) Columns {
	c := Columns{}
	for block := range v.Blocks() {
		if block.Size == volume.BrickSize {
			for voxel := range block.Voxels() {
				c.add([2]int{voxel[0], voxel[1]}, run{voxel[2], voxel[2] + 1})
			}
			continue
		}
		layers := run{block.Min[2], block.Min[2] + block.Size} // a larger block is full
		for y := range block.Size {
			for x := range block.Size {
				c.add([2]int{block.Min[0] + x, block.Min[1] + y}, layers)
			}
		}
	}
	return c
}

// Union returns the voxels that are in c or in other.
func (c Columns) Union(other Columns) Columns {
	union := Columns{}
	for _, from := range []Columns{c, other} {
		for column := range from {
			if union[column] != nil {
				continue
			}
			runs := slices.Concat(c[column], other[column])
			slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.start, b.start) })
			for _, r := range runs {
				union.add(column, r)
			}
		}
	}
	return union
}

// Without returns the voxels of c that are not in other.
func (c Columns) Without(other Columns) Columns {
	rest := Columns{}
	for column, runs := range c {
		for _, r := range runs {
			for _, taken := range other[column] {
				if taken.start < r.end && taken.end > r.start {
					rest.add(column, run{r.start, taken.start})
					r.start = taken.end
				}
			}
			rest.add(column, r)
		}
	}
	return rest
}

// Intersection returns the voxels that are in both c and other.
func (c Columns) Intersection(other Columns) Columns { return c.Without(c.Without(other)) }

// describe returns the number of voxels, and the place of one.
func (c Columns) describe() string {
	var count int64
	var first volume.Coord
	for column, runs := range c {
		voxel := volume.Coord{column[0], column[1], runs[0].start}
		if count == 0 || voxel.Compare(first) < 0 {
			first = voxel
		}
		for _, r := range runs {
			count += int64(r.end - r.start)
		}
	}
	if count == 0 {
		return "0"
	}
	return fmt.Sprintf("%d (as at %v)", count, first)
}

// Between describes how c fails to hold all of least, or to be in most. It returns "" if
// it does not.
func (c Columns) Between(least, most Columns) string {
	missing := least.Without(c)
	extra := c.Without(most)
	if len(missing)+len(extra) == 0 {
		return ""
	}
	return fmt.Sprintf("of the fill's voxels, %s are missing and %s are extra", missing.describe(), extra.describe())
}

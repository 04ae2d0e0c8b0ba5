package dense

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// groupSize is the side of the full blocks that a Collector finds, which spares
// the memory of their bricks.
const groupSize = 4 * volume.BrickSize

const maskBytes = 8

// Collector turns the runs of an array into blocks.
type Collector struct {
	array Array
	size  [3]int // planes, rows and columns
	spans [5]uint64
	add   func(volume.Block)

	// The bricks of the groupSize planes from firstPlane, and how many there are each way.
	firstPlane int
	bricks     []uint64
	across     [3]int
	touched    bool
}

// slabBricks returns how many bricks a Collector holds along its planes, rows and columns.
func (a Array) slabBricks() [3]int {
	size := a.arrange(a.Dims)
	return [3]int{bricksIn(min(size[0], groupSize)), bricksIn(size[1]), bricksIn(size[2])}
}

func (a Array) newCollector(add func(volume.Block)) *Collector {
	c := &Collector{array: a, size: a.arrange(a.Dims), across: a.slabBricks(), add: add}
	c.bricks = make([]uint64, c.across[0]*c.across[1]*c.across[2])
	for column := range 4 {
		c.spans[column+1] = c.spans[column] | 1<<a.cellOf(0, 0, column)
	}
	return c
}

// Set adds a run of set elements. Runs come in order, and lie in the array.
func (c *Collector) Set(start, length int64) {
	for length > 0 {
		line, column := int(start/int64(c.size[2])), int(start%int64(c.size[2]))
		plane, row := line/c.size[1], line%c.size[1]
		if plane >= c.firstPlane+groupSize {
			c.flush()
			c.firstPlane = plane &^ (groupSize - 1)
		}
		end := column + int(min(length, int64(c.size[2]-column)))
		start, length, c.touched = start+int64(end-column), length-int64(end-column), true

		bricks := c.bricks[((plane-c.firstPlane)/4*c.across[1]+row/4)*c.across[2]:]
		shift := c.array.cellOf(plane&3, row&3, 0)
		for ; column < end; column = column&^3 + 4 {
			bricks[column/4] |= (c.spans[min(end-column&^3, 4)] &^ c.spans[column&3]) << shift
		}
	}
}

func (c *Collector) flush() {
	for row := 0; row < c.across[1] && c.touched; row += 4 {
		for column := 0; column < c.across[2]; column += 4 {
			c.addGroup(row, column)
		}
	}
	clear(c.bricks)
	c.touched = false
}

// addGroup adds the 4x4x4 bricks from the given row and column of bricks.
func (c *Collector) addGroup(row, column int) {
	var masks [64]uint64
	var anySet uint64
	for p := range c.across[0] {
		for r := range min(4, c.across[1]-row) {
			for k, mask := range c.bricks[(p*c.across[1]+row+r)*c.across[2]+column:][:min(4, c.across[2]-column)] {
				if anySet |= mask; mask != 0 {
					masks[c.array.cellOf(p, r, k)] = mask
				}
			}
		}
	}
	if anySet == 0 {
		return
	}
	var corner volume.Coord
	for i, index := range [3]int{c.firstPlane, 4 * row, 4 * column} {
		corner[c.array.Axes[i]] = index
	}
	if slices.Min(masks[:]) == math.MaxUint64 {
		c.add(volume.Block{Min: corner, Size: groupSize, Mask: math.MaxUint64})
		return
	}
	for cell, mask := range masks {
		if mask != 0 {
			at := volume.Coord{corner[0] + cell&3*4, corner[1] + cell>>2&3*4, corner[2] + cell>>4*4}
			c.add(volume.Block{Min: at, Size: volume.BrickSize, Mask: mask})
		}
	}
}

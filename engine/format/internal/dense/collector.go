package dense

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// slabPlanes is the number of planes that a Collector holds at a time. It is also the
// side of the full blocks that it finds, which spare the memory of their bricks.
const slabPlanes = 4 * volume.BrickSize

const maskBytes = 8

// Collector turns the runs of an array into blocks.
type Collector struct {
	array Array
	size  [3]int // planes, rows and columns
	add   func(volume.Block)

	// firstColumns[n] is a brick's mask with the first n columns of its first row set.
	firstColumns [5]uint64

	// The bricks of the slabPlanes planes from firstPlane, and how many there are each way.
	firstPlane int
	bricks     []uint64
	across     [3]int
	touched    bool // a brick is not empty
}

// slabBricks returns how many bricks a Collector holds along its planes, rows and columns.
func (a Array) slabBricks() [3]int {
	size := a.arrange(a.Dims)
	return [3]int{bricksIn(min(size[0], slabPlanes)), bricksIn(size[1]), bricksIn(size[2])}
}

func (a Array) newCollector(add func(volume.Block)) *Collector {
	c := &Collector{array: a, size: a.arrange(a.Dims), across: a.slabBricks(), add: add}
	c.bricks = make([]uint64, c.across[0]*c.across[1]*c.across[2])
	for column := range 4 {
		c.firstColumns[column+1] = c.firstColumns[column] | (1 << a.cellOf(0, 0, column))
	}
	return c
}

// Set adds a run of length set elements from start on. Runs must come in order, and
// lie in the array.
func (c *Collector) Set(start, length int64) {
	for length > 0 {
		line := int(start / int64(c.size[2]))
		column := int(start % int64(c.size[2]))
		plane := line / c.size[1]
		row := line % c.size[1]
		if plane >= c.firstPlane+slabPlanes {
			c.flush()
			c.firstPlane = plane &^ (slabPlanes - 1)
		}
		c.touched = true

		// Take the part of the run that lies in this row.
		inRow := min(length, int64(c.size[2]-column))
		end := column + int(inRow)
		start += inRow
		length -= inRow

		brickRow := (plane-c.firstPlane)/4*c.across[1] + row/4
		bricks := c.bricks[brickRow*c.across[2]:]
		shift := c.array.cellOf(plane&3, row&3, 0)
		for column < end {
			brickStart := column &^ 3
			cells := c.firstColumns[min(end-brickStart, 4)] &^ c.firstColumns[column&3]
			bricks[column/4] |= cells << shift
			column = brickStart + 4
		}
	}
}

// flush turns the bricks of the current slab into blocks, and empties it.
func (c *Collector) flush() {
	if !c.touched {
		return
	}
	for row := 0; row < c.across[1]; row += 4 {
		for column := 0; column < c.across[2]; column += 4 {
			c.addCube(row, column)
		}
	}
	clear(c.bricks)
	c.touched = false
}

// addCube adds the 4x4x4 bricks from the given row and column of bricks: as one
// block if all are full.
func (c *Collector) addCube(row, column int) {
	var masks [64]uint64
	var anySet uint64
	rows := min(4, c.across[1]-row)
	columns := min(4, c.across[2]-column)
	for p := range c.across[0] {
		for r := range rows {
			first := (p*c.across[1]+row+r)*c.across[2] + column
			for k, mask := range c.bricks[first:][:columns] {
				anySet |= mask
				if mask != 0 {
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
		c.add(volume.Block{Min: corner, Size: slabPlanes, Mask: math.MaxUint64})
		return
	}
	for cell, mask := range masks {
		if mask != 0 {
			x := corner[0] + (cell&3)*volume.BrickSize
			y := corner[1] + ((cell>>2)&3)*volume.BrickSize
			z := corner[2] + (cell>>4)*volume.BrickSize
			c.add(volume.Block{Min: volume.Coord{x, y, z}, Size: volume.BrickSize, Mask: mask})
		}
	}
}

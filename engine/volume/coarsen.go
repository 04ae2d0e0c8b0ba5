package volume

import (
	"fmt"
	"math"
)

// Coarsen returns a level of detail: a new volume on [Grid.Coarser], whose voxels are
// factor times as wide. The factor is a power of 2, from 1 to [MaxDim].
//
// A coarse voxel is set if any of the voxels in it is. Their values are blended by each
// channel's [Blend], colours in linear light, and normals come back to unit length. Where
// normals cancel, as on the two sides of a thin wall, that of the first voxel is kept.
func (v *Volume) Coarsen(factor int) (*Volume, error) {
	if factor > MaxDim || !isPowerOf2(factor) {
		return nil, fmt.Errorf("cannot coarsen by %d: use a power of 2 up to %d", factor, MaxDim)
	}
	c := coarsener{
		coarse:     Builder{Layout: v.layout},
		factor:     factor,
		rowBytes:   v.rowBytes,
		regionSide: max(roundUpToPowerOf4(factor), BrickSize),
		pending:    map[Coord]*accumulator{},
	}
	for block, rows := range v.BlockRows() {
		c.addBlock(block, rows)
	}
	c.flush()
	return c.coarse.Volume(v.grid.Coarser(factor))
}

// coarsener turns the blocks of a volume, in their order, into coarse voxels.
//
// A region is a cube of the tree that is made of whole coarse voxels. The blocks never
// come back to a region that they have left, so only one region has to be held open.
type coarsener struct {
	coarse   Builder
	factor   int
	rowBytes int

	regionSide int                    // in fine voxels
	region     Coord                  // the open one, counted in regions
	pending    map[Coord]*accumulator // its coarse voxels
}

func (c *coarsener) addBlock(block Block, rows []byte) {
	region := block.Min.scaledDown(c.regionSide)
	if region != c.region {
		c.flush()
		c.region = region
	}
	isUniform := block.Mask == allCells && len(rows) <= c.rowBytes
	switch {
	case isUniform && block.Size >= BrickSize*c.factor:
		c.addFullBlock(block, rows)
	case block.Size > max(c.factor, BrickSize): // it spans several coarse voxels
		side := block.Size / cellsPerSide
		for cell := range cellsPerBlock {
			c.addBlock(fullBlock(block.Min.offset(cell, side), side), rows)
		}
	case block.Size > BrickSize: // it lies within one coarse voxel
		c.accumulate(block.Min, rows, float64(block.Count()))
	default:
		c.addBrick(block, rows)
	}
}

func (c *coarsener) addBrick(brick Block, rows []byte) {
	for voxel := range brick.Voxels() {
		c.accumulate(voxel, rows, 1)
		if len(rows) > c.rowBytes { // a single row serves every voxel
			rows = rows[c.rowBytes:]
		}
	}
}

// addFullBlock adds a full block of one value that is at least a brick on the coarse grid too.
func (c *coarsener) addFullBlock(block Block, row []byte) {
	var voxel accumulator
	voxel.add(c.coarse.Layout, row, math.Pow(float64(c.factor), 3))
	coarseRow := voxel.row(c.coarse.Layout)
	corner := block.Min.scaledDown(c.factor)
	side := block.Size / c.factor
	if isPowerOf4(side) {
		c.coarse.Add(fullBlock(corner, side), coarseRow...)
		return
	}
	// A block's side is a power of 4, so this cube takes eight blocks.
	half := side / 2
	for octant := range 8 {
		x := octant & 1
		y := (octant >> 1) & 1
		z := octant >> 2
		at := Coord{corner[0] + x*half, corner[1] + y*half, corner[2] + z*half}
		c.coarse.Add(fullBlock(at, half), coarseRow...)
	}
}

// accumulate adds a number of fine voxels, all with row, to the coarse voxel that holds fine.
func (c *coarsener) accumulate(fine Coord, row []byte, voxels float64) {
	at := fine.scaledDown(c.factor)
	if c.pending[at] == nil {
		c.pending[at] = &accumulator{}
	}
	c.pending[at].add(c.coarse.Layout, row, voxels)
}

// flush hands the coarse voxels of the open region to the builder.
func (c *coarsener) flush() {
	for at, voxel := range c.pending {
		c.coarse.Set(at[0], at[1], at[2], voxel.row(c.coarse.Layout)...)
	}
	clear(c.pending)
}

// roundUpToPowerOf4 takes a power of 2.
func roundUpToPowerOf4(n int) int {
	if isPowerOf4(n) {
		return n
	}
	return 2 * n
}

// accumulator blends the rows of the fine voxels in one coarse voxel.
type accumulator struct {
	values   []float64 // the sum or the maximum of each component of each channel
	voxels   float64   // how many were added
	firstRow []byte
}

// add blends in a number of voxels that all have row.
func (a *accumulator) add(layout Layout, row []byte, voxels float64) {
	isFirst := a.voxels == 0
	if isFirst {
		a.firstRow = row
	}
	a.voxels += voxels
	i := 0
	for _, c := range layout {
		for component := range c.Components {
			value := c.Decode(row, component)
			if c.Blend != Max {
				value *= voxels
			}
			switch {
			case isFirst:
				a.values = append(a.values, value)
			case c.Blend == Max:
				a.values[i] = max(a.values[i], value)
			default:
				a.values[i] += value
			}
			i++
		}
		row = row[c.Bytes():]
	}
}

// cancelledNormalLength is the length of a mean normal below which opposite sides have
// cancelled. Its direction then means nothing, so the first voxel's normal is kept.
const cancelledNormalLength = 1.0 / 16

// row returns the blended values as a new row.
func (a *accumulator) row(layout Layout) []byte {
	row := make([]byte, layout.RowBytes())
	values := a.values
	offset := 0
	for _, c := range layout {
		isNormal := c.Name == Normal && c.Components == 3
		divisor := 1.0
		switch {
		case isNormal:
			divisor = math.Hypot(math.Hypot(values[0], values[1]), values[2])
		case c.Blend == Average:
			divisor = a.voxels
		}
		for component := range c.Components {
			c.Encode(row[offset:], component, values[component]/divisor)
		}
		if isNormal && divisor < a.voxels*cancelledNormalLength {
			copy(row[offset:][:c.Bytes()], a.firstRow[offset:])
		}
		values = values[c.Components:]
		offset += c.Bytes()
	}
	return row
}

package volume

import (
	"fmt"
	"math"
	"math/bits"
)

// Coarsen returns a level of detail: the volume with voxels that are factor times
// as wide, a power of 2. One is set if any of its voxels was. Their values are
// blended by each channel's rule, colours in linear light.
func (v *Volume) Coarsen(factor int) (*Volume, error) {
	if factor < 1 || factor > MaxDim || factor&(factor-1) != 0 {
		return nil, fmt.Errorf("cannot coarsen by %d: use a power of 2 up to %d", factor, MaxDim)
	}
	c := coarsener{Builder: Builder{Layout: v.layout}, factor: factor, rowBytes: v.rowBytes, open: map[Coord]*mixture{}}
	for block, rows := range v.BlockRows() {
		c.add(block, rows)
	}
	c.flush()
	return c.Volume(v.grid.Coarser(factor))
}

type coarsener struct {
	Builder
	factor, rowBytes int

	// The coarse voxels of one region of the tree, which is left for good once the
	// blocks have moved on.
	region Coord
	open   map[Coord]*mixture
}

// mixture is the sums, or maxima, of every component, and how many voxels they hold.
type mixture struct {
	values []float64
	voxels float64
	first  []byte
}

func (c *coarsener) add(block Block, rows []byte) {
	side := max(c.factor<<(bits.TrailingZeros(uint(c.factor))&1), BrickSize)
	if region := block.Min.scaledDown(side); region != c.region {
		c.flush()
		c.region = region
	}
	switch {
	case block.Size >= BrickSize*c.factor && block.Mask == allBits && len(rows) <= c.rowBytes:
		c.addFull(block, rows)
	case block.Size > max(c.factor, BrickSize):
		for cell := range 64 {
			c.add(Block{block.Min.offset(cell, block.Size/4), block.Size / 4, allBits}, rows)
		}
	case block.Size > BrickSize:
		c.mix(block.Min, rows, float64(block.Count()))
	default:
		block.voxels(func(at Coord) bool {
			if c.mix(at, rows, 1); len(rows) > c.rowBytes {
				rows = rows[c.rowBytes:]
			}
			return true
		})
	}
}

// addFull adds a block that is at least a brick on the coarse grid too.
func (c *coarsener) addFull(block Block, row []byte) {
	var m mixture
	m.add(c.Layout, row, math.Pow(float64(c.factor), 3))
	corner, side := block.Min.scaledDown(c.factor), block.Size/c.factor
	size := side >> (bits.TrailingZeros(uint(side)) & 1)
	for i := range side / size * side / size * side / size {
		c.Add(Block{Coord{corner[0] + i&1*size, corner[1] + i>>1&1*size, corner[2] + i>>2*size}, size, allBits}, m.row(c.Layout)...)
	}
}

func (c *coarsener) mix(at Coord, row []byte, voxels float64) {
	at = at.scaledDown(c.factor)
	if c.open[at] == nil {
		c.open[at] = &mixture{}
	}
	c.open[at].add(c.Layout, row, voxels)
}

func (c *coarsener) flush() {
	for at, m := range c.open {
		c.Set(at[0], at[1], at[2], m.row(c.Layout)...)
	}
	clear(c.open)
}

func (m *mixture) add(layout Layout, row []byte, voxels float64) {
	i, isFirst := 0, m.voxels == 0
	if m.voxels += voxels; isFirst {
		m.first = row
	}
	for _, c := range layout {
		for component := range c.Components {
			value := c.Decode(row, component)
			if c.Blend != Max {
				value *= voxels
			}
			switch {
			case isFirst:
				m.values = append(m.values, value)
			case c.Blend == Max:
				m.values[i] = max(m.values[i], value)
			default:
				m.values[i] += value
			}
			i++
		}
		row = row[c.Bytes():]
	}
}

func (m *mixture) row(layout Layout) []byte {
	row, values, offset := make([]byte, layout.RowBytes()), m.values, 0
	for _, c := range layout {
		divisor := 1.0
		if c.Blend == Average {
			divisor = m.voxels
		}
		isNormal := c.Name == Normal && c.Components == 3
		if isNormal {
			divisor = math.Hypot(math.Hypot(values[0], values[1]), values[2])
		}
		for component := range c.Components {
			c.Encode(row[offset:], component, values[component]/divisor)
		}
		if isNormal && divisor < m.voxels/16 { // opposite sides have cancelled
			copy(row[offset:][:c.Bytes()], m.first[offset:])
		}
		values, offset = values[c.Components:], offset+c.Bytes()
	}
	return row
}

package solid

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// CoarseFactor is how many voxels one voxel of the coarse surface spans, along each axis.
const CoarseFactor = volume.PartSize / 4

// blockChildren is the number of children of a [volume.Block]: 4x4x4.
const blockChildren = 64

// Painter gives each voxel of a solid the channels of a nearby voxel of the surface.
//
// It looks only within the same part, an aligned cube of [volume.PartSize] voxels a side, so
// that a tile needs no other tile. For a part that has no surface, it looks at the whole scene
// at a coarse resolution.
type Painter struct {
	// Coarse returns the scene's surface with voxels that are [CoarseFactor] times as wide. It
	// is called for each part without a surface, so it should keep its result.
	Coarse func() (*volume.Volume, error)
}

// Paint returns the voxels of solid, with the channels of surface. Both are on the same grid.
func (p Painter) Paint(solid, surface *volume.Volume) (*volume.Volume, error) {
	b := brush{
		surface: surface,
		coarse:  p.Coarse,
		painted: volume.Builder{Layout: surface.Layout()},
	}
	for _, cube := range solid.Cubes() {
		part, err := solid.Part(cube)
		if err != nil {
			return nil, err
		}
		for block := range part.Blocks() {
			if err := b.paintByParts(block); err != nil {
				return nil, err
			}
		}
	}
	return b.painted.Volume(solid.Grid())
}

// brush paints a solid, one part at a time.
type brush struct {
	surface *volume.Volume
	coarse  func() (*volume.Volume, error)
	painted volume.Builder

	part   volume.Cube    // the part that is being painted
	source *volume.Volume // where its channels come from: its own surface, or the coarse one
	factor int            // how many voxels one of source spans: 1 or CoarseFactor
	rows   []byte         // reused for the channels of each block
}

// paintByParts paints a block of any size, which it first cuts down to the size of a part.
func (b *brush) paintByParts(block volume.Block) error {
	if block.Size > volume.PartSize {
		for child := range blockChildren {
			if err := b.paintByParts(childOf(block, child)); err != nil {
				return err
			}
		}
		return nil
	}
	part := volume.Cube{Min: roundDown(block.Min, volume.PartSize), Size: volume.PartSize}
	if part != b.part {
		if err := b.startPart(part); err != nil {
			return err
		}
	}
	b.paint(block)
	return nil
}

// startPart chooses the source of part's channels.
func (b *brush) startPart(part volume.Cube) error {
	b.part = part
	own, err := b.surface.Part(part)
	if err != nil {
		return err
	}
	if own.Count() > 0 {
		b.source = own
		b.factor = 1
		return nil
	}
	coarse, err := b.coarse()
	if err != nil {
		return err
	}
	b.source = coarse
	b.factor = CoarseFactor
	return nil
}

// paint paints a block that lies within the current part.
func (b *brush) paint(block volume.Block) {
	half := block.Size / 2
	middle := volume.Coord{block.Min[0] + half, block.Min[1] + half, block.Min[2] + half}
	near, _ := b.source.Near(divide(middle, b.factor))
	// If the block has any voxel of the surface, Near has returned one of those.
	hasSurface := b.factor == 1 && divide(near, block.Size) == divide(block.Min, block.Size)

	switch {
	case !hasSurface: // one row serves the whole block
		b.rows = b.appendRow(b.rows[:0], near, true)
		b.painted.Add(block, b.rows...)
	case block.Size > volume.BrickSize:
		for child := range blockChildren {
			b.paint(childOf(block, child))
		}
	default:
		b.paintVoxels(block)
	}
}

// paintVoxels gives each voxel of brick its own row.
func (b *brush) paintVoxels(brick volume.Block) {
	b.rows = b.rows[:0]
	for voxel := range brick.Voxels() {
		near, _ := b.source.Near(voxel)
		b.rows = b.appendRow(b.rows, near, near != voxel)
	}
	b.painted.Add(brick, b.rows...)
}

// appendRow appends the channels of the source's voxel from. For a voxel that is inside, not on
// the surface, it zeroes the channels that add up over an area.
func (b *brush) appendRow(rows []byte, from volume.Coord, inside bool) []byte {
	layout := b.painted.Layout
	start := len(rows)
	rows = append(rows, make([]byte, layout.RowBytes())...)
	copy(rows[start:], b.source.Row(from[0], from[1], from[2]))
	if !inside {
		return rows
	}
	for _, channel := range layout {
		if channel.Blend == volume.Add {
			clear(rows[start:][:channel.Bytes()])
		}
		start += channel.Bytes()
	}
	return rows
}

// childOf returns one of the 4x4x4 children of a full block.
func childOf(block volume.Block, child int) volume.Block {
	size := block.Size / 4
	return volume.Block{Min: pass.ChildCorner(block.Min, child, 2, size), Size: size, Mask: block.Mask}
}

// divide returns the index of the cube, size voxels wide, that holds c.
func divide(c volume.Coord, size int) volume.Coord {
	return volume.Coord{c[0] / size, c[1] / size, c[2] / size}
}

// roundDown returns the first voxel of the aligned cube, size voxels wide, that holds c.
func roundDown(c volume.Coord, size int) volume.Coord {
	return volume.Coord{c[0] / size * size, c[1] / size * size, c[2] / size * size}
}

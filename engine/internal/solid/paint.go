package solid

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Painter gives the voxels of a solid the channels of a nearby surface voxel. It
// looks only within the same part, so that a tile needs no other. For a part that
// has no surface, it looks at the whole scene at a coarse resolution.
type Painter struct {
	// Coarse returns the surface with voxels that are CoarseFactor times as wide.
	Coarse func() (*volume.Volume, error)
}

// CoarseFactor is how many voxels one of the coarse surface spans.
const CoarseFactor = volume.PartSize / 4

// Paint returns the solid with the surface's channels.
func (p Painter) Paint(solid, surface *volume.Volume) (*volume.Volume, error) {
	b := brush{Builder: volume.Builder{Layout: surface.Layout()}}
	for _, cube := range solid.Cubes() {
		part, err := solid.Part(cube)
		if err != nil {
			return nil, err
		}
		for block := range part.Blocks() {
			if err := p.paintByParts(&b, block, surface); err != nil {
				return nil, err
			}
		}
	}
	return b.Volume(solid.Grid())
}

func (p Painter) paintByParts(b *brush, block volume.Block, surface *volume.Volume) (err error) {
	if block.Size > volume.PartSize {
		for child := 0; child < 64 && err == nil; child++ {
			err = p.paintByParts(b, quarter(block, child), surface)
		}
		return err
	}
	cube := volume.Cube{Min: scaled(scaled(block.Min, 1, volume.PartSize), volume.PartSize, 1), Size: volume.PartSize}
	if cube != b.cube {
		b.cube, b.factor = cube, 1
		if b.source, err = surface.Part(cube); err == nil && b.source.Count() == 0 {
			b.factor = CoarseFactor
			b.source, err = p.Coarse()
		}
	}
	if err == nil {
		b.paint(block)
	}
	return err
}

func quarter(block volume.Block, child int) volume.Block {
	return volume.Block{Min: pass.ChildCorner(block.Min, child, 2, block.Size/4), Size: block.Size / 4, Mask: block.Mask}
}

func scaled(c volume.Coord, times, over int) volume.Coord {
	return volume.Coord{c[0] * times / over, c[1] * times / over, c[2] * times / over}
}

// brush paints one part at a time.
type brush struct {
	volume.Builder
	cube   volume.Cube
	source *volume.Volume
	factor int
	rows   []byte
}

func (b *brush) paint(block volume.Block) {
	middle := volume.Coord{block.Min[0] + block.Size/2, block.Min[1] + block.Size/2, block.Min[2] + block.Size/2}
	near, _ := b.source.Near(scaled(middle, 1, b.factor))
	hasSurface := b.factor == 1 && scaled(near, 1, block.Size) == scaled(block.Min, 1, block.Size)
	switch b.rows = b.rows[:0]; {
	case !hasSurface:
		b.addRow(near, true)
	case block.Size > volume.BrickSize:
		for child := range 64 {
			b.paint(quarter(block, child))
		}
		return
	default:
		for voxel := range block.Voxels() {
			near, _ := b.source.Near(voxel)
			b.addRow(near, near != voxel)
		}
	}
	b.Add(block, b.rows...)
}

// addRow copies a surface voxel's row. What adds up over an area is 0 inside.
func (b *brush) addRow(from volume.Coord, inside bool) {
	start := len(b.rows)
	b.rows = append(b.rows, make([]byte, b.Layout.RowBytes())...)
	copy(b.rows[start:], b.source.Row(from[0], from[1], from[2]))
	for _, c := range b.Layout {
		if inside && c.Blend == volume.Add {
			clear(b.rows[start:][:c.Bytes()])
		}
		start += c.Bytes()
	}
}

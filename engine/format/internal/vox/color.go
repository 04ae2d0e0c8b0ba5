package vox

import (
	"encoding/binary"

	"github.com/voxkiln/voxkiln/engine/format/internal/palette"
	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	paletteBytes = 256 * 4 // the colour with index 1 comes first

	// lightGrey is for voxels without albedo, and for the palette's unused places.
	lightGrey parts.Color = 0xffc8c8c8
)

// colors gives voxels their place in one palette.
type colors struct {
	*palette.Palette
	albedo *parts.Albedo // nil if all voxels have the first colour
}

func chooseColors(frames []*parts.Reader) (colors, error) {
	c := colors{albedo: parts.FindAlbedo(frames[0].Layout())}
	var all palette.Histogram
	for i := 0; i < len(frames) && c.albedo != nil; i++ {
		err := parts.Map(frames[i], frames[i].Cubes(), c.count, func(h *palette.Histogram) error {
			all.Merge(h)
			return nil
		})
		if err != nil {
			return c, err
		}
	}
	c.Palette = palette.Choose(&all)
	return c, nil
}

func (c colors) count(_ volume.Cube, part *volume.Volume) *palette.Histogram {
	var h palette.Histogram
	var last parts.Color
	var run int64
	rowBytes := part.Layout().RowBytes()
	for block, rows := range part.BlockRows() {
		each := int64(1)
		if len(rows) == rowBytes {
			each = block.Count()
		}
		for ; len(rows) > 0; rows = rows[rowBytes:] {
			color := c.albedo.Of(rows)
			if color != last && run > 0 {
				h.Add(last, run)
				run = 0
			}
			last, run = color, run+each
		}
	}
	if run > 0 {
		h.Add(last, run)
	}
	return &h
}

// indexer returns a function, for one goroutine, from a row to its colour index.
func (c colors) indexer() func(row []byte) byte {
	if c.albedo == nil {
		return func([]byte) byte { return 1 }
	}
	// Neighbours are alike, so a small cache spares most of the palette's look-ups.
	var cache [1 << 12]struct {
		color parts.Color
		index byte
	}
	return func(row []byte) byte {
		color := c.albedo.Of(row)
		slot := &cache[color*0x9e3779b1>>20]
		if slot.color != color || slot.index == 0 {
			slot.color, slot.index = color, c.Index(color)+1
		}
		return slot.index
	}
}

func (e *encoder) palette(colors []parts.Color) {
	e.chunk("RGBA", func() {
		for i := range 256 {
			color := lightGrey
			if i < len(colors) {
				color = colors[i]
			}
			*e = binary.LittleEndian.AppendUint32(*e, uint32(color))
		}
	})
}

// defaultPalette is that of a file with none: the web's 6x6x6 colours without
// black, and then ramps of red, green, blue and grey.
func defaultPalette() (rgba []byte) {
	for i := range 215 {
		rgba = append(rgba, byte(255-51*(i/36)), byte(255-51*(i/6%6)), byte(255-51*(i%6)), 255)
	}
	for _, hue := range [][3]byte{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}} {
		for level := byte(14); level > 0; level-- {
			if level%3 != 0 {
				rgba = append(rgba, 17*level*hue[0], 17*level*hue[1], 17*level*hue[2], 255)
			}
		}
	}
	return append(rgba, 0, 0, 0, 0)
}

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

// chooseColors returns one palette for all of frames.
func chooseColors(frames []*parts.Reader) (colors, error) {
	c := colors{albedo: parts.FindAlbedo(frames[0].Layout())}
	var all palette.Histogram
	merge := func(h *palette.Histogram) error {
		all.Merge(h)
		return nil
	}
	if c.albedo != nil {
		for _, frame := range frames {
			if err := parts.Map(frame, frame.Cubes(), c.count, merge); err != nil {
				return colors{}, err
			}
		}
	}
	c.Palette = palette.Choose(&all)
	return c, nil
}

// count returns the histogram of part, to which it adds a run of one colour at a time.
func (c colors) count(_ volume.Cube, part *volume.Volume) *palette.Histogram {
	var h palette.Histogram
	var last parts.Color
	var run int64
	rowBytes := part.Layout().RowBytes()
	for block, rows := range part.BlockRows() {
		voxelsPerRow := int64(1)
		if len(rows) == rowBytes {
			voxelsPerRow = block.Count()
		}
		for ; len(rows) > 0; rows = rows[rowBytes:] {
			color := c.albedo.Of(rows)
			if color != last && run > 0 {
				h.Add(last, run)
				run = 0
			}
			last = color
			run += voxelsPerRow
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
	const cacheBits = 12
	const goldenRatio = 0x9e3779b1 // as a fraction of 2³²; it spreads a colour's bits
	var cache [1 << cacheBits]struct {
		color parts.Color
		index byte
	}
	return func(row []byte) byte {
		color := c.albedo.Of(row)
		slot := &cache[(color*goldenRatio)>>(32-cacheBits)]
		if slot.color != color || slot.index == 0 {
			slot.color = color
			slot.index = c.Index(color) + 1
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

// defaultPalette returns the colours of a file without a palette: the web's 6x6x6 without
// black, and then ramps of red, green, blue and grey.
func defaultPalette() (rgba []byte) {
	const webStep = 255 / 5
	for i := range 6*6*6 - 1 {
		red := 255 - webStep*(i/36)
		green := 255 - webStep*(i/6%6)
		blue := 255 - webStep*(i%6)
		rgba = append(rgba, byte(red), byte(green), byte(blue), 255)
	}
	for _, hue := range [][3]byte{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}} {
		for fifteenths := byte(14); fifteenths > 0; fifteenths-- {
			if fifteenths%3 == 0 { // a level of the web's colours
				continue
			}
			level := 17 * fifteenths
			rgba = append(rgba, level*hue[0], level*hue[1], level*hue[2], 255)
		}
	}
	return append(rgba, 0, 0, 0, 0)
}

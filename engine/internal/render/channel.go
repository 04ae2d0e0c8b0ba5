package render

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// channelView returns the view that shows the values of a channel, unlit.
func channelView(name string) View {
	return View{
		Name:    name,
		Parts:   Voxels,
		Channel: name,
		Prepare: func(f *Frame) { preparePaint(f, name) },
		Sample:  func(f *Frame) { shadeChannel(f, name) },
	}
}

// preparePaint finds the range of values that the colours span.
func preparePaint(f *Frame, name string) {
	c, location := f.locate(name)
	least, most := 0.0, math.Sqrt2 // for the coverage: the largest section of a voxel
	if paintOf(c) == spirv.AsNumbers && name != volume.Coverage {
		least, most = f.Subject.Range(name)
	}
	*State[spirv.PaintArgs](f) = spirv.PaintArgs{
		Channel:    location,
		Components: uint32(c.Components),
		Least:      float32(least),
		Most:       float32(most),
	}
}

func shadeChannel(f *Frame, name string) {
	c, _ := f.locate(name)
	push := State[spirv.PaintArgs](f)
	f.Shade(spirv.RenderChannel, paintOf(c)*spirv.ViewVariant, vk.Args{Push: vk.BytesOf(push)})
}

// paintOf returns how a channel's values become colours. It goes by the channel's shape as well as
// its name, since a file may use any name for anything.
func paintOf(c volume.Channel) int {
	switch {
	case c.Type == volume.SRGB8:
		return spirv.AsColour
	case c.Type == volume.Uint32:
		return spirv.AsId
	case c.Name == volume.Normal && isVector(c):
		return spirv.AsNormal
	case (c.Name == volume.Emissive || c.Name == volume.Light) && isVector(c):
		return spirv.AsRadiance
	case c.Name == volume.SH && c.Components == 4, c.Name == volume.SHRGB && c.Components == 12:
		return spirv.AsHarmonics
	}
	return spirv.AsNumbers
}

// isVector reports whether a channel holds three floats.
func isVector(c volume.Channel) bool {
	isFloat := c.Type == volume.Float32 || c.Type == volume.Float16
	return isFloat && c.Components == 3
}

// locate returns a channel, which is zero if the subject lacks it, and where shaders find it in a
// row: its first word, and whether its floats are halves.
func (f *Frame) locate(name string) (c volume.Channel, location uint32) {
	c, offset, _ := f.Subject.Layout.Find(name)
	location = uint32(offset / wordBytes)
	if c.Type == volume.Float16 {
		location |= spirv.InHalves
	}
	return c, location
}

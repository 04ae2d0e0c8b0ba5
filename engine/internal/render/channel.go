package render

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

func channelView(name string) View {
	return View{
		Name: name, Parts: Voxels, Channel: name,
		Prepare: func(f *Frame) {
			c, place := f.place(name)
			least, most := 0.0, math.Sqrt2 // the largest section of a voxel
			if paintOf(c) == spirv.AsNumbers && name != volume.Coverage {
				least, most = f.Subject.Range(name)
			}
			*State[spirv.PaintArgs](f) = spirv.PaintArgs{Channel: place, Components: uint32(c.Components), Least: float32(least), Most: float32(most)}
		},
		Sample: func(f *Frame) {
			c, _ := f.place(name)
			f.Shade(spirv.RenderChannel, paintOf(c)*spirv.ViewVariant, vk.Args{Push: vk.BytesOf(State[spirv.PaintArgs](f))})
		},
	}
}

// paintOf goes by a channel's shape too, since a file may use any name for anything.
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

// place returns a channel, which is zero if the subject lacks it, and where shaders
// find it in a row.
func (f *Frame) place(name string) (volume.Channel, uint32) {
	c, offset, _ := f.Subject.Layout.Find(name)
	if c.Type == volume.Float16 {
		return c, uint32(offset/4) | spirv.InHalves
	}
	return c, uint32(offset / 4)
}

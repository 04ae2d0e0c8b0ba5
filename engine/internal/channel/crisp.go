package channel

import (
	"maps"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// pickSharedColours gives each shared voxel the albedo of one of its pieces, if the colours are to
// be crisp. shaders/channel/crisp.glsl describes the steps.
func (b *blender) pickSharedColours() {
	const (
		twoSidedShare  = 8    // a guess: one in so many voxels has two sides of different colours
		twoSidedAtOnce = 2048 // what one workgroup may add to a lane
	)
	if !b.lib.Crisp {
		return
	}
	var variant pass.Variant
	if b.lib.alphaBlends {
		variant.Mode = spirv.WithClear
	}
	slots := b.rows[b.section].Size
	b.twoSided.Reset(b.r, "voxels with two sides", min(slots, slots/twoSidedShare+twoSidedAtOnce))
	b.buffers["TwoSided"] = b.twoSided.Buffer

	b.inRounds(spirv.CrispWords, func() {
		b.buffers["Chosen"] = b.Spare
		b.clearSums()
		b.pieces.DispatchEach(b.r, spirv.ChannelCrispMain, variant, b.args())
		b.pieces.DispatchEach(b.r, spirv.ChannelCrispWalls, variant, b.args())
		b.r.Mark("crisp picks")
		b.pieces.DispatchEach(b.r, spirv.ChannelCrispLayers, pass.Variant{}, b.args())
		b.r.Mark("crisp layers")

		b.twoSided.Clear(b.r)
		b.resolve(spirv.ChannelCrispResolve, pass.Variant{})
		rays := b.args()
		rays.Buffers = maps.Clone(b.buffers)
		rays.Buffers["Pool"] = b.Occluder.Pool
		b.twoSided.DispatchWeighted(b.r, pass.RayWeight(b.Occluder.Dims), spirv.ChannelCrispOpen, pass.Variant{}, rays)
		b.r.Mark("crisp rays")
	})
}

package channel

import (
	"maps"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// blender records the steps that compute the rows of one section.
type blender struct {
	*Pass
	Source
	r       *pass.Recorder
	lib     *Library
	section section

	push    spirv.ChannelArgs
	buffers pass.Buffers
}

// newBlender makes room for the slots of the shared voxels. The rows must have been reserved.
func (p *Pass) newBlender(r *pass.Recorder, lib *Library, s section, from Source) *blender {
	// Only the device knows how many voxels are shared, and all may be.
	slots := p.rows[s].Size
	places := 0
	if p.Sampled {
		slots = 0
	}
	if lib.Crisp {
		places = slots
	}
	r.Grow(&p.sharedLinks, "bricks' shared voxels", p.Links.Size(), p.Links.Size(), 0)
	r.Extend(&p.sharedRows, "shared voxels' rows", slots*wordBytes, 0)
	r.Extend(&p.sharedPlaces, "shared voxels' places", places*placeBytes, 0)

	b := &blender{Pass: p, Source: from, r: r, lib: lib, section: s, push: p.pushFor(lib, s)}
	b.push.EmissiveScale = lib.Scale(volume.Emissive)
	b.buffers = p.MaterialBuffers(from.Group)
	maps.Copy(b.buffers, pass.Buffers{
		"Pool":           from.Tree.Pool,
		"Cells":          from.Tree.LastCells().Buffer,
		"Shared":         from.Tree.Shared,
		"FragmentBricks": from.Tree.FragmentBricks,
		"Links":          p.Links,
		"Values":         p.Values,
		"State":          p.state,
		"Places":         p.places,
		"SharedLinks":    p.sharedLinks,
		"SharedRows":     p.sharedRows,
		"SharedPlaces":   p.sharedPlaces,
		"Terms":          p.userTerms,
	})
	if p.Sampled {
		b.buffers["Shared"] = p.userTerms // it is not read, so any buffer will do
	}
	return b
}

func (b *blender) args() vk.Args { return vk.Args{Push: vk.BytesOf(&b.push), Buffers: b.buffers} }

// numberVoxels gives each new brick its run of rows, and of slots.
func (b *blender) numberVoxels() {
	var variant pass.Variant
	if b.lib.Lit() && b.section == buildSection {
		variant.Mode |= spirv.WithPlaces
	}
	if !b.Sampled {
		variant.Mode |= spirv.WithShared
	}
	if b.lib.Crisp {
		variant.Mode |= spirv.WithCrisp
	}
	b.Tree.LastCells().DispatchEach(b.r, spirv.ChannelNumber, variant, b.args())
	b.r.Mark("channel rows")
}

// The values of spirv.ChannelArgs.OfShared.
const (
	ofSoleVoxels   = 0
	ofSharedVoxels = 1
)

// listPieces fills b.pieces with those of one kind of voxel, and binds what leads from them to
// their slots: see pieces.glsl.
func (b *blender) listPieces(ofShared uint32) {
	fragments := &b.Group.Surface.Fragments
	b.pieces.ResetFor(b.r, "pieces", fragments)
	b.push.OfShared = ofShared
	b.buffers["Pieces"] = b.pieces.Buffer
	fragments.DispatchRuns(b.r, spirv.SortedRun, spirv.ChannelSort, pass.Variant{}, b.args())
	b.r.Mark("channel pieces")

	if ofShared == ofSharedVoxels {
		b.buffers["BrickVoxels"] = b.Tree.Shared
		b.buffers["BrickSlots"] = b.sharedLinks
	} else {
		b.buffers["BrickVoxels"] = b.Tree.Pool
		b.buffers["BrickSlots"] = b.Links
	}
}

// writeSoleVoxels writes their rows, all in one round.
func (b *blender) writeSoleVoxels() {
	b.push.Skipped = b.push.FirstRow
	b.push.Summed = b.push.Rows
	b.pieces.DispatchEach(b.r, spirv.ChannelSole, b.lib.soleVariant(), b.args())
	b.r.Mark("channel values")
}

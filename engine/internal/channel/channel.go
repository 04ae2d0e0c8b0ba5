// Package channel gives each voxel of a tree a row of values: the Volume Buffer of
// Gaitatzes, Mavridis and Papaioannou, "Two Simple Single-pass GPU methods for
// Multi-channel Surface Voxelization of Dynamic Scenes", stored sparsely.
//
// [Pass.blend] is the algorithm. A piece is the part of one triangle in one voxel. Most voxels
// have a sole piece, which writes their rows. The pieces that share a voxel are added to
// integer sums, which are then resolved into rows. A [Plan] says where each channel lies in a
// row and in the sums. A [Library] adds the textures and the ranges of the values, and a
// [Group] holds the materials of the instances that are voxelized together.
package channel

import (
	"errors"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	wordBytes   = 4
	placeBytes  = 8  // of a voxel's coordinates, which lighting needs for each row
	brickVoxels = 64 // the most rows that one brick takes

	// spareRows follow the last. A brick that did not fit points at row 0, and must still lie
	// within the buffer.
	spareRows = brickVoxels

	// What error messages call two of the buffers.
	valuesName, linksName = "channels' values", "bricks' rows"

	// mostLostBits is how much precision the values of a heavy voxel may give up, so that
	// its sums do not overflow.
	mostLostBits = 8
)

// section is one of the ways in which a recording takes rows. Each has its own counters.
type section int

const (
	buildSection section = iota
	editSection
	collectSection
	sections
)

var sectionNames = [sections]string{buildSection: "base's rows", editSection: "edit's rows"}

// rowsCounter returns the offset in the state buffer at which the section's rows are counted.
func (s section) rowsCounter() int { return spirv.ChannelStateRows + wordBytes*int(s) }

// lostBitsCounter returns the offset in the state buffer at which the device reports how many
// bits the section's heaviest voxel must lose.
func (s section) lostBitsCounter() int { return spirv.ChannelStateOverweight + wordBytes*int(s) }

// Pass holds the rows of one tree, which has no overlay.
type Pass struct {
	// Sampled says that the fragments come from the slicing methods. Each then brings values
	// in place of its triangle, and a voxel keeps the largest.
	Sampled bool

	Links  *vk.Buffer // at each brick's address, its first row
	Values *vk.Buffer // the rows
	Levels *vk.Buffer // at each node's and brick's address, a row and a count

	// Spare holds the sums while rows are computed. In between, a collection may use it.
	Spare *vk.Buffer

	space       pass.Space              // the rows, with their garbage
	firstRow    int                     // of the last build or edit
	rows        [sections]pass.Capacity // by section
	lostBits    [sections]pass.Capacity // by section: the bits that the heaviest voxel must lose
	userTerms   *vk.Buffer              // a spirv.Term for each component of the user's channels
	layoutTerms *vk.Buffer              // a spirv.Term for each component of all channels
	state       *vk.Buffer              // a spirv.ChannelState
	pieces      pass.List               // of the sole voxels, and later of the shared ones

	// Each shared voxel has a slot, which is its number among them.
	sharedLinks  *vk.Buffer // at each brick's address, its first slot
	sharedRows   *vk.Buffer // by slot
	sharedPlaces *vk.Buffer // by slot, for crisp colours
	twoSided     pass.List  // the voxels whose crisp colour a ray must decide

	// What the device has of the atlas.
	texels                     *vk.Buffer
	texelBytes                 int
	atlasVersion, atlasRepacks int

	lighting
}

// UploadTextures brings the device's textures up to date with lib. It must come before the
// recording's other uses of the pass. If it reports that the textures have moved, every group
// needs [Group.UploadMaterials] again.
func (p *Pass) UploadTextures(r *pass.Recorder, lib *Library) (moved bool) {
	atlas := lib.atlas
	kept := p.texelBytes
	if p.atlasRepacks != atlas.Repacks {
		kept = 0
	}
	bytes := atlas.Bytes()
	if kept < len(bytes) {
		r.UploadAfter(&p.texels, "textures", kept, len(bytes), bytes[kept:])
	}
	moved = p.texelBytes == 0 || p.atlasVersion != atlas.Version
	p.texelBytes = len(bytes)
	p.atlasVersion = atlas.Version
	p.atlasRepacks = atlas.Repacks
	return moved
}

// MaterialBuffers returns the buffers in which a shader finds the triangles of g, their
// materials and their textures.
func (p *Pass) MaterialBuffers(g *Group) pass.Buffers { return g.buffers(p.texels) }

// CutAlpha clears the voxels of g's fragments where alpha masks have holes.
func (p *Pass) CutAlpha(r *pass.Recorder, g *Group) {
	r.Label("alpha cut")
	args := vk.Args{Buffers: p.MaterialBuffers(g)}
	g.Surface.Fragments.DispatchEach(r, spirv.ChannelCut, pass.Variant{}, args)
	r.Mark("alpha cut")
}

// Source is what rows are computed from.
type Source struct {
	Group *Group

	// Tree has just been built from the group's fragments. Unless they are sampled, it must have
	// found its shared voxels.
	Tree   *tree.Pass
	Voxels int // about how many it holds

	// Occluder is the surface of the whole scene, for crisp colours.
	Occluder *tree.Pass
}

// Record computes the rows of a tree.
func (p *Pass) Record(r *pass.Recorder, lib *Library, from Source) {
	r.Label("channels")
	p.reserveBuild(r, lib, from.Tree, from.Voxels)
	p.blend(r, lib, buildSection, from)
}

// blend computes the rows of a section.
func (p *Pass) blend(r *pass.Recorder, lib *Library, s section, from Source) {
	p.planLostBits(r, s)
	r.Reserve(&p.state, "channels' state", spirv.ChannelStateBytes)
	r.Zero(p.state)
	r.Upload(&p.userTerms, "channels", vk.Bytes(lib.terms(lib.user)))

	b := p.newBlender(r, lib, s, from)
	b.numberVoxels()
	if p.Sampled {
		b.keepLargestSamples()
	} else {
		b.listPieces(ofSoleVoxels)
		b.writeSoleVoxels()
		b.listPieces(ofSharedVoxels)
		b.sumSharedVoxels()
		b.pickSharedColours()
	}

	r.Expect(&p.rows[s], p.state, s.rowsCounter())
	r.Expect(&p.lostBits[s], p.state, s.lostBitsCounter())
}

// planLostBits allows for the heaviest voxel that a recording of the section has met. If that
// voxel is too heavy to blend at all, the recording fails.
func (p *Pass) planLostBits(r *pass.Recorder, s section) {
	lost := &p.lostBits[s]
	lost.Size = max(lost.Size, lost.Used)
	if lost.Size > mostLostBits {
		*lost = pass.Capacity{}
		r.Fail(errors.New("one voxel holds tens of thousands of layers of triangles, too many to blend: use smaller voxels"))
	}
	lost.Secondary = true
}

// reserveBuild drops all rows, and makes room for about so many voxels.
func (p *Pass) reserveBuild(r *pass.Recorder, lib *Library, t *tree.Pass, voxels int) {
	capacity := &p.rows[buildSection]
	rows := spareRows + capacity.Plan(r.Pipelines, sectionNames[buildSection], voxels, mostRows(r, lib))
	p.space.Limit = mostRows(r, lib)
	p.space.Restart(r, 0, capacity)
	p.firstRow = 0
	places := 0
	if lib.Lit() {
		places = rows
	}
	r.Extend(&p.Values, valuesName, rows*lib.Stored.RowBytes(), 0)
	r.Extend(&p.Links, linksName, wordBytes*t.Cells(), 0)
	r.Extend(&p.places, "voxels' places", places*placeBytes, 0)
}

// mostRows returns how many rows one buffer of r's device can hold.
func mostRows(r *pass.Recorder, lib *Library) int {
	return int(r.Pipelines.Device.Info().Limits.StorageBytes)/max(lib.Stored.RowBytes(), placeBytes) - spareRows
}

// pushFor returns the push constants of a shader that works on the rows of a section.
func (p *Pass) pushFor(lib *Library, s section) spirv.ChannelArgs {
	push := lib.push
	push.Counter = uint32(s)
	push.FirstRow = uint32(p.firstRow)
	push.Rows = uint32(p.rows[s].Size)
	return push
}

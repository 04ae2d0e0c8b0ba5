// Package channel gives each voxel of a tree a row of values: the Volume Buffer of
// Gaitatzes, Mavridis and Papaioannou, "Two Simple Single-pass GPU methods for
// Multi-channel Surface Voxelization of Dynamic Scenes", stored sparsely.
//
// [Pass.Record] is the algorithm: number the voxels, add every fragment to the integer sums
// of its voxels, and resolve the sums into rows. A [Plan] says where each channel lies in a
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

	// mostLostBits is how much precision the values of a heavy voxel may give up, so that
	// its sums do not overflow.
	mostLostBits = 8
)

// section is one of the two runs of rows. The base's rows come first, and stay while those
// of the overlay are computed again.
type section int

const (
	baseSection section = iota
	overlaySection
)

var sectionNames = [2]string{baseSection: "base's rows", overlaySection: "overlay's rows"}

// rowsCounter returns the offset in the state buffer at which the section's rows are counted.
func (s section) rowsCounter() int { return spirv.ChannelStateRows + wordBytes*int(s) }

// lostBitsCounter returns the offset in the state buffer at which the device reports how many
// bits the section's heaviest voxel must lose.
func (s section) lostBitsCounter() int { return spirv.ChannelStateOverweight + wordBytes*int(s) }

// Pass holds the rows of one tree: first those of its base, then those of its overlay.
type Pass struct {
	// Sampled says that the fragments come from the slicing methods. Each then brings values
	// in place of its triangle, and a voxel keeps the largest.
	Sampled bool

	Links  *vk.Buffer // at each brick's address, its first row
	Values *vk.Buffer // the rows
	Levels *vk.Buffer // at each node's and brick's address, a row and a count

	rows        [2]pass.Capacity // by section
	lostBits    [2]pass.Capacity // by section: the bits that the heaviest voxel must lose
	userTerms   [2]*vk.Buffer    // by section: a spirv.Term for each component of the user's channels
	layoutTerms *vk.Buffer       // a spirv.Term for each component of all channels
	state       *vk.Buffer       // a spirv.ChannelState
	sums        *vk.Buffer

	texels       *vk.Buffer
	atlasVersion int // that texels holds

	lighting
}

// UploadTextures brings the device's textures up to date with lib. It must come before the
// recording's other uses of the pass. If it reports that the textures have moved, every group
// needs [Group.UploadMaterials] again.
func (p *Pass) UploadTextures(r *pass.Recorder, lib *Library) (moved bool) {
	if p.texels != nil && p.atlasVersion == lib.version {
		return false
	}
	// A mesh without a texture reads texel 0, which must exist even if the atlas is empty.
	spare := make([]byte, texelBytes)
	r.Upload(&p.texels, "textures", vk.Bytes(lib.texels), spare)
	p.atlasVersion = lib.version
	return true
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

// Record computes the rows of the bricks that t has just made, from the fragments of groups.
// voxels is an estimate of how many voxels those bricks hold.
func (p *Pass) Record(r *pass.Recorder, lib *Library, t *tree.Pass, voxels int, groups ...*Group) {
	r.Label("channels")
	s := baseSection
	if t.Overlaid() {
		s = overlaySection
	}
	p.planLostBits(r, s)
	p.reserveRows(r, lib, t, s, voxels)
	r.Upload(&p.userTerms[s], "channels", vk.Bytes(lib.terms(lib.user)))
	sums := p.reserveSums(r, lib, t, s)

	// Give each new brick its run of rows.
	var numbering pass.Variant
	if lib.Lit() {
		numbering.Mode = spirv.WithPlaces
	}
	t.LastCells().DispatchEach(r, spirv.ChannelNumber, numbering, sums.args())
	if !p.Sampled { // a sample is one voxel, so there is nothing to sort by
		for _, g := range groups {
			g.sortFragments(r)
		}
	}
	r.Mark("channel rows")

	// The sums take more memory than the rows, so only some rows are summed in each round.
	rows := p.rows[s].Size
	for first := 0; first < rows; first += sums.rowsPerRound {
		count := min(sums.rowsPerRound, rows-first)

		// Voxels whose sums overflowed are summed again, with fewer bits.
		for lostBits := range p.lostBits[s].Size + 1 {
			sums.clear(r, first, count, lostBits)
			for _, g := range groups {
				sums.gather(r, &g.Surface.Fragments, p.MaterialBuffers(g))
			}
			r.Mark("channel sums")
			sums.resolve(r)
			r.Mark("channel values")
		}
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

// reserveRows makes room for the rows of a section, and resets its counters. For the overlay,
// it keeps all that the base has written.
func (p *Pass) reserveRows(r *pass.Recorder, lib *Library, t *tree.Pass, s section, voxels int) {
	// A brick that did not fit points at row 0, and must still lie within the buffer.
	const spareRows = brickVoxels

	keptRows := p.firstRow(s)
	var keptLinkBytes, keptPlaceBytes int
	if s == overlaySection {
		keptLinkBytes = p.Links.Size()
		keptPlaceBytes = p.places.Size()
	}

	rowBytes := lib.Stored.RowBytes()
	rowsPerBuffer := int(r.Pipelines.Device.Info().Limits.StorageBytes) / max(rowBytes, placeBytes)
	ownRows := p.rows[s].Plan(r.Pipelines, sectionNames[s], voxels, rowsPerBuffer-keptRows-spareRows)
	rows := keptRows + ownRows + spareRows
	places := 0
	if lib.Lit() {
		places = rows
	}

	r.Extend(&p.Values, "channels' values", rows*rowBytes, keptRows*rowBytes)
	r.Extend(&p.Links, "bricks' rows", wordBytes*t.Cells(), keptLinkBytes)
	r.Extend(&p.places, "voxels' places", places*placeBytes, keptPlaceBytes)
	r.Reserve(&p.state, "channels' state", spirv.ChannelStateBytes)
	if s == baseSection {
		r.Zero(p.state)
	}
	r.Fill(p.state, s.rowsCounter(), wordBytes, 0)
	r.Fill(p.state, s.lostBitsCounter(), wordBytes, 0)
}

func (p *Pass) firstRow(s section) int {
	if s == overlaySection {
		return p.rows[baseSection].Size
	}
	return 0
}

// pushFor returns the push constants of a shader that works on the rows of a section.
func (p *Pass) pushFor(lib *Library, s section) spirv.ChannelArgs {
	push := lib.push
	push.Counter = uint32(s)
	push.FirstRow = uint32(p.firstRow(s))
	push.Rows = uint32(p.rows[s].Size)
	return push
}

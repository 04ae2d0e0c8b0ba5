package tree

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// record builds section s from source, below the node at address root. New blocks take the
// pool's cells from address start on.
func (p *Pass) record(r *pass.Recorder, s *section, source Source, root, start int) {
	r.Label("tree")
	p.built = s
	s.lastCells.Reset(r, "tree's last cells", p.estimateBlocks(source.Bricks, 1)*p.maskCells())
	resetState(r, &s.state, &s.capacity, root, p.nodeCells())

	push := spirv.TreeArgs{
		BranchBits: uint32(p.BranchBits),
		Start:      uint32(start),
		Capacity:   uint32(s.capacity.Size),
	}
	directory := p.resetDirectory(r, s, source, &push)
	args := vk.Args{Buffers: s.buffers(p.Pool), Push: vk.BytesOf(&push)}
	surveyVariant := directory
	var allocateVariant pass.Variant
	if p.overlaid {
		allocateVariant.Mode = spirv.Overlay
	} else if p.Solid {
		surveyVariant.Mode |= spirv.KeepEmpty // a fill needs every brick that a surface crosses
	}

	// Survey: enter each fragment's brick in the directory, and list the last cells,
	// which are those just above the bricks. The higher levels are built from that list,
	// which is much shorter than the fragments.
	if source.EmptyBricks != nil {
		args.Buffers["Fragments"] = source.EmptyBricks.Buffer
		source.EmptyBricks.DispatchStrips(r, spirv.TreeSurvey, surveyVariant, args)
	}
	args.Buffers["Fragments"] = source.Fragments.Buffer
	source.Fragments.DispatchStrips(r, spirv.TreeSurvey, surveyVariant, args)
	r.Mark("tree survey")

	// From the root down: flag the children that are needed, allocate them, and advance to them.
	for level := p.Depth(); level > 1; level-- {
		push.Level = int32(level) // args.Push points at push
		s.lastCells.DispatchEach(r, spirv.TreeFlag, pass.Variant{}, args)
		s.allocate(r, allocateVariant, args)
		r.DispatchThreads(spirv.TreeAdvance, pass.Variant{}, args, 1)
		p.markLevel(r, level)
	}

	// The last level gets its bricks from the directory.
	if p.overlaid {
		s.allocate(r, allocateVariant, args) // nothing is flagged, so each cell becomes its twin in the base
	}
	s.lastCells.DispatchEach(r, spirv.TreeLink, pass.Variant{Mode: allocateVariant.Mode | directory.Mode}, args)
	p.markLevel(r, 1)

	// Write each fragment's voxels into its brick.
	bricksVariant := directory
	args.Buffers["Shared"] = s.state // unless the variant writes to them, any buffer will do
	args.Buffers["FragmentBricks"] = s.state
	if source.FindsShared {
		bricksVariant.Mode |= spirv.FindsShared
		p.resetShared(r, source, start, s.capacity.Size)
		args.Buffers["Shared"] = p.Shared
		args.Buffers["FragmentBricks"] = p.FragmentBricks
	}
	source.Fragments.DispatchStrips(r, spirv.TreeBricks, bricksVariant, args)
	r.Mark("tree bricks")
}

// resetShared makes room for what [Source.FindsShared] asks for. The new bricks are among so many
// cells from address start on.
func (p *Pass) resetShared(r *pass.Recorder, source Source, start, cells int) {
	r.Grow(&p.Shared, "bricks' shared voxels", p.Pool.Size(), p.Pool.Size(), 0)
	r.Fill(p.Shared, start*CellBytes, cells*CellBytes, 0)
	r.Extend(&p.FragmentBricks, "fragments' bricks", wordBytes*source.Fragments.Slots(), 0)
}

// markLevel ends the timed span of a level. Reports count the levels from the root, which is 1.
func (p *Pass) markLevel(r *pass.Recorder, level int) {
	r.Mark(fmt.Sprint("tree level ", p.Depth()-level+1))
}

// resetState makes the root, which has rootCells cells, the level to build first. The cells
// that the shaders then take from *buffer, a spirv.TreeState, must fit capacity.
func resetState(r *pass.Recorder, buffer **vk.Buffer, capacity *pass.Capacity, root, rootCells int) {
	state := spirv.TreeState{
		Command: [4]uint32{1, 1, 1}, // one workgroup covers the root
		First:   uint32(root),
		End:     uint32(root + rootCells),
	}
	r.Upload(buffer, "tree's state", vk.BytesOf(&state))
	r.Expect(capacity, *buffer, spirv.TreeStateTaken)
}

// allocate gives each cell of the level that is being built the children that it has flagged.
func (s *section) allocate(r *pass.Recorder, variant pass.Variant, args vk.Args) {
	r.DispatchIndirect(r.Compute(spirv.TreeAllocate, variant), args, s.state, spirv.TreeStateCommand)
}

// buffers returns what the shaders that build s read and write, except for the fragments.
func (s *section) buffers(pool *vk.Buffer) pass.Buffers {
	return pass.Buffers{
		"Cells":        s.lastCells.Buffer,
		"State":        s.state,
		"Pool":         pool,
		"PoolOut":      pool,
		"Directory":    s.directory,
		"DirectoryOut": s.directory,
	}
}

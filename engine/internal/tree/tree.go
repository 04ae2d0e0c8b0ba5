// Package tree builds the sparse N-ary tree from lists of fragments, top-down:
// for each level it flags the children that are needed and allocates them, and at
// the end it fills the bricks (Racz, "Real-Time Hierarchical Voxelization for
// Games", section 2).
//
// What moves goes into an overlay, which shares the subtrees of the base that it
// leaves alone. Each overlay takes the room of the one before, so nodes are freed
// where surfaces have left.
package tree

import (
	"fmt"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	// CellBytes is the size of the pool's cells.
	CellBytes = 8

	headerOffset = spirv.HeaderCell * CellBytes

	// IncompleteOffset is where the pool says that it lacks voxels.
	IncompleteOffset = headerOffset + spirv.TreeHeaderIncomplete
)

// Shape is what the layout of a tree depends on.
type Shape struct {
	Dims       [3]int
	BranchBits int  // a node has 2^BranchBits children along each axis
	Solid      bool // nodes can have full children; BranchBits must be 2
}

// Depth returns the number of levels of nodes above the bricks.
func (s Shape) Depth() int {
	brickBits := bits.Len(uint(max(s.Dims[0], s.Dims[1], s.Dims[2])-1) / volume.BrickSize)
	return max(1, pass.CeilDiv(brickBits, s.BranchBits))
}

// Side returns the width in voxels of a node at a level, or of a brick at 0.
func (s Shape) Side(level int) int { return volume.BrickSize << (level * s.BranchBits) }

// maskCells returns how many cells a node has for its children: one for every 32.
func (s Shape) maskCells() int { return pass.CeilDiv(1<<(3*s.BranchBits), 32) }

// cells returns the size of a node at a level, or of a brick at 0.
func (s Shape) cells(level int) int {
	if level == 0 {
		return 1
	}
	return s.maskCells() + int(pass.Bit(s.Solid))
}

// blocks returns about how many a surface of so many bricks has at a level.
func (s Shape) blocks(bricks, level int) int {
	return bricks>>(2*s.BranchBits*level)*min(level+2, 3)/2 + 64
}

func (s Shape) header(root uint32) spirv.TreeHeader {
	return spirv.TreeHeader{Root: root, Depth: uint32(s.Depth()), BranchBits: uint32(s.BranchBits), Solid: pass.Bit(s.Solid), Dims: pass.Ints(s.Dims)}
}

// Pass holds one tree.
type Pass struct {
	Shape
	Pool *vk.Buffer

	base, overlay section
	overlaid      bool
	levels        [16]pass.List // of the blocks
}

// layer is what building the base or the overlay takes.
type section struct {
	room   pass.Capacity
	bricks int // as guessed
	state  *vk.Buffer

	// The cells just above the bricks: a list of them, and a hash table.
	cells     pass.List
	directory *vk.Buffer
}

// Source is the fragments to build from.
type Source struct {
	Fragments *pass.List
	Bricks    int // a guess

	// Ghosts, unless nil, are fragments that only get empty bricks.
	Ghosts *pass.List
}

// Build makes the base anew, and drops the overlay.
func (p *Pass) Build(r *pass.Recorder, shape Shape, source Source) {
	p.Shape, p.overlaid = shape, false
	p.plan(r, &p.base, source)
	r.Reserve(&p.Pool, "tree's nodes", p.overlayStart()*CellBytes)
	r.Fill(p.Pool, 0, p.overlayStart()*CellBytes, 0)
	header := shape.header(spirv.BaseRoot)
	r.Write(p.Pool, headerOffset, vk.BytesOf(&header))

	mode := 0
	if shape.Solid {
		mode = spirv.KeepEmpty
	}
	p.record(r, &p.base, source, mode, spirv.BaseRoot, spirv.FirstCell)
}

// Overlay makes the tree the base plus the fragments.
func (p *Pass) Overlay(r *pass.Recorder, source Source) {
	p.overlaid = true
	p.plan(r, &p.overlay, source)
	start := p.overlayStart()
	r.Extend(&p.Pool, "tree's nodes", (start+p.overlay.room.Size)*CellBytes, start*CellBytes)
	root := make([][2]uint32, p.cells(1))
	for i := range root {
		root[i][1] = uint32(spirv.BaseRoot + i)
	}
	r.Write(p.Pool, spirv.OverlayRoot*CellBytes, vk.Bytes(root))
	r.Fill(p.Pool, headerOffset, 4, spirv.OverlayRoot)
	p.record(r, &p.overlay, source, spirv.Overlay, spirv.OverlayRoot, start)
}

// Trim shrinks the pool to the base of the last finished frame, which has no overlay.
func (p *Pass) Trim(r *pass.Recorder) {
	p.base.room = pass.Capacity{Size: p.base.room.Used, Used: p.base.room.Used}
	r.Shrink(&p.Pool, "tree's nodes", p.overlayStart()*CellBytes)
}

// DropOverlay makes the tree the base alone.
func (p *Pass) DropOverlay(r *pass.Recorder) {
	if p.overlaid {
		r.Fill(p.Pool, headerOffset, 4, spirv.BaseRoot)
	}
	p.overlaid = false
}

func (p *Pass) overlayStart() int { return spirv.FirstCell + p.base.room.Size }

func (p *Pass) plan(r *pass.Recorder, l *section, source Source) {
	l.bricks = source.Bricks
	cells, most := source.Bricks, int(r.Pipelines.Device.Info().Limits.StorageBytes)/CellBytes-spirv.FirstCell
	for level := 1; level <= p.Depth(); level++ {
		cells += p.blocks(source.Bricks, level) * p.cells(level)
	}
	name := "base's nodes"
	if l == &p.overlay {
		name = "overlay's nodes"
		cells *= 2 // it copies its neighbours
		most -= p.base.room.Size
	}
	l.room.Plan(r.Pipelines, name, cells, most)
}

func (p *Pass) record(r *pass.Recorder, l *section, source Source, mode, root, start int) {
	l.cells.Reset(r, "tree's last cells", p.blocks(source.Bricks, 1)*p.maskCells())
	slotBits := bits.Len(uint(l.cells.Slots() * 5 / 4))
	r.Reserve(&l.directory, "tree's directory", pass.ItemBytes<<slotBits)
	r.Fill(l.directory, 0, pass.ItemBytes<<slotBits, 0)
	r.Upload(&l.state, "tree's state", vk.BytesOf(&spirv.TreeState{Command: [4]uint32{1, 1, 1}, First: uint32(root), End: uint32(root + p.cells(1))}))
	r.Expect(&l.room, l.state, spirv.TreeStateTaken)

	push := spirv.TreeArgs{BranchBits: uint32(p.BranchBits), SlotBits: uint32(slotBits), Start: uint32(start), Room: uint32(l.room.Size)}
	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
		"Cells": l.cells.Buffer, "State": l.state, "Pool": p.Pool, "PoolOut": p.Pool, "Directory": l.directory, "DirectoryOut": l.directory,
	}}
	for _, list := range []*pass.List{source.Ghosts, source.Fragments} {
		if list != nil {
			args.Buffers["Fragments"] = list.Buffer
			list.DispatchBatches(r, spirv.TreeSurvey, pass.Variant{Mode: mode & spirv.KeepEmpty}, args)
		}
	}
	r.Mark("tree survey")

	variant := pass.Variant{Mode: mode & spirv.Overlay}
	for level := p.Depth(); level > 1; level-- {
		push.Level = int32(level)
		l.cells.DispatchEach(r, spirv.TreeFlag, pass.Variant{}, args)
		r.DispatchIndirect(r.Compute(spirv.TreeAllocate, variant), args, l.state, 0)
		r.DispatchThreads(spirv.TreeAdvance, pass.Variant{}, args, 1)
		r.Mark(fmt.Sprint("tree level ", p.Depth()-level+1))
	}
	if mode == spirv.Overlay { // with nothing flagged, each cell becomes its twin
		r.DispatchIndirect(r.Compute(spirv.TreeAllocate, variant), args, l.state, 0)
	}
	l.cells.DispatchEach(r, spirv.TreeLink, variant, args)
	r.Mark(fmt.Sprint("tree level ", p.Depth()))
	source.Fragments.DispatchBatches(r, spirv.TreeFill, pass.Variant{}, args)
	r.Mark("tree bricks")
}

// NewCells returns a list with one fragment for each cell above the bricks that the
// last build or overlay made.
func (p *Pass) NewCells() *pass.List {
	if p.overlaid {
		return &p.overlay.cells
	}
	return &p.base.cells
}

// Overlaid reports whether the tree has an overlay.
func (p *Pass) Overlaid() bool { return p.overlaid }

// Cells returns a number above every address.
func (p *Pass) Cells() int { return p.Pool.Size() / CellBytes }

// Bytes returns the size of the nodes and bricks in use, in the last finished frame.
func (p *Pass) Bytes() int64 {
	cells := p.cells(1) + p.base.room.Used
	if p.overlaid {
		cells += p.cells(1) + p.overlay.room.Used
	}
	return int64(cells) * CellBytes
}

// Walk lists the nodes of each level, and at 0 the bricks, with their places. With
// expandFull it lists the parts of full children too.
func (p *Pass) Walk(r *pass.Recorder, expandFull bool) []pass.List {
	for level := range p.Depth() + 1 {
		p.levels[level].Reset(r, "list of nodes", p.blocks(p.base.bricks+p.overlay.bricks, level))
	}
	top := &p.levels[p.Depth()]
	r.Copy(top.Buffer, top.Seed(r, [4]uint32{})+8, p.Pool, headerOffset, 4)
	for level := p.Depth(); level > 0; level-- {
		buffers := pass.Buffers{"Blocks": p.levels[level].Buffer, "Children": p.levels[level-1].Buffer, "Pool": p.Pool}
		variant := pass.Variant{Mode: int(pass.Bit(expandFull)) * spirv.ExpandFull}
		p.levels[level].DispatchEach(r, spirv.TreeWalk, variant, vk.Args{Buffers: buffers, Push: vk.BytesOf(&spirv.TreeArgs{Level: int32(level)})})
	}
	return p.levels[:p.Depth()+1]
}

// Package tree builds the sparse N-ary tree from a list of fragments, top-down:
// for each level it flags the children that are needed and allocates them, and at
// the end it fills the bricks (Racz, "Real-Time Hierarchical Voxelization for
// Games", section 2).
package tree

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// CellBytes is the size of the pool's cells.
const CellBytes = 8

// Shape is what the layout of a tree depends on.
type Shape struct {
	BranchBits int // a node has 2^BranchBits children along each axis
	Depth      int // the levels of nodes above the bricks
}

// ShapeOf returns the shallowest tree that covers a grid.
func ShapeOf(dims [3]int, branching int) Shape {
	branchBits := bits.TrailingZeros(uint(branching))
	brickBits := bits.Len(uint(max(dims[0], dims[1], dims[2])-1) / volume.BrickSize)
	return Shape{branchBits, max(1, pass.CeilDiv(brickBits, branchBits))}
}

// NodeCells returns the size of a node: a cell for every 32 children.
func (s Shape) NodeCells() int { return pass.CeilDiv(1<<(3*s.BranchBits), 32) }

// Tally is the state of the pool after a recording.
type Tally struct {
	pool  spirv.TreeState
	cells pass.Tally
}

// Overflowed reports whether the tree is incomplete.
func (t Tally) Overflowed() bool { return t.pool.Top > t.pool.Capacity || t.cells.Overflowed() }

// Bytes returns the size of the nodes and bricks in use.
func (t Tally) Bytes() int64 { return int64(t.pool.Top-spirv.FirstCell) * CellBytes }

// Pass holds one tree.
type Pass struct {
	Pool  *vk.Buffer
	shape Shape
	state *vk.Buffer

	// The cells just above the bricks: a list of them, and a hash table.
	cells     pass.List
	directory *vk.Buffer
	slotBits  int
}

// Reserve makes room for about so many bricks, and the nodes above them.
func (p *Pass) Reserve(k *pass.Kit, shape Shape, bricks int) error {
	p.shape, p.cells.Name = shape, "tree's last cells"
	// On a surface, a node has about 4^BranchBits children.
	nodes := bricks/(1<<(2*shape.BranchBits)-1) + 1
	return cmp.Or(
		p.reservePool(k, spirv.FirstCell+shape.NodeCells(), spirv.FirstCell+bricks+nodes*shape.NodeCells()),
		k.Reserve(&p.state, "tree's state", spirv.TreeStateBytes),
		p.cells.Reserve(k, nodes*shape.NodeCells()+bricks/16),
		p.reserveDirectory(k),
	)
}

func (p *Pass) reservePool(k *pass.Kit, needed, wanted int) error {
	return k.Reserve(&p.Pool, "tree's nodes", k.Roomy(needed*CellBytes, wanted*CellBytes))
}

// reserveDirectory keeps the directory at most two thirds full.
func (p *Pass) reserveDirectory(k *pass.Kit) error {
	p.slotBits = bits.Len(uint(max(p.cells.Capacity()*3/2, 1)))
	return k.Reserve(&p.directory, "tree's directory", pass.ItemBytes<<p.slotBits)
}

// Grow makes room where it ran out. What follows that was not counted, so it may
// have to grow again.
func (p *Pass) Grow(k *pass.Kit, t Tally) error {
	if err := p.cells.Grow(k, t.cells); err != nil {
		return err
	}
	if top := int(t.pool.Top); t.pool.Top > t.pool.Capacity {
		if err := p.reservePool(k, top, top*3/2); err != nil {
			return err
		}
	}
	return p.reserveDirectory(k)
}

// Record builds the tree anew.
func (p *Pass) Record(r pass.Recorder, fragments *pass.List) {
	rootEnd := uint32(spirv.FirstCell + p.shape.NodeCells())
	r.Fill(p.Pool, 0, p.Pool.Size(), 0)
	r.Fill(p.directory, 0, p.directory.Size(), 0)
	r.Write(p.state, 0, vk.BytesOf(&spirv.TreeState{
		Command: [4]uint32{1, 1, 1}, First: spirv.FirstCell, End: rootEnd, Top: rootEnd, Capacity: uint32(p.Pool.Size() / CellBytes),
	}))
	p.cells.Reset(r)

	push := spirv.TreeArgs{Root: spirv.FirstCell, Depth: uint32(p.shape.Depth), SlotBits: uint32(p.slotBits)}
	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
		"Fragments": fragments.Buffer, "Cells": p.cells.Buffer, "State": p.state,
		"Pool": p.Pool, "PoolOut": p.Pool, "Directory": p.directory, "DirectoryOut": p.directory,
	}}
	variant := pass.Variant{BranchBits: p.shape.BranchBits}
	fragments.Seal(r, r.Kit.ItemsAThread())
	fragments.Dispatch(r, r.Compute(spirv.TreeSurvey, variant), args)
	p.cells.Seal(r, 1)
	r.Mark("tree survey")

	for level := range p.shape.Depth - 1 {
		push.Level = uint32(level)
		p.cells.Dispatch(r, r.Compute(spirv.TreeFlag, variant), args)
		r.DispatchIndirect(r.Compute(spirv.TreeAllocate, variant), args, p.state, 0)
		r.Dispatch(r.Compute(spirv.TreeAdvance, pass.Variant{}), args, 1, 1)
		r.Mark(fmt.Sprint("tree level ", level+1))
	}
	p.cells.Dispatch(r, r.Compute(spirv.TreeLink, variant), args)
	r.Mark(fmt.Sprint("tree level ", p.shape.Depth))
	fragments.Dispatch(r, r.Compute(spirv.TreeFill, variant), args)
	r.Mark("tree bricks")
}

// Read fills t when the recording is done.
func (p *Pass) Read(r pass.Recorder, t *Tally) {
	r.Read(p.state, 0, vk.BytesOf(&t.pool))
	p.cells.Read(r, &t.cells)
}

// Release frees the tree.
func (p *Pass) Release() {
	pass.ReleaseAll(p.Pool, p.state, p.directory)
	p.cells.Release()
	*p = Pass{}
}

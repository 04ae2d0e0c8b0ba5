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
type Tally spirv.TreeState

// Overflowed reports whether the tree is incomplete.
func (t Tally) Overflowed() bool { return t.Top > t.Capacity }

// Bytes returns the size of the nodes and bricks in use.
func (t Tally) Bytes() int64 { return int64(t.Top-spirv.FirstCell) * CellBytes }

// Pass holds one tree.
type Pass struct {
	Pool  *vk.Buffer
	shape Shape
	state *vk.Buffer
}

// Reserve makes room for about so many bricks, and the nodes above them.
func (p *Pass) Reserve(k *pass.Kit, shape Shape, bricks int) error {
	p.shape = shape
	// On a surface, a node has about 4^BranchBits children.
	nodes := bricks/(1<<(2*shape.BranchBits)-1) + 1
	return cmp.Or(
		p.reserve(k, spirv.FirstCell+shape.NodeCells(), spirv.FirstCell+bricks+nodes*shape.NodeCells()),
		k.Reserve(&p.state, "tree's state", spirv.TreeStateBytes),
	)
}

func (p *Pass) reserve(k *pass.Kit, needed, wanted int) error {
	return k.Reserve(&p.Pool, "tree's nodes", k.Roomy(needed*CellBytes, wanted*CellBytes))
}

// Grow makes room if the pool overflowed. The levels below the one that did were
// not counted, so it may have to grow again.
func (p *Pass) Grow(k *pass.Kit, t Tally) error {
	if !t.Overflowed() {
		return nil
	}
	return p.reserve(k, int(t.Top), 2*int(t.Top))
}

// Record builds the tree anew.
func (p *Pass) Record(r pass.Recorder, fragments *pass.List) {
	rootEnd := uint32(spirv.FirstCell + p.shape.NodeCells())
	r.Fill(p.Pool, 0, p.Pool.Size(), 0)
	r.Write(p.state, 0, vk.BytesOf(&spirv.TreeState{
		Command: [4]uint32{1, 1, 1}, First: spirv.FirstCell, End: rootEnd, Top: rootEnd, Capacity: uint32(p.Pool.Size() / CellBytes),
	}))
	fragments.Seal(r, spirv.FragmentsAThread)

	push := spirv.TreeArgs{Root: spirv.FirstCell, Depth: uint32(p.shape.Depth)}
	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{"Fragments": fragments.Buffer, "Pool": p.Pool, "PoolOut": p.Pool, "State": p.state}}
	variant := pass.Variant{BranchBits: p.shape.BranchBits}
	for level := range p.shape.Depth {
		push.Level = uint32(level)
		fragments.Dispatch(r, r.Compute(spirv.TreeFlag, variant), args)
		r.DispatchIndirect(r.Compute(spirv.TreeAllocate, variant), args, p.state, 0)
		r.Dispatch(r.Compute(spirv.TreeAdvance, pass.Variant{}), args, 1, 1)
		r.Mark(fmt.Sprint("tree level ", level+1))
	}
	fragments.Dispatch(r, r.Compute(spirv.TreeFill, variant), args)
	r.Mark("tree bricks")
}

// Read fills t when the recording is done.
func (p *Pass) Read(r pass.Recorder, t *Tally) { r.Read(p.state, 0, vk.BytesOf(t)) }

// Release frees the tree.
func (p *Pass) Release() {
	pass.ReleaseAll(p.Pool, p.state)
	*p = Pass{}
}

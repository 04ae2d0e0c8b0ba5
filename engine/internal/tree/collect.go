package tree

import (
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// A collection frees the cells that edits have left behind. It copies the live ones into a spare
// buffer, and that back to the front of the pool. Free lists would need no copy, but thousands
// of threads would wait for their heads, and blocks of 32 sizes would leave the pool in scraps.

// collection is the state of the last one.
type collection struct {
	capacity pass.Capacity // in cells
	state    *vk.Buffer    // a spirv.TreeState, whose level is that of the bricks in the end
}

// NeedsCollecting reports whether edits have left enough garbage to be worth a collection.
func (p *Pass) NeedsCollecting() bool { return p.space.NeedsCollecting() }

// Collect frees the garbage in the pool, which must have no overlay. The addresses of all blocks
// change, and the entries of tables follow them. *spare is overwritten, and grown if need be.
func (p *Pass) Collect(r *pass.Recorder, spare **vk.Buffer, tables ...Table) {
	r.Label("collect")
	c := &p.collection
	p.space.Collect(r, &c.capacity)
	cells := c.capacity.Size

	// The buffers go by the size of the pool, so that they only grow when it does.
	widest := CellBytes / wordBytes
	for _, table := range tables {
		widest = max(widest, table.Words)
	}
	r.Grow(spare, "collected items", p.Cells()*widest*wordBytes, p.Cells()*widest*wordBytes, 0)
	r.Grow(&p.origins, "cells' origins", p.Cells()*wordBytes, p.Cells()*wordBytes, 0)
	r.Fill(p.origins, 0, cells*wordBytes, 0)

	r.Copy(*spare, 0, p.Pool, 0, spirv.FirstCell*CellBytes) // the header and the root
	resetState(r, &c.state, &c.capacity, spirv.BaseRoot, p.nodeCells())
	push := spirv.TreeArgs{Start: spirv.FirstCell, Capacity: uint32(cells)}
	buffers := pass.Buffers{"Pool": p.Pool, "PoolOut": *spare, "State": c.state, "Origins": p.origins}
	args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
	r.Spend(pass.CostOf(spirv.TreeCollect, cells))
	for level := p.Depth(); level > 0; level-- {
		push.Level = int32(level) // args.Push points at push
		r.DispatchIndirect(r.Compute(spirv.TreeCollect, pass.Variant{}), args, c.state, spirv.TreeStateCommand)
		r.DispatchThreads(spirv.TreeAdvance, pass.Variant{}, args, 1)
	}
	r.Copy(p.Pool, 0, *spare, 0, p.space.End()*CellBytes)

	for _, table := range tables {
		entryBytes := table.Words * wordBytes
		p.carry(r, table, *spare, spirv.FirstCell, cells)
		r.Copy(table.Buffer, spirv.FirstCell*entryBytes, *spare, spirv.FirstCell*entryBytes, cells*entryBytes)
	}
	r.Mark("collect")
}

// DispatchCollected runs shader with a thread for each brick that the last [Pass.Collect] has kept,
// at the given cost in all. Their addresses are the level of the spirv.TreeState called Collected.
func (p *Pass) DispatchCollected(r *pass.Recorder, shader spirv.Shader, args vk.Args, cost time.Duration) {
	args.Buffers["Collected"] = p.collection.state
	r.Spend(cost)
	r.DispatchIndirect(r.Compute(shader, pass.Variant{}), args, p.collection.state, spirv.TreeStateCommand)
}

package tree

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// An edit has two steps. [Pass.BeginEdit] builds a tree of the windows alone, at the end of the
// pool. [Pass.Graft] then makes new copies of the nodes that the windows cut through, which
// take each child from that tree or from the base. So the work goes by the windows, and the
// bricks of both trees stay where they are.

// ScrollStep is the side of the subtrees that a scroll keeps whole, in voxels. With a branching
// of 8 they are half as wide.
const ScrollStep = 64

// leastGranule keeps the nodes to graft few, which the host has to list.
const leastGranule = 16

// Granule returns the side of the smallest subtree that an edit replaces, in voxels. Its windows
// must be aligned to that, except where the grid ends.
func (s Shape) Granule() int {
	level := 1
	for s.Side(level) < leastGranule {
		level++
	}
	return s.Side(level)
}

// IsEditable reports whether the tree is larger than a granule.
func (s Shape) IsEditable() bool { return s.Side(s.Depth()) > s.Granule() }

// BeginEdit builds a tree from source, whose fragments must be all those in windows and no
// others. Until [Pass.Graft], that is the tree that shaders see. It drops the overlay.
//
// The grid may have moved by scroll voxels, a multiple of [ScrollStep]. The windows must then
// cover each cube of that side which was not wholly in the grid, or no longer is.
func (p *Pass) BeginEdit(r *pass.Recorder, windows []pass.Window, scroll pass.Offset, source Source) {
	p.overlaid = false
	graftCells := p.grafts.plan(p.Shape, windows, scroll)
	size := p.edit.capacity.Replan(r.Pipelines, "edit's nodes", p.estimateCells(source.Bricks), p.cellsLeft(r)-graftCells)

	kept := p.space.End()
	room := r.Pipelines.WithHeadroom((kept+graftCells+size)*CellBytes, p.space.RoomFor(graftCells+size)*CellBytes)
	r.Grow(&p.Pool, poolName, room, room, kept*CellBytes)
	p.grafts.start = p.space.Take(graftCells)
	start := p.space.TakeUpTo(r, &p.edit.capacity)

	r.Fill(p.Pool, start*CellBytes, size*CellBytes, 0)
	r.Fill(p.Pool, spirv.OverlayRoot*CellBytes, p.nodeCells()*CellBytes, 0)
	r.Fill(p.Pool, rootOffset, wordBytes, spirv.OverlayRoot)
	p.record(r, &p.edit, source, spirv.OverlayRoot, start)
}

// Graft puts the subtrees that [Pass.BeginEdit] has built into the base, in place of those that
// it had in the windows. If the edit's tree has overflowed, the windows lack voxels, but the
// rest of the base is whole.
func (p *Pass) Graft(r *pass.Recorder) {
	r.Label("graft")
	g := &p.grafts
	items, levels := g.describe(p.Shape)
	r.UploadVarying(&g.buffer, "grafts", vk.Bytes(items))
	r.Extend(&p.origins, "cells' origins", g.cells*wordBytes, 0)
	r.Fill(p.origins, 0, g.cells*wordBytes, 0)

	push := spirv.GraftArgs{Scroll: pass.Ints(g.scroll), Start: uint32(g.start)}
	buffers := pass.Buffers{"Grafts": g.buffer, "Pool": p.Pool, "PoolOut": p.Pool, "Origins": p.origins}
	for _, level := range levels {
		push.Level = int32(level.level)
		push.First = uint32(level.first)
		push.Count = uint32(level.count)
		r.DispatchThreads(spirv.TreeGraft, pass.Variant{}, vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}, level.count)
	}

	// The root is the first result.
	r.Copy(p.Pool, spirv.BaseRoot*CellBytes, p.Pool, g.start*CellBytes, p.nodeCells()*CellBytes)
	r.Fill(p.Pool, rootOffset, wordBytes, spirv.BaseRoot)
	r.Mark("tree graft")
}

// Table is a buffer with an entry of some words for each address of the pool.
type Table struct {
	Buffer *vk.Buffer
	Words  int
}

// GrowTable gives *table an entry of so many words for each address, and keeps those that it has.
func (p *Pass) GrowTable(r *pass.Recorder, table **vk.Buffer, name string, words int) {
	size := p.Cells() * words * wordBytes
	r.Grow(table, name, size, size, (*table).Size())
}

// CarryGrafted copies the entries of the nodes that the last [Pass.Graft] has moved. Those of the
// nodes that it has made are left to the caller.
func (p *Pass) CarryGrafted(r *pass.Recorder, table Table) {
	p.carry(r, table, table.Buffer, p.grafts.start, p.grafts.cells)
}

// carry fills the entries of so many cells from start on, in target, with those that their
// origins have in table.
func (p *Pass) carry(r *pass.Recorder, table Table, target *vk.Buffer, start, cells int) {
	push := spirv.CarryArgs{Start: uint32(start), Cells: uint32(cells), Words: uint32(table.Words)}
	buffers := pass.Buffers{"Origins": p.origins, "Table": table.Buffer, "TableOut": target}
	r.DispatchThreads(spirv.TreeCarry, pass.Variant{}, vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}, cells)
}

// RoomForEdit returns about how many cells the pool needs, for edits of so many bricks.
func (p *Pass) RoomForEdit(bricks int) int {
	return p.space.RoomFor(2 * max(p.estimateCells(bricks), p.edit.capacity.Demand()))
}

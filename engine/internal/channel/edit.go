package channel

import (
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

// RecordEdit is [Pass.Record] for the tree of [tree.Pass.BeginEdit]. The rows of the base stay.
func (p *Pass) RecordEdit(r *pass.Recorder, lib *Library, from Source) {
	r.Label("channels")
	capacity := &p.rows[editSection]
	kept := p.space.End()
	rows := capacity.Replan(r.Pipelines, sectionNames[editSection], from.Voxels, mostRows(r, lib)-kept)

	rowBytes := lib.Stored.RowBytes()
	room := r.Pipelines.WithHeadroom((kept+rows+spareRows)*rowBytes, (p.space.RoomFor(rows)+spareRows)*rowBytes)
	r.Grow(&p.Values, valuesName, room, room, kept*rowBytes)
	from.Tree.GrowTable(r, &p.Links, linksName, 1)
	p.firstRow = p.space.TakeUpTo(r, capacity)
	p.blend(r, lib, editSection, from)
}

// RoomForEdit returns about how many rows the pass needs, for edits of so many voxels, and
// whether the device's buffers can hold them.
func (p *Pass) RoomForEdit(voxels int) (rows int, fits bool) {
	rows = p.space.RoomFor(max(voxels, 2*p.rows[editSection].Demand()))
	return rows + spareRows, rows <= p.space.Limit
}

// NeedsCollecting reports whether edits have left enough dead rows to be worth a collection.
func (p *Pass) NeedsCollecting() bool { return p.space.NeedsCollecting() }

// Collect collects t, and frees the rows that none of its bricks has any more.
func (p *Pass) Collect(r *pass.Recorder, lib *Library, t *tree.Pass) {
	const wordCost = 5 * time.Nanosecond

	// The spare buffer goes by the size of the rows' own, so that it only grows when that does.
	r.Grow(&p.Spare, "collected items", p.Values.Size(), p.Values.Size(), 0)
	tables := []tree.Table{{Buffer: p.Links, Words: 1}}
	if p.Levels != nil {
		tables = append(tables, p.levelsTable(lib))
	}
	t.Collect(r, &p.Spare, tables...)

	capacity := &p.rows[collectSection]
	p.space.Collect(r, capacity)
	push := p.pushFor(lib, collectSection)
	buffers := pass.Buffers{"Pool": t.Pool, "Links": p.Links, "Values": p.Values, "Spare": p.Spare, "State": p.state}
	bytes := capacity.Size * lib.Stored.RowBytes()
	r.Fill(p.state, collectSection.rowsCounter(), wordBytes, 0)
	args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
	cost := wordCost * time.Duration(bytes/wordBytes)
	t.DispatchCollected(r, spirv.ChannelCompact, args, cost)
	r.Copy(p.Values, 0, p.Spare, 0, bytes)
	r.Expect(capacity, p.state, collectSection.rowsCounter())
	r.Mark("collect")
}

// Package solid fills the inside of a surface. It has three steps.
//
// Before a frame, on the host, [Bodies] sorts the placed instances into bodies, and [CapsOf]
// gives the triangles that close a body's holes. Package prepare calls them.
//
// In a frame, [Pass] takes a solid tree of the surface, and sets in it the voxels and the full
// children that are inside. It goes by the winding numbers that [surface.Crossings] give, or by
// a flood from the outside. Package frame records it.
//
// After a frame, on the host, [Painter] takes the solid and the surface as volumes, and gives
// the solid with the surface's channels.
package solid

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

// Rule says which voxels [Pass.FillByWinding] sets.
type Rule struct {
	// Parity makes a voxel inside if its winding number is odd. Otherwise it is inside if
	// that number is not 0.
	Parity bool

	// Flood decides only the surface's own voxels by their winding numbers, and leaves all
	// others to [Pass.Enclose].
	Flood bool

	// KeepSurface also keeps the surface's voxels whose centres are outside.
	KeepSurface bool

	// NoteOutside keeps the count of those voxels for each brick, so that it survives edits.
	// [Pass.Outside] then needs [Pass.CountOutside].
	NoteOutside bool
}

// variant returns the specialization of shaders/solid/wind_bricks.comp.
func (rule Rule) variant() pass.Variant {
	var variant pass.Variant
	if rule.Parity {
		variant.Mode |= spirv.ByParity
	}
	if rule.KeepSurface {
		variant.Mode |= spirv.KeepSurface
	}
	if rule.NoteOutside {
		variant.Mode |= spirv.NoteOutside
	}
	if rule.Flood {
		variant.Mode |= spirv.OnlySurface
	}
	return variant
}

// Pass fills solid trees. Each recording starts with [Pass.Begin]. The zero Pass is ready for it.
type Pass struct {
	state *vk.Buffer // a spirv.SolidState

	// outside is read back from the state: the lanes of the count that Outside returns.
	outside [len(spirv.SolidState{}.Outside)]uint32

	outsideOfBricks *vk.Buffer // a word at the address of each brick, with [Rule.NoteOutside]

	flood flood
}

// Begin starts a recording's fill.
func (p *Pass) Begin(r *pass.Recorder) {
	r.Label("fill")
	r.Reserve(&p.state, "fill's state", spirv.SolidStateBytes)
	r.Zero(p.state)
}

// FillByWinding sets the voxels and the full children of t that are inside by rule. A voxel's
// winding number is the signed count of the crossings below it. The crossings must have been
// recorded with where. levels comes from a walk of t, within the windows of where if it has any.
func (p *Pass) FillByWinding(
	r *pass.Recorder, t *tree.Pass, levels []pass.List, crossings *surface.Crossings, where surface.Settings, rule Rule,
) {
	r.Label("fill")
	if rule.Flood {
		levels = levels[:1] // only the bricks hold the surface's voxels
	}
	buffers := pass.Buffers{
		"Pool":    t.Pool,
		"PoolOut": t.Pool,
		"State":   p.state,
		"Runs":    crossings.Runs,
		"Sheets":  crossings.Sheets,
		"Windows": crossings.Runs, // any buffer will do for those that are not used
		"Outside": p.state,
	}
	variant := rule.variant()
	if where.Windows != nil {
		variant.Mode |= spirv.ByWindows
		buffers["Windows"] = where.Windows.Buffer
	}
	if crossings.LongRuns {
		variant.Mode |= spirv.LongRuns
	}
	if rule.NoteOutside {
		t.GrowTable(r, &p.outsideOfBricks, "bricks' counts", 1)
		buffers["Outside"] = p.outsideOfBricks
	}

	// A thread looks at every sheet of its stamps.
	const usualSheets = 8
	weight := max(crossings.Expected()/(where.Stamps()*usualSheets), 1)
	push := spirv.SolidArgs{First: pass.Ints(where.Window.First), Last: pass.Ints(where.Window.Last)}
	args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
	buffers["Blocks"] = levels[0].Buffer
	levels[0].DispatchWeighted(r, weight, spirv.SolidWindBricks, variant, args)

	const rowsANode = 4
	variant.Mode &= spirv.ByParity | spirv.ByWindows
	for level := 1; level < len(levels); level++ {
		buffers["Blocks"] = levels[level].Buffer
		push.Level = int32(level)
		for row := range rowsANode {
			push.Row = int32(row)
			args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
			levels[level].DispatchWeighted(r, weight, spirv.SolidWindNodes, variant, args)
		}
	}
	if !rule.NoteOutside {
		p.readOutside(r)
	}
	r.Mark("fill")
}

func (p *Pass) readOutside(r *pass.Recorder) {
	r.Read(p.state, spirv.SolidStateOutside, vk.Bytes(p.outside[:]))
}

// CountOutside adds up what [Rule.NoteOutside] has noted for the bricks of t, for [Pass.Outside].
func (p *Pass) CountOutside(r *pass.Recorder, t *tree.Pass) {
	r.Zero(p.state)
	bricks := &t.Walk(r, false)[0]
	buffers := pass.Buffers{"Blocks": bricks.Buffer, "Outside": p.outsideOfBricks, "State": p.state}
	bricks.DispatchEach(r, spirv.SolidOutside, pass.Variant{}, vk.Args{Buffers: buffers})
	p.readOutside(r)
}

// Tables returns what must follow the bricks when their tree is collected.
func (p *Pass) Tables() []tree.Table {
	if p.outsideOfBricks == nil {
		return nil
	}
	return []tree.Table{{Buffer: p.outsideOfBricks, Words: 1}}
}

// Outside returns how many voxels the last finished frame set only for [Rule.KeepSurface]:
// those of the surface whose centres are outside.
func (p *Pass) Outside() (count int64) {
	for _, lane := range p.outside {
		count += int64(lane)
	}
	return count
}

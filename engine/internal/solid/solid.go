// Package solid fills the inside of a surface. It has three steps.
//
// Before a frame, on the host, [FindCaps] takes the placed instances and gives the triangles
// that close their holes. [OpenEdges] only counts the holes' edges. Package prepare calls them.
//
// In a frame, [Pass] takes a solid tree of the surface, and sets in it the voxels and the full
// children that are inside. It goes by the winding numbers that [surface.Crossings] give, or by
// a flood from the outside. Package frame records it.
//
// After a frame, on the host, [Painter] takes the solid and the surface as volumes, and gives
// the solid with the surface's channels.
package solid

import (
	"errors"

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
}

// variant returns the specialization of shaders/solid/wind.comp.
func (rule Rule) variant() pass.Variant {
	var variant pass.Variant
	if rule.Parity {
		variant.Mode |= spirv.ByParity
	}
	if rule.KeepSurface {
		variant.Mode |= spirv.KeepSurface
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

	// tooDeep is a flag, kept as a capacity of size 0. A thread that gives up on a column
	// overflows it, so the frame is recorded again, and Begin then reports the error.
	tooDeep pass.Capacity

	flood flood
}

// Begin starts a recording's fill of t. It returns the lists of t's blocks, one for each
// level, which the other methods take.
func (p *Pass) Begin(r *pass.Recorder, t *tree.Pass) []pass.List {
	r.Label("fill")
	if p.tooDeep.Used > 0 {
		p.tooDeep = pass.Capacity{}
		r.Fail(errors.New("a column of voxels crosses some thousands of surfaces, too many to fill: simplify the scene"))
	}
	r.Reserve(&p.state, "fill's state", spirv.SolidStateBytes)
	r.Zero(p.state)
	return t.Walk(r, false)
}

// FillByWinding sets the voxels and the full children of t that are inside by rule. A voxel's
// winding number is the signed count of the crossings below it. The crossings must have been
// recorded for window, and levels comes from [Pass.Begin].
func (p *Pass) FillByWinding(
	r *pass.Recorder, t *tree.Pass, levels []pass.List, crossings *surface.Crossings, window pass.Window, rule Rule,
) {
	r.Label("fill")
	if rule.Flood {
		levels = levels[:1] // only the bricks hold the surface's voxels
	}
	buffers := pass.Buffers{
		"Pool":      t.Pool,
		"PoolOut":   t.Pool,
		"State":     p.state,
		"Columns":   crossings.Columns,
		"Crossings": crossings.List.Buffer,
	}
	// A thread looks at every crossing in its columns.
	const usualCrossings = 4
	size := window.Size()
	weight := max(crossings.List.Expected()/(size[0]*size[1]*usualCrossings), 1)
	for level := range levels {
		buffers["Blocks"] = levels[level].Buffer
		push := spirv.SolidArgs{First: pass.Ints(window.First), Last: pass.Ints(window.Last), Level: int32(level)}
		args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
		levels[level].DispatchWeighted(r, weight, spirv.SolidWind, rule.variant(), args)
	}
	r.Expect(&p.tooDeep, p.state, spirv.SolidStateTooDeep)
	r.Read(p.state, spirv.SolidStateOutside, vk.Bytes(p.outside[:]))
	r.Mark("fill")
}

// Outside returns how many voxels the last finished frame set only for [Rule.KeepSurface]:
// those of the surface whose centres are outside.
func (p *Pass) Outside() (count int64) {
	for _, lane := range p.outside {
		count += int64(lane)
	}
	return count
}

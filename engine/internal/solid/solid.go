// Package solid fills the inside of a tree's surface.
package solid

import (
	"errors"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

// Rule says what is inside.
type Rule struct {
	Parity bool // an odd winding number; otherwise any but 0

	// Flood leaves all but the surface's own voxels to [Pass.Enclose].
	Flood bool

	// KeepSurface also keeps the surface's voxels whose centres are outside.
	KeepSurface bool
}

// Pass fills solid trees.
type Pass struct {
	state   *vk.Buffer
	outside [len(spirv.SolidState{}.Outside)]uint32
	tooDeep pass.Capacity

	flood
}

// Begin starts a recording's fill, and returns the blocks of each level.
func (p *Pass) Begin(r *pass.Recorder, t *tree.Pass) []pass.List {
	if p.tooDeep.Used > 0 {
		p.tooDeep = pass.Capacity{}
		r.Fail(errors.New("a column of voxels crosses some thousands of surfaces, too many to fill: simplify the scene"))
	}
	r.Reserve(&p.state, "fill's state", spirv.SolidStateBytes)
	r.Zero(p.state)
	return t.Walk(r, false)
}

// Wind sets the voxels and full children that the crossings put inside.
func (p *Pass) FillByWinding(r *pass.Recorder, t *tree.Pass, levels []pass.List, crossings *surface.Crossings, window pass.Window, rule Rule) {
	mode := pass.Bit(rule.Parity)*spirv.ByParity | pass.Bit(rule.KeepSurface)*spirv.KeepSurface | pass.Bit(rule.Flood)*spirv.OnlySurface
	if rule.Flood {
		levels = levels[:1]
	}
	for level := range levels {
		push := spirv.SolidArgs{First: pass.Ints(window.First), Last: pass.Ints(window.Last), Level: int32(level)}
		levels[level].DispatchEach(r, spirv.SolidWind, pass.Variant{Mode: int(mode)}, vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
			"Blocks": levels[level].Buffer, "Pool": t.Pool, "PoolOut": t.Pool, "State": p.state,
			"Columns": crossings.Columns, "Crossings": crossings.List.Buffer,
		}})
	}
	r.Expect(&p.tooDeep, p.state, spirv.SolidStateTooDeep)
	r.Read(p.state, spirv.SolidStateOutside, vk.Bytes(p.outside[:]))
	r.Mark("fill")
}

// Outside returns how many of the voxels of the last finished frame are there for
// the surface alone, with their centres outside.
func (p *Pass) Outside() (count int64) {
	for _, shard := range p.outside {
		count += int64(shard)
	}
	return count
}

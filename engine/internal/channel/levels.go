package channel

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

// levelsName is what error messages call [Pass.Levels].
const levelsName = "nodes' values"

// levelEntryBytes returns what a brick or a node takes in [Pass.Levels]: a row and a count.
func (p *Plan) levelEntryBytes() int { return p.Stored.RowBytes() + wordBytes }

func (p *Pass) levelsTable(lib *Library) tree.Table {
	return tree.Table{Buffer: p.Levels, Words: lib.levelEntryBytes() / wordBytes}
}

// BuildLevels fills [Pass.Levels]: from the bricks of t up to its root, it gives each the blend
// of its voxels' rows. Those rows must have been recorded.
func (p *Pass) BuildLevels(r *pass.Recorder, lib *Library, t *tree.Pass) {
	r.Label("levels of detail")
	r.Upload(&p.layoutTerms, "channels", vk.Bytes(lib.terms(lib.Layout)))
	r.Reserve(&p.Levels, levelsName, t.Cells()*lib.levelEntryBytes())
	r.Zero(p.Levels)
	p.filter(r, lib, t, 0, t.Walk(r, false))
}

// UpdateLevels is [Pass.BuildLevels] after an edit. changed lists, for each level, the blocks in
// which a row has changed. grafted and scrolled say whether the edit has done that to t.
func (p *Pass) UpdateLevels(r *pass.Recorder, lib *Library, t *tree.Pass, changed []pass.List, grafted, scrolled bool) {
	r.Label("levels of detail")
	if grafted {
		t.GrowTable(r, &p.Levels, levelsName, lib.levelEntryBytes()/wordBytes)
		t.CarryGrafted(r, p.levelsTable(lib))
	}
	p.filter(r, lib, t, 0, changed)
	if scrolled {
		lowest, top := t.WalkTop(r)
		p.filter(r, lib, t, lowest, top)
	}
}

// filter blends the blocks in levels, from the lowest level up.
func (p *Pass) filter(r *pass.Recorder, lib *Library, t *tree.Pass, lowest int, levels []pass.List) {
	push := lib.push
	push.Terms = uint32(len(lib.terms(lib.Layout)))
	for level := lowest; level < len(levels); level++ {
		blocks := &levels[level]
		push.Level = int32(level)
		buffers := pass.Buffers{
			"Blocks": blocks.Buffer,
			"Pool":   t.Pool,
			"Levels": p.Levels,
			"Links":  p.Links,
			"Values": p.Values,
			"Terms":  p.layoutTerms,
		}
		blocks.DispatchEach(r, spirv.ChannelFilter, pass.Variant{}, vk.Args{Push: vk.BytesOf(&push), Buffers: buffers})
	}
	r.Mark("channel levels")
}

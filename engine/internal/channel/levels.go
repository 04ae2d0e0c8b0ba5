package channel

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

// levelEntryBytes returns what a brick or a node takes in [Pass.Levels]: a row and a count.
func (p *Plan) levelEntryBytes() int { return p.Stored.RowBytes() + wordBytes }

// BuildLevels fills [Pass.Levels]: from the bricks of t up to its root, it gives each the blend
// of its voxels' rows. Those rows must have been recorded.
func (p *Pass) BuildLevels(r *pass.Recorder, lib *Library, t *tree.Pass) {
	r.Label("levels of detail")
	terms := lib.terms(lib.Layout)
	r.Upload(&p.layoutTerms, "channels", vk.Bytes(terms))
	r.Reserve(&p.Levels, "nodes' values", t.Cells()*lib.levelEntryBytes())
	r.Zero(p.Levels)

	push := lib.push
	push.Terms = uint32(len(terms))
	levels := t.Walk(r, false)
	for level := range levels {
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

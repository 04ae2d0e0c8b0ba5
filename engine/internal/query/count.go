package query

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

// laneCount is one of the counters that the threads are spread over. Each has a cache line to itself.
type laneCount struct {
	voxels int64
	_      [7]int64
}

// Count returns the number of set voxels in t, and the size of the nodes and bricks that hold them.
func (p *Pass) Count(ctx context.Context, r *pass.Recorder, t *tree.Pass) (total, treeBytes int64, err error) {
	var all []pass.List
	var lanes [spirv.Lanes]laneCount
	err = r.RunUntilComplete(ctx, func() {
		r.Label("count")
		r.Upload(&p.counts, "counts", make([]byte, len(vk.BytesOf(&lanes))))
		all = t.Walk(r, false)
		levels := all
		if !t.Solid { // only a solid has full nodes above its bricks
			levels = levels[:1]
		}
		for level := range levels {
			blocks := &levels[level]
			push := spirv.QueryArgs{Last: lastVoxel(t), Level: int32(level)}
			buffers := pass.Buffers{"Pool": t.Pool, "Blocks": blocks.Buffer, "Counts": p.counts}
			blocks.DispatchEach(r, spirv.QueryCount, pass.Variant{}, vk.Args{Push: vk.BytesOf(&push), Buffers: buffers})
		}
		for level := range all {
			all[level].ReadCount(r)
		}
		r.Read(p.counts, 0, vk.BytesOf(&lanes))
	})
	if err != nil {
		return 0, 0, err
	}
	for _, lane := range lanes {
		total += lane.voxels
	}
	return total, t.BytesOf(all), nil
}

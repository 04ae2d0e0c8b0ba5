package query

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

const voxelBytes = 8

func lastVoxel(t *tree.Pass) [3]int32 { return pass.Ints(pass.Whole(t.Dims).Last) }

// Count returns the number of set voxels.
func (p *Pass) Count(ctx context.Context, r *pass.Recorder, t *tree.Pass) (total int64, err error) {
	var shards [spirv.Lanes][8]int64 // each in a cache line
	err = r.RunUntilComplete(ctx, func() {
		r.Upload(&p.counts, "counts", make([]byte, len(vk.BytesOf(&shards))))
		levels := t.Walk(r, false)
		for level := 0; level == 0 || t.Solid && level < len(levels); level++ {
			push := spirv.QueryArgs{Last: lastVoxel(t), Level: int32(level)}
			buffers := pass.Buffers{"Pool": t.Pool, "Blocks": levels[level].Buffer, "Counts": p.counts}
			levels[level].DispatchEach(r, spirv.QueryCount, pass.Variant{}, vk.Args{Push: vk.BytesOf(&push), Buffers: buffers})
		}
		r.Read(p.counts, 0, vk.BytesOf(&shards))
	})
	for _, shard := range shards {
		total += shard[0]
	}
	return total, err
}

// List writes each set voxel into Voxels once, and returns how many there are.
func (p *Pass) List(ctx context.Context, r *pass.Recorder, t *tree.Pass, byPrefixSum bool) (int, error) {
	most := int(r.Pipelines.Device.Info().Limits.StorageBytes) / voxelBytes
	err := r.RunUntilComplete(ctx, func() {
		bricks := &t.Walk(r, true)[0]
		push := spirv.QueryArgs{Last: lastVoxel(t)}
		entries, words := [spirv.Tiers]int{}, 1
		for tier := 0; byPrefixSum && tier < spirv.Tiers; tier++ {
			entries[tier] = pass.CeilDiv(bricks.Slots(), 1<<(tier*spirv.FanBits))
			push.Tiers[tier], words = uint32(words), words+entries[tier]
		}
		r.Reserve(&p.offsets, "list's offsets", 4*words)
		r.Reserve(&p.Voxels, "listed voxels", voxelBytes*p.listed.Plan(r.Pipelines, "listed voxels", int(t.Bytes())*2, most))
		r.Fill(p.offsets, 0, 4*words, 0)
		args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{"Pool": t.Pool, "Blocks": bricks.Buffer, "Offsets": p.offsets, "Voxels": p.Voxels}}
		if byPrefixSum {
			bricks.DispatchEach(r, spirv.QueryMeasure, pass.Variant{}, args)
			for tier, count := range entries {
				push.Level, push.Count = int32(tier), uint32(count)
				r.DispatchThreads(spirv.QueryScan, pass.Variant{}, args, pass.CeilDiv(count, 1<<spirv.FanBits))
			}
		}
		push.Count = uint32(p.listed.Size)
		bricks.DispatchEach(r, spirv.QueryList, pass.Variant{Mode: int(pass.Bit(byPrefixSum))}, args)
		r.Expect(&p.listed, p.offsets, 0)
	})
	return p.listed.Used, err
}

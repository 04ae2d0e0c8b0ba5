package query

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	wordBytes  = 4
	voxelBytes = 8 // of an entry of [Pass.Voxels]
)

// List writes each set voxel of t into p.Voxels once, and returns how many there are. With
// byPrefixSum, a prefix sum gives each brick its place in the list. Otherwise an atomic counter does.
func (p *Pass) List(ctx context.Context, r *pass.Recorder, t *tree.Pass, byPrefixSum bool) (int, error) {
	err := r.RunUntilComplete(ctx, func() { p.recordList(r, t, byPrefixSum) })
	return p.listed.Used, err
}

func (p *Pass) recordList(r *pass.Recorder, t *tree.Pass, byPrefixSum bool) {
	r.Label("voxel list")
	bricks := &t.Walk(r, true)[0]
	push := spirv.QueryArgs{Last: lastVoxel(t)}

	var tierSizes []int
	if byPrefixSum {
		tierSizes = prefixSumTiers(bricks.Slots())
	}
	offsetWords := 1 // the first is the length of the list
	for tier, size := range tierSizes {
		push.Tiers[tier] = uint32(offsetWords)
		offsetWords += size
	}
	r.Reserve(&p.offsets, "list's offsets", wordBytes*offsetWords)
	p.reserveVoxels(r, t)
	r.Fill(p.offsets, 0, wordBytes*offsetWords, 0)

	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
		"Pool":    t.Pool,
		"Blocks":  bricks.Buffer,
		"Offsets": p.offsets,
		"Voxels":  p.Voxels,
	}}
	var variant pass.Variant
	if byPrefixSum {
		variant.Mode = spirv.ByPrefixSum
		bricks.DispatchEach(r, spirv.QueryMeasure, pass.Variant{}, args)
		for tier, size := range tierSizes {
			push.Level = int32(tier)
			push.Count = uint32(size)
			r.DispatchThreads(spirv.QueryScan, pass.Variant{}, args, pass.CeilDiv(size, 1<<spirv.FanBits))
		}
	}
	push.Count = uint32(p.listed.Size)
	bricks.DispatchEach(r, spirv.QueryList, variant, args)
	r.Expect(&p.listed, p.offsets, 0)
}

// prefixSumTiers returns the size of each tier of a prefix sum over some items. The lowest has an
// entry for each item, and an entry of any other sums 2^FanBits entries of the tier below.
func prefixSumTiers(items int) []int {
	sizes := make([]int, spirv.Tiers)
	for tier := range sizes {
		sizes[tier] = pass.CeilDiv(items, 1<<(tier*spirv.FanBits))
	}
	return sizes
}

func (p *Pass) reserveVoxels(r *pass.Recorder, t *tree.Pass) {
	const voxelsPerTreeByte = 2 // a first guess
	most := int(r.Pipelines.Device.Info().Limits.StorageBytes) / voxelBytes
	voxels := p.listed.Plan(r.Pipelines, "listed voxels", voxelsPerTreeByte*int(t.Bytes()), most)
	r.Reserve(&p.Voxels, "listed voxels", voxelBytes*voxels)
}

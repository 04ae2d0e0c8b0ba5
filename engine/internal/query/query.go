// Package query asks a tree on the device about many boxes or rays at once, and
// counts and lists its voxels.
package query

import (
	"context"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

// queriesPerSubmission keeps each submission short, even if every ray grazes a surface from one
// end of t to the other.
func queriesPerSubmission(t *tree.Pass) int {
	const stepsPerSubmission, most = 1 << 25, 1 << 15
	return min(stepsPerSubmission/pass.Whole(t.Dims).Side(), most)
}

// Pass holds the buffers of queries.
type Pass struct {
	Voxels *vk.Buffer // what the last call of [Pass.List] wrote

	queries *vk.Buffer
	counts  *vk.Buffer
	offsets *vk.Buffer // the length of the list, and then the tiers of its prefix sum
	listed  pass.Capacity
}

// answer runs shader over queries, and leaves the answers in them. A thread takes a bounded number
// of steps, so the shader runs again for as long as any query is open.
func answer[Q spirv.BoxQuery | spirv.RayQuery](
	ctx context.Context, p *Pass, r *pass.Recorder, t *tree.Pass,
	shader spirv.Shader, queries []Q, isOpen func(Q) bool,
) error {
	for batch := range slices.Chunk(queries, queriesPerSubmission(t)) {
		for slices.ContainsFunc(batch, isOpen) {
			err := r.RunUntilComplete(ctx, func() {
				r.Label("queries")
				r.Upload(&p.queries, "queries", vk.Bytes(batch))
				push := spirv.QueryArgs{Count: uint32(len(batch))}
				args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{"Pool": t.Pool, "Queries": p.queries}}
				r.DispatchThreads(shader, pass.Variant{}, args, len(batch))
				r.Read(p.queries, 0, vk.Bytes(batch))
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// lastVoxel returns the far corner of the tree's grid.
func lastVoxel(t *tree.Pass) [3]int32 { return pass.Ints(pass.Whole(t.Dims).Last) }

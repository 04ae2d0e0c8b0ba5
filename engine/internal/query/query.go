// Package query asks a tree on the device about many boxes or rays at once, and
// counts and lists its voxels.
package query

import (
	"context"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// batch is how many queries go into one submission.
const batch = 1 << 16

// Pass holds the buffers of queries.
type Pass struct {
	queries, counts, offsets *vk.Buffer

	Voxels *vk.Buffer // the last list
	listed pass.Capacity
}

// answer runs a shader over the queries until none is open.
func answer[Q comparable](ctx context.Context, p *Pass, r *pass.Recorder, t *tree.Pass, shader spirv.Shader, queries []Q, isOpen func(Q) bool) error {
	for some := range slices.Chunk(queries, batch) {
		for slices.ContainsFunc(some, isOpen) {
			err := r.RunUntilComplete(ctx, func() {
				r.Upload(&p.queries, "queries", vk.Bytes(some))
				push := spirv.QueryArgs{Count: uint32(len(some))}
				r.DispatchThreads(shader, pass.Variant{}, vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{"Pool": t.Pool, "Queries": p.queries}}, len(some))
				r.Read(p.queries, 0, vk.Bytes(some))
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// Boxes reports which boxes in the world meet a set voxel.
func (p *Pass) Boxes(ctx context.Context, r *pass.Recorder, t *tree.Pass, grid volume.Grid, boxes []geom.Box) ([]bool, error) {
	queries := make([]spirv.BoxQuery, len(boxes))
	for i, box := range boxes {
		first, last, meets := grid.Span(box)
		if queries[i] = (spirv.BoxQuery{First: pass.Ints(first), Last: pass.Ints(last), Cursor: pass.Ints(first), Level: math.MaxInt32}); !meets {
			queries[i].State = spirv.Missed
		}
	}
	if err := answer(ctx, p, r, t, spirv.QueryBoxes, queries, func(q spirv.BoxQuery) bool { return q.State == spirv.Open }); err != nil {
		return nil, err
	}
	found := make([]bool, len(boxes))
	for i, q := range queries {
		found[i] = q.State == spirv.Found
	}
	return found, nil
}

// Rays returns the first hit of each ray in the world.
func (p *Pass) Rays(ctx context.Context, r *pass.Recorder, t *tree.Pass, grid volume.Grid, rays []volume.Ray) ([]volume.Hit, error) {
	queries, skipped := make([]spirv.RayQuery, len(rays)), make([]float64, len(rays))
	centre := grid.Local(grid.Bounds().Center())
	for i, ray := range rays {
		// Start near the grid, where float32 is precise enough.
		origin, direction, end := grid.Local(ray.Origin), ray.Direction.Normalize(), 1e30
		skipped[i] = max(centre.Sub(origin).Dot(direction)-centre.Len()-1, 0)
		if ray.MaxDistance != 0 {
			end = min(ray.MaxDistance/grid.VoxelSize-skipped[i], end)
		}
		origin = origin.Add(direction.Mul(skipped[i]))
		queries[i] = spirv.RayQuery{Origin: origin.Narrow(), Direction: direction.Narrow(), End: float32(end)}
		if !(origin.Len() < 1e9 && direction.Len() > 0.5 && end >= 0) {
			queries[i].State = spirv.Missed
		}
	}
	if err := answer(ctx, p, r, t, spirv.QueryRays, queries, func(q spirv.RayQuery) bool { return q.State == spirv.Open }); err != nil {
		return nil, err
	}
	hits := make([]volume.Hit, len(rays))
	for i, q := range queries {
		if q.State == spirv.Found {
			hits[i] = volume.Hit{Found: true, Voxel: ints(q.Voxel), Normal: ints(q.Normal), Distance: (skipped[i] + float64(q.T)) * grid.VoxelSize}
		}
	}
	return hits, nil
}

func ints(v [3]int32) [3]int { return [3]int{int(v[0]), int(v[1]), int(v[2])} }

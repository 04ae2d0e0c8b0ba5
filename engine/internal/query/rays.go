package query

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Distances in voxels.
const (
	endless        = 1e30 // the length of a ray that has no limit
	farthestOrigin = 1e9  // a ray that passes the grid farther off than this misses it
)

// Rays returns the first hit of each of rays on a set voxel of t. Rays and hits are in the scene's
// units, and grid says where t lies in the scene.
func (p *Pass) Rays(
	ctx context.Context, r *pass.Recorder, t *tree.Pass, grid volume.Grid, rays []volume.Ray,
) ([]volume.Hit, error) {
	queries := make([]spirv.RayQuery, len(rays))
	skipped := make([]float64, len(rays))
	centre := grid.Local(grid.Bounds().Center())
	for i, ray := range rays {
		queries[i], skipped[i] = newRayQuery(ray, grid, centre)
	}
	isOpen := func(q spirv.RayQuery) bool { return q.State == spirv.Open }
	if err := answer(ctx, p, r, t, spirv.QueryRays, queries, isOpen); err != nil {
		return nil, err
	}
	hits := make([]volume.Hit, len(rays))
	for i, q := range queries {
		if q.State != spirv.Found {
			continue
		}
		hits[i] = volume.Hit{
			Found:    true,
			Voxel:    ints(q.Voxel),
			Normal:   ints(q.Normal),
			Distance: (skipped[i] + float64(q.T)) * grid.VoxelSize,
		}
	}
	return hits, nil
}

// newRayQuery returns ray in voxels. Since float32 is only precise enough near the grid, the query
// starts just outside the grid's bounding sphere, whose centre is given in voxels. skipped is how
// far along the ray that is.
func newRayQuery(ray volume.Ray, grid volume.Grid, centre geom.Vec3) (q spirv.RayQuery, skipped float64) {
	origin := grid.Local(ray.Origin)
	direction := ray.Direction.Normalize()
	radius := centre.Len() // the grid's corner is at 0
	skipped = max(centre.Sub(origin).Dot(direction)-radius-1, 0)
	origin = origin.Add(direction.Mul(skipped))
	end := endless
	if ray.MaxDistance != 0 {
		end = min(ray.MaxDistance/grid.VoxelSize-skipped, endless)
	}

	q = spirv.RayQuery{Origin: origin.Narrow(), Direction: direction.Narrow(), End: float32(end)}
	hasDirection := direction.Len() > 0.5 // it is 1, unless the ray's is zero or not finite
	mayHit := hasDirection && origin.Len() < farthestOrigin && end >= 0
	if !mayHit {
		q.State = spirv.Missed
	}
	return q, skipped
}

func ints(v [3]int32) [3]int { return [3]int{int(v[0]), int(v[1]), int(v[2])} }

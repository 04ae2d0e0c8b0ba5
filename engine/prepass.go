package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const floodBytesABrick = 80

// prepass is what a tile needs to know about the rest of the scene.
type prepass struct {
	occluder *tree.Host     // what casts shadows
	surface  *volume.Volume // the same, if it is needed for verifying
	enclosed *volume.Volume // what a flood sets, less what a tile finds by itself
}

func (t *tiler) needsShadows() bool { return t.job.library.Lit() && len(t.job.lights) > 0 }

func (t *tiler) prepassBytes(root cube) float64 {
	switch bricks := root.own.Own.Bricks(); {
	case t.options.Fill == Flood:
		return floodBytesABrick * bricks
	case t.needsShadows():
		return 10 * bricks
	}
	return 0
}

func (t *tiler) occluderBytes(c cube) float64 {
	if c.isWholeJob || t.prepass == nil || t.prepass.occluder == nil {
		return 0
	}
	return float64(t.prepass.occluder.Cells() * tree.CellBytes)
}

// ensurePrepass comes before every tile. Smaller tiles cannot cure its failure.
func (t *tiler) ensurePrepass(ctx context.Context) error {
	if t.prepass != nil {
		return nil
	}
	found, err := t.runPrepass(ctx)
	if errors.Is(err, pass.ErrOverLimit) {
		return fmt.Errorf("a flood fill or lighting needs the whole scene's tree at once: %w", tooLarge(err))
	}
	if err != nil {
		return err
	}
	t.prepass = found
	return nil
}

// runPrepass voxelizes the whole surface without channels, if the tiles need it.
func (t *tiler) runPrepass(ctx context.Context) (*prepass, error) {
	found := &prepass{}
	if !t.needsShadows() && t.options.Fill != Flood {
		return found, nil
	}
	bare := t.job.surfaceOnly().withoutChannels()
	surface, err := collect(ctx, t.kit, bare)
	if err != nil {
		return nil, err
	}
	if t.options.Verify {
		found.surface = surface
	}
	if t.needsShadows() {
		found.occluder = tree.FromVolume(surface, false)
		if err := t.checkRoomBeside(found.occluder); err != nil {
			return nil, err
		}
	}
	if t.options.Fill != Flood {
		return found, nil
	}
	found.enclosed, err = t.flood(ctx, surface)
	if err != nil {
		return nil, err
	}
	if t.options.Surface == NoSurface {
		found.enclosed, err = t.floodAgain(ctx, *bare, found.enclosed)
	}
	return found, err
}

// floodAgain returns enclosed with what the walls of cavities have lost with the surface.
func (t *tiler) floodAgain(ctx context.Context, bare Job, enclosed *volume.Volume) (*volume.Volume, error) {
	bare.options.Fill = Flood
	bare.options.Surface = NoSurface
	bare.caps = t.job.caps
	bare.prepass = &prepass{enclosed: enclosed}
	inside, err := collect(ctx, t.kit, &bare)
	if err != nil {
		return nil, err
	}
	pockets, err := t.flood(ctx, inside)
	if err != nil {
		return nil, err
	}
	return join([]*volume.Volume{inside, pockets}, inside.Grid(), nil)
}

// surfaceOnly returns a job for all of j's surface, that reports nothing.
func (j *Job) surfaceOnly() *Job {
	bare := *j
	o := &bare.options
	o.Fill, o.Shard, o.Shards, o.Report, o.Progress, o.Cutoff = NoFill, 0, 0, nil, nil, max(o.Cutoff, 0)
	if bare.caps = (solid.Caps{}); o.Surface == NoSurface {
		o.Surface = Conservative
	}
	return &bare
}

// flood returns the voxels that some walls enclose.
func (t *tiler) flood(ctx context.Context, walls *volume.Volume) (*volume.Volume, error) {
	enclosed, err := t.floodOnDevice(ctx, walls)
	if err != nil {
		return nil, err
	}
	if t.options.Verify {
		return enclosed, verify.Flood(walls, enclosed)
	}
	return enclosed, nil
}

func (t *tiler) floodOnDevice(ctx context.Context, surface *volume.Volume) (*volume.Volume, error) {
	arena := pass.Arena{Limit: t.options.Memory}
	defer arena.Release()
	r, err := t.kit.NewRecorder(&arena)
	defer r.Release()
	if err != nil {
		return nil, err
	}
	var flooded tree.Pass
	var fill solid.Pass
	before := tree.FromVolume(surface, true)
	err = r.RunUntilComplete(ctx, func() {
		flooded.Upload(r, before)
		fill.Flood(r, &flooded, fill.Begin(r, &flooded))
		fill.Enclose(r, &flooded)
	})
	if err != nil {
		return nil, err
	}
	after, err := flooded.Read()
	if err != nil {
		return nil, err
	}
	if err := after.Subtract(before); err != nil {
		return nil, err
	}
	return after.Occupancy(surface.Grid(), pass.Whole(surface.Grid().Dims))
}

// coarseSurface returns the surface and its channels at the resolution from which
// the deep inside of a solid is painted.
func coarseSurface(ctx context.Context, kit *pass.Pipelines, job *Job) (*volume.Volume, error) {
	coarse := job.surfaceOnly()
	coarse.options.Grid, coarse.placed = job.Grid().Coarser(solid.CoarseFactor), nil
	coarse.options.Surface, coarse.options.Alpha, coarse.library = Conservative, AlphaKeep, job.library.WithoutCuts()
	shrink := geom.Scale(geom.Vec3{1, 1, 1}.Mul(1.0 / solid.CoarseFactor))
	for _, p := range job.placed {
		p.Transform, p.Reach = shrink.Mul(p.Transform), p.Reach.Transform(shrink)
		coarse.placed = append(coarse.placed, p)
	}
	return collect(ctx, kit, coarse)
}

package tiler

import (
	"context"
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// needsWholeTree tells the user why a prepass cannot be cut into tiles.
const needsWholeTree = "a flood fill, lighting or crisp colouring needs the whole scene's tree at once"

// prepass is what a tile needs to know about the rest of the scene.
type prepass struct {
	occluder *frame.Occluder // nil unless the scene casts rays
	enclosed *volume.Volume  // what a flood adds to the tiles' own voxels; nil without one
}

// subJob returns a job for all of prepared, whichever shard j is, that does not report
// progress or tune the cutoff.
func (j Job) subJob(prepared *prepare.Scene) Job {
	sub := Job{Scene: prepared, Settings: j.Settings, Verify: j.Verify}
	sub.Settings.TunesCutoff = false
	return sub
}

// ensurePrepass runs the prepass, unless it has succeeded before.
func (t *tiler) ensurePrepass(ctx context.Context) error {
	if t.prepass != nil {
		return nil
	}
	found, err := t.runPrepass(ctx)
	if errors.Is(err, pass.ErrOverLimit) {
		return fmt.Errorf("%s: %w", needsWholeTree, frame.AsTooLarge(err))
	}
	if err != nil {
		return err
	}
	t.prepass = found
	return nil
}

// runPrepass voxelizes the whole surface without channels, if the tiles need it.
func (t *tiler) runPrepass(ctx context.Context) (*prepass, error) {
	floods := t.Scene.Fill == prepare.Flood
	found := &prepass{}
	if !floods && !t.Scene.CastsRays() {
		return found, nil
	}
	surfaceJob := t.subJob(t.Scene.WithoutFill().WithoutChannels())
	if t.Settings.Surface == frame.NoSurface {
		surfaceJob.Settings.Surface = frame.Conservative
	}
	walls, err := collect(ctx, t.pipelines, surfaceJob)
	if err != nil {
		return nil, err
	}
	if t.Scene.CastsRays() {
		found.occluder = frame.NewOccluder(walls, t.Verify)
		if err := t.checkMemoryBeside(found.occluder); err != nil {
			return nil, err
		}
	}
	if floods {
		found.enclosed, err = t.findEnclosed(ctx, walls)
		if err != nil {
			return nil, err
		}
	}
	return found, nil
}

// findEnclosed returns what a flood fill adds to the tiles' own voxels.
func (t *tiler) findEnclosed(ctx context.Context, walls *volume.Volume) (*volume.Volume, error) {
	enclosed, err := t.flood(ctx, walls)
	if err != nil {
		return nil, err
	}
	if t.Settings.Surface != frame.NoSurface {
		return enclosed, nil
	}

	// Without the surface, the wall of a cavity loses the voxels whose centres are in the
	// cavity. So a second flood fills the pockets that they leave.
	inside, err := t.insideWithPockets(ctx, enclosed)
	if err != nil {
		return nil, err
	}
	pockets, err := t.flood(ctx, inside)
	if err != nil {
		return nil, err
	}
	return Parts{inside, pockets}.Join(t.Scene.Grid, nil)
}

// insideWithPockets returns enclosed, and the voxels of the surface whose centres are inside.
func (t *tiler) insideWithPockets(ctx context.Context, enclosed *volume.Volume) (*volume.Volume, error) {
	var found Parts
	sub := &tiler{
		Job:       t.subJob(t.Scene.WithoutChannels()),
		pipelines: t.pipelines,
		emit:      found.Add,
		prepass:   &prepass{enclosed: enclosed},
	}
	if err := sub.run(ctx); err != nil {
		return nil, err
	}
	return found.Join(t.Scene.Grid, nil)
}

// flood returns the voxels that walls enclose.
func (t *tiler) flood(ctx context.Context, walls *volume.Volume) (*volume.Volume, error) {
	enclosed, err := frame.Flood(ctx, t.pipelines, walls, t.Settings.Memory)
	if err != nil {
		return nil, err
	}
	if t.Verify {
		if err := verify.Flood(walls, enclosed); err != nil {
			return nil, err
		}
	}
	return enclosed, nil
}

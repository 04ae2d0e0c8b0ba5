// Package tiler voxelizes a prepared scene once, at any size, within a memory limit.
//
// It starts from one cube around the grid, and splits a cube into eight for as long as it
// is too much for the memory or for one submission. A cube that goes through a frame is a
// tile. Tiles change no byte of the result: what one cannot see by itself, shadows and
// floods, comes from a prepass over the whole scene.
package tiler

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Job is what to voxelize, and how.
type Job struct {
	Scene *prepare.Scene // all of whose instances rest

	// Settings are those of each frame. Their Memory must not be 0.
	Settings frame.Settings

	// If Shards is above 1, the job is only share number Shard of the grid, from 0.
	Shard, Shards int

	Verify   bool               // against the CPU reference
	Progress func(done float64) // is told the share that is done, unless it is nil
}

// Result describes a finished job.
type Result struct {
	frame.Stats // summed over the tiles
	Voxels      int64
	Unverified  []string // warnings
}

// tiler is the state of one run.
type tiler struct {
	Job
	pipelines *pass.Pipelines
	emit      func(*volume.Volume) error
	painter   solid.Painter

	shardSide int      // of the cubes that shards share out, or 0 without shards
	prepass   *prepass // nil until the first tile that is not the whole job
	assembly  *verify.Assembly

	// What the tiles of the part under way have found.
	surfaces, solids Parts

	result Result
	done   float64
}

// Run voxelizes job, and hands each part of the result to emit as it is done. No two parts
// meet the same cube of [volume.PartSize]. An error from emit ends the run.
func Run(ctx context.Context, pipelines *pass.Pipelines, job Job, emit func(*volume.Volume) error) (Result, error) {
	if job.Scene.IsPlainWhite() {
		emit = paintWhite(job.Scene.Layout(), emit)
		job.Scene = job.Scene.WithoutChannels()
	}
	t := &tiler{Job: job, pipelines: pipelines, emit: emit}
	if err := t.run(ctx); err != nil {
		return Result{}, frame.AsTooLarge(err)
	}
	return t.result, nil
}

// collect is [Run] for a result that is joined in memory.
func collect(ctx context.Context, pipelines *pass.Pipelines, job Job) (*volume.Volume, error) {
	var found Parts
	if _, err := Run(ctx, pipelines, job, found.Add); err != nil {
		return nil, err
	}
	return found.Join(job.Scene.Grid, job.Scene.Layout())
}

func (t *tiler) run(ctx context.Context) error {
	t.painter = NewPainter(ctx, t.pipelines, t.Job)
	root := rootOf(t.Scene)
	root.isWholeJob = t.prepass == nil // a job that is given a prepass takes it for all its tiles

	regionSide := max(root.side/regionsASide, volume.PartSize)
	if t.Shards > 1 {
		t.shardSide = regionSide
	}
	if t.Verify {
		t.assembly = verify.NewAssembly(t.Scene.Grid, regionSide)
	}
	if err := t.checkMemory(root); err != nil {
		return err
	}
	if err := t.visit(ctx, root); err != nil {
		return err
	}
	if t.Verify && t.prepass != nil { // otherwise one frame was all, and it is verified
		return t.verifyAssembly(ctx)
	}
	return nil
}

// visit voxelizes a cube, as one tile or as several, and emits what is finished by that.
func (t *tiler) visit(ctx context.Context, c cube) error {
	if c.side == t.shardSide && !t.ownsRegion(c.corner) {
		t.advance(c.share)
		return nil
	}
	isTile, err := t.tryAsTile(ctx, c)
	if err != nil {
		return err
	}
	if isTile {
		t.advance(c.share)
	} else if err := t.split(ctx, c); err != nil {
		return err
	}

	// Smaller tiles wait for the rest of their part. A larger cube that was split has
	// nothing left, as its children have emitted it.
	finishesParts := c.side == volume.PartSize || (isTile && c.side > volume.PartSize)
	if finishesParts {
		return t.emitParts(c)
	}
	return nil
}

// tryAsTile voxelizes a cube in one frame, unless it is too large for that. An attempt
// that fails leaves nothing behind.
func (t *tiler) tryAsTile(ctx context.Context, c cube) (done bool, err error) {
	if t.shardSide > 0 && c.side > t.shardSide {
		return false, nil
	}
	if !c.isWholeJob {
		// This stays outside the attempt: smaller tiles cannot cure its failure.
		if err := t.ensurePrepass(ctx); err != nil {
			return false, err
		}
	}
	canSplit := c.side > volume.BrickSize
	if canSplit && !t.isLikelyToFit(c) {
		return false, nil
	}
	err = t.voxelizeTile(ctx, c)
	if canSplit && t.wasTooLarge(c, err) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	return true, nil
}

func (t *tiler) split(ctx context.Context, c cube) error {
	children, err := c.children(ctx)
	if err != nil {
		return err
	}
	for i := range children {
		child := children[i]
		children[i] = cube{} // so that its triangles are freed once it is done
		if err := t.visit(ctx, child); err != nil {
			return err
		}
	}
	return nil
}

func (t *tiler) advance(share float64) {
	t.done += share
	if t.Progress != nil {
		t.Progress(min(t.done, 1))
	}
}

// regionsASide makes up to 512 regions for shards to share out.
const regionsASide = 8

// ownsRegion reports whether the region at a corner is this shard's. It deals them out by
// their places alone, so that all machines agree. Changing the deal would keep shards
// from merging.
func (t *tiler) ownsRegion(corner volume.Coord) bool {
	if t.shardSide == 0 {
		return true
	}
	x := corner[0] / t.shardSide
	y := corner[1] / t.shardSide
	z := corner[2] / t.shardSide
	// Odd steps, and the halves and quarters, keep a flat scene from going to few shards.
	return (x+9*y+73*z+y/2+z/4)%t.Shards == t.Shard
}

package engine

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Job is a scene that is ready to be voxelized: checked, on its grid, and with its
// textures decoded. Making one needs no device, so it can happen while the device
// opens or works. The scene must not change while the job is in use, and a job is for one
// goroutine at a time.
type Job struct {
	*input

	// At the job's time.
	prepared *prepare.Scene
	stats    prepare.Stats

	_ noCompare
}

// NewJob prepares sc, as options ask, for [Engine.Stream]. It returns an error that
// matches [ErrOptions] for bad options, and [ErrNoTriangles] if sc has no surface.
func NewJob(ctx context.Context, sc *scene.Scene, options Options) (*Job, error) {
	posed, err := poseOf(sc, options)
	if err != nil {
		return nil, err
	}
	if options.mayBatch() {
		posed.Instances, err = prepare.Batch(posed.Instances)
		if err != nil {
			return nil, err
		}
	}
	in, err := newInput(ctx, sc, posed, options)
	if err != nil {
		return nil, err
	}
	j := &Job{input: in, prepared: in.emptyScene()}
	if err := j.setPose(ctx, posed); err != nil {
		return nil, err
	}
	return j, j.stats.CheckSurface()
}

// mayBatch reports whether [prepare.Batch] would change nothing that o asks for. A fill and the ids of
// objects go by the instances, and so does leaving out what lies beyond the grid.
func (o Options) mayBatch() bool {
	_, _, hasObjects := o.Channels.Find(volume.Object)
	isStill := o.Animation == nil && o.FPS == 0
	return isStill && o.Fill == NoFill && !hasObjects && !o.hasBounds() && !o.hasGrid()
}

// setPose leaves the job in its old pose if it fails.
func (j *Job) setPose(ctx context.Context, posed scene.Pose) error {
	instances, err := j.meshes.Instances(posed)
	if err != nil {
		return err
	}
	lights := slices.Concat(posed.Lights, j.options.Lights)
	if err := j.prepared.CheckLights(lights); err != nil {
		return err
	}
	if err := j.prepared.Update(ctx, instances, lights); err != nil {
		return err
	}
	j.stats = prepare.StatsOf(instances)
	return nil
}

// Seek moves the job to time, in seconds, of [Options.Animation]. The grid stays the same.
// If it fails, the job stays at the time that it had.
func (j *Job) Seek(ctx context.Context, time float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	posed, err := j.source.Pose(j.options.Animation, time)
	if err != nil {
		return err
	}
	if j.options.Animation == nil { // nothing moves, and the job may have batched the meshes
		return nil
	}
	return j.setPose(ctx, posed)
}

// Grid returns the grid that the job's options ask for.
func (j *Job) Grid() volume.Grid { return j.options.Grid }

// Layout returns the job's channels, with all that the options left to defaults filled in.
func (j *Job) Layout() volume.Layout { return slices.Clone(j.options.Channels) }

// Frames returns how many frames the animation has at [Options.FPS], or 1 without a rate.
func (j *Job) Frames() int { return j.frames }

// Estimate returns about how many voxels the surface has in the job's shard, and how many
// bytes they take in memory. It errs on the high side.
func (j *Job) Estimate() (voxels, bytes int64) {
	const treeBytesAVoxel = 0.6
	dims := j.Grid().Dims
	inGrid := float64(dims[0]) * float64(dims[1]) * float64(dims[2])
	count := min(j.prepared.Resting.Workload.Voxels(), inGrid) / float64(max(j.options.Shards, 1))
	bytesAVoxel := treeBytesAVoxel + float64(j.options.Channels.RowBytes())
	return int64(count), int64(count * bytesAVoxel)
}

// outcome returns an outcome that has the job's input, and nothing made from it yet.
func (j *Job) outcome() outcome {
	return outcome{options: j.options, sceneWarnings: j.source.Warnings, prepared: j.prepared, triangles: j.stats}
}

// Fingerprint returns a text that is the same for jobs that are to give the same
// volume, whatever their shards, and differs for others. A texture's pixels count
// where a channel or an alpha cut reads them.
func (j *Job) Fingerprint() string {
	hash := sha256.New()
	o := j.options
	fmt.Fprintln(hash, o.Grid, o.Surface == Thin, o.Surface == NoSurface, o.Fill, o.Channels, o.Alpha == AlphaCut,
		j.prepared.Lights)
	if o.Method.slices() { // the other methods agree to the bit
		fmt.Fprintln(hash, o.Method)
	}
	if j.prepared.Library.Crisp {
		fmt.Fprintln(hash, CrispColors)
	}
	j.prepared.HashInstances(hash)
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

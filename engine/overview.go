package engine

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const floodBytesABrick = 80

// overview is what a tile needs to know about the rest of the scene.
type overview struct {
	surveyed bool
	occluder *tree.Copy     // what casts shadows
	enclosed *volume.Volume // what a flood sets, less what a tile finds by itself
}

func (t *tiler) needsShadows() bool { return t.job.library.Lit() && len(t.job.lights) > 0 }

func (t *tiler) overviewBytes(root cube) float64 {
	switch bricks := root.own.Own.Bricks(); {
	case t.options.Fill == Flood:
		return floodBytesABrick * bricks
	case t.needsShadows():
		return 10 * bricks
	}
	return 0
}

func (t *tiler) occluderBytes(c cube) float64 {
	if t.occluder == nil || c.isWholeJob {
		return 0
	}
	return float64(t.occluder.Cells() * tree.CellBytes)
}

// survey voxelizes the whole surface first, without channels, if the tiles need it.
func (t *tiler) survey(ctx context.Context) error {
	if t.surveyed || !t.needsShadows() && t.options.Fill != Flood {
		return nil
	}
	t.surveyed = true
	bare := t.job.surfaceOnly().withoutChannels()
	surface, err := collect(ctx, t.kit, bare)
	if err == nil && t.needsShadows() {
		t.occluder = tree.Lay(surface, false)
	}
	if err == nil && t.options.Fill == Flood {
		t.enclosed, err = t.flood(ctx, surface)
	}
	if err == nil && t.options.Fill == Flood && t.options.Surface == NoSurface {
		err = t.floodAgain(ctx, bare)
	}
	return err
}

// floodAgain adds what the walls of cavities have lost with the surface.
func (t *tiler) floodAgain(ctx context.Context, bare *Job) error {
	bare.options.Fill, bare.options.Surface, bare.caps, bare.overview = Flood, NoSurface, t.job.caps, overview{surveyed: true, enclosed: t.enclosed}
	inside, err := collect(ctx, t.kit, bare)
	var pockets *volume.Volume
	if err == nil {
		pockets, err = t.flood(ctx, inside)
	}
	if err == nil {
		t.enclosed, err = join([]*volume.Volume{inside, pockets}, inside.Grid(), nil)
	}
	return err
}

// surfaceOnly returns a job for all of j's surface, that reports nothing.
func (j *Job) surfaceOnly() *Job {
	bare := *j
	o := &bare.options
	o.Fill, o.Shard, o.Shards, o.Verify, o.Report, o.Progress, o.Cutoff = NoFill, 0, 0, false, nil, nil, max(o.Cutoff, 0)
	if bare.caps = (solid.Caps{}); o.Surface == NoSurface {
		o.Surface = Conservative
	}
	return &bare
}

func (t *tiler) flood(ctx context.Context, surface *volume.Volume) (*volume.Volume, error) {
	arena := pass.Arena{Limit: t.options.Memory}
	defer arena.Release()
	r, err := t.kit.NewRecorder(&arena)
	defer r.Release()
	if err != nil {
		return nil, err
	}
	var flooded tree.Pass
	var fill solid.Pass
	before := tree.Lay(surface, true)
	err = r.Complete(ctx, func() {
		flooded.Load(r, before)
		fill.Flood(r, &flooded, fill.Begin(r, &flooded))
		fill.Enclose(r, &flooded)
	})
	var after *tree.Copy
	if err == nil {
		after, err = flooded.Read()
	}
	if err != nil {
		return nil, tooLarge(err)
	}
	if err := after.Subtract(before); err != nil {
		return nil, err
	}
	return after.Occupancy(surface.Grid(), pass.Whole(surface.Grid().Dims))
}

// coarseSurface returns the surface and its channels at the resolution from which
// the deep inside of a solid is painted.
func coarseSurface(ctx context.Context, kit *pass.Kit, job *Job) (*volume.Volume, error) {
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

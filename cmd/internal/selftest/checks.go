package selftest

import (
	"context"
	"fmt"
	"time"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// The resolutions. The reference takes far longer for a voxel that has channels.
const (
	fine   = 512
	medium = 256
	coarse = 96
)

// Checks returns all checks, the simplest first.
func Checks() []Check {
	type options = engine.Options
	rasterizes := vk.Features{FragmentStores: true}
	slices := vk.Features{GeometryShaders: true}
	colours := layoutOf(volume.Albedo, volume.Normal)
	everyChannel := layoutOf(append(engine.ChannelNames(), ownChannel)...)
	slicedInColour := options{Resolution: coarse, Method: engine.SliceGeometry, Channels: colours}
	litAndCut := options{Resolution: coarse, Channels: everyChannel, Alpha: engine.AlphaCut, Lights: lights}
	crisp := options{Resolution: coarse, Channels: layoutOf(volume.Albedo), Colors: engine.CrispColors}

	// The cutoff is a GPU's, so that both paths of the hybrid method have work on any device.
	const cutoff = 64
	return []Check{
		{Name: "method compute", run: whole(yard, options{Resolution: fine, Method: engine.Compute})},
		{Name: "method raster", needs: rasterizes, run: whole(yard, options{Resolution: fine, Method: engine.Raster})},
		{Name: "method hybrid", run: whole(yard, options{Resolution: fine, Cutoff: cutoff})},
		{Name: "method slice-geometry", needs: slices, run: whole(yard, slicedInColour)},
		{Name: "method slice-clip", needs: slices, run: whole(yard, options{Resolution: coarse, Method: engine.SliceClip})},
		{Name: "thin surface", run: whole(yard, options{Resolution: fine, Surface: engine.Thin, Cutoff: cutoff})},
		{Name: "branching 2", run: whole(yard, options{Resolution: medium, Branching: 2})},
		{Name: "branching 8", run: whole(yard, options{Resolution: medium, Branching: 8})},
		{Name: "fill robust", run: whole(yard, options{Resolution: medium, Fill: engine.Robust})},
		{Name: "fill parity", run: whole(closedBodies, options{Resolution: medium, Fill: engine.Parity, Surface: engine.NoSurface})},
		{Name: "fill flood", run: whole(yard, options{Resolution: medium, Fill: engine.Flood})},
		{Name: "every channel, alpha cut", run: whole(yard, litAndCut)},
		{Name: "crisp colours", run: whole(yard, crisp)},
		{Name: "tiles", run: checkTiles},
		{Name: "world that changes", run: checkWorld},
		{Name: "queries", run: checkQueries},
		{Name: "levels of detail", run: checkLevels},
		{Name: "picture of voxels", run: checkVoxelPicture},
		{Name: "picture of triangles", run: checkTrianglePicture},
		{Name: "slicemap", needs: rasterizes, run: checkSlicemap},
	}
}

func layoutOf(names ...string) (layout volume.Layout) {
	for _, name := range names {
		layout = append(layout, volume.Channel{Name: name})
	}
	return layout
}

// whole returns a check that voxelizes a scene in one frame, and compares it with the reference.
func whole(makeScene func() scene.Pose, options engine.Options) func(context.Context, *engine.Engine) (Figures, error) {
	return func(ctx context.Context, eng *engine.Engine) (Figures, error) {
		const timedFrames = 3
		world, err := newWorld(ctx, eng, makeScene(), options)
		if err != nil {
			return Figures{}, err
		}
		defer world.Close()
		if err := world.Wait(ctx); err != nil { // the first frame compiles the pipelines
			return Figures{}, err
		}
		times := make([]time.Duration, timedFrames)
		for i := range times {
			world.Rebuild()
			times[i], err = timeFrame(ctx, world)
			if err != nil {
				return Figures{}, err
			}
		}
		voxels, err := verify(ctx, world)
		if err != nil {
			return Figures{}, err
		}
		return Figures{Voxels: voxels.Count(), Frame: median(times)}, nil
	}
}

// newWorld returns a world that holds posed, for [verify]. The caller must close it.
func newWorld(ctx context.Context, eng *engine.Engine, posed scene.Pose, options engine.Options) (*engine.World, error) {
	options.Verify = true
	options.Bounds = bounds
	world, err := eng.NewWorld(ctx, sceneOf(posed), options)
	if err != nil {
		return nil, err
	}
	if err := world.SetPose(posed); err != nil {
		world.Close()
		return nil, err
	}
	return world, nil
}

// verify compares the last step of world with the reference, and returns its voxels.
func verify(ctx context.Context, world *engine.World) (*volume.Volume, error) {
	voxels, err := world.Volume(ctx)
	if err != nil {
		return nil, err
	}
	report, err := world.Report(ctx)
	if err != nil {
		return nil, err
	}
	if report.Voxels != voxels.Count() {
		return nil, fmt.Errorf("the device counts %d voxels, and its tree has %d", report.Voxels, voxels.Count())
	}
	return voxels, noWarnings(report)
}

// checkTiles voxelizes a solid in less memory than it needs at once.
func checkTiles(ctx context.Context, eng *engine.Engine) (Figures, error) {
	var report engine.Report
	options := engine.Options{Resolution: medium, Fill: engine.Robust, Memory: 4 << 20, Verify: true, Report: &report}
	if _, err := eng.Voxelize(ctx, sceneOf(yard()), options); err != nil {
		return Figures{}, err
	}
	if report.Tiles < 2 {
		return Figures{}, fmt.Errorf("the grid was cut into %d tiles, and more were to be tried", report.Tiles)
	}
	return Figures{Voxels: report.Voxels}, noWarnings(report)
}

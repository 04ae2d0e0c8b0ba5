package engine

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/tiler"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Volume copies the tree of the last step to the host. With [Options.Verify] it
// also compares it with the reference, unless [Options.Interleave] has left a change half done.
func (w *World) Volume(ctx context.Context) (*volume.Volume, error) {
	return ask(w, func() (*volume.Volume, error) {
		found, err := w.world.Read(ctx)
		if err != nil {
			return nil, err
		}
		if w.options.Verify {
			w.unverified, err = w.world.Verify(ctx, found)
			if err != nil {
				return nil, err
			}
		}
		// The inside of a fill gets its channels just as it does in a job.
		prepared := w.world.Scene()
		if found.Solid != nil && found.Surface != nil {
			prepared = w.world.WholeScene()
		}
		job, err := w.options.tilerJob(prepared, w.engine)
		if err != nil {
			return nil, err
		}
		return w.world.Merge(found, tiler.NewPainter(ctx, w.engine.pipelines, job))
	})
}

// Level copies one level of the surface's tree to the host, as a coarser volume. Even level 0
// is coarser than [World.Volume]: its voxels are the bricks, which are 4 voxels wide. Above
// that they are the nodes.
//
// If there are channels, it needs [Options.Levels]. With a fill, it needs channels.
func (w *World) Level(ctx context.Context, level int) (*volume.Volume, error) {
	return ask(w, func() (*volume.Volume, error) {
		if err := w.world.Wait(ctx); err != nil {
			return nil, err
		}
		options := w.options
		surface := w.world.Frame().SurfaceTree()
		if surface.Pool == nil || (len(options.Channels) > 0 && !options.Levels) {
			return nil, invalid("the world was not made with levels of detail")
		}
		if level < 0 || level >= surface.Depth() {
			return nil, invalid("the level is %d: use 0 to %d", level, surface.Depth()-1)
		}
		return w.world.ReadLevel(ctx, level)
	})
}

// Report describes the last step. It counts the voxels on the device.
func (w *World) Report(ctx context.Context) (Report, error) {
	return ask(w, func() (Report, error) {
		stats, voxels, err := w.world.Stats(ctx)
		if err != nil {
			return Report{}, err
		}
		made := outcome{
			Stats:         stats,
			voxels:        voxels,
			submissions:   w.world.Submissions(),
			spilledBytes:  w.engine.device.Traffic().SpilledBytes - w.atStart.SpilledBytes,
			options:       w.options,
			sceneWarnings: w.sceneWarnings,
			prepared:      w.world.Scene(),
			triangles:     w.world.SceneStats(),
		}
		if w.options.Fill == Parity { // for its open edges
			made.prepared = w.world.WholeScene()
		}
		if w.unverified != "" {
			made.unverified = []string{w.unverified}
		}
		return made.report(), nil
	})
}

// HasPoints reports which of points lie in a set voxel of the last step. It is
// [volume.Volume.HasPoint] for many points, on the device.
func (w *World) HasPoints(ctx context.Context, points []geom.Vec3) ([]bool, error) {
	boxes := make([]geom.Box, len(points))
	for i, p := range points {
		boxes[i] = geom.Box{Min: p, Max: p}
	}
	return w.HasBoxes(ctx, boxes)
}

// HasBoxes reports which of boxes meet a set voxel of the last step. It is
// [volume.Volume.HasBox] for many boxes, on the device.
func (w *World) HasBoxes(ctx context.Context, boxes []geom.Box) ([]bool, error) {
	return ask(w, func() ([]bool, error) { return w.world.HasBoxes(ctx, boxes) })
}

// Cast returns where each of rays first meets a set voxel of the last step. It is
// [volume.Volume.Cast] for many rays, on the device and so in float32.
func (w *World) Cast(ctx context.Context, rays []volume.Ray) ([]volume.Hit, error) {
	return ask(w, func() ([]volume.Hit, error) { return w.world.Cast(ctx, rays) })
}

// Route says how the threads that list voxels find their places in the list.
type Route string

const (
	// PrefixSum counts the voxels of every brick first, and sums the counts. It is the default.
	PrefixSum Route = "prefix-sum"

	// Append takes the places from an atomic counter.
	Append Route = "append"
)

// VoxelList has each set voxel once, in no order, as two 32-bit words: x | y<<16, and z.
type VoxelList struct {
	Buffer *vk.Buffer // the world's own, and valid until it makes another list
	Count  int        // of the voxels in Buffer
}

// ListVoxels makes a list of the set voxels of the last step, on the device. route changes
// only its order and its speed.
func (w *World) ListVoxels(ctx context.Context, route Route) (VoxelList, error) {
	if err := oneOf("route", route, Append, PrefixSum); err != nil {
		return VoxelList{}, err
	}
	return ask(w, func() (VoxelList, error) {
		buffer, count, err := w.world.ListVoxels(ctx, route != Append)
		return VoxelList{Buffer: buffer, Count: count}, err
	})
}

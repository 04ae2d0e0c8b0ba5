package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/dynamic"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// World is a set of instances, and a tree on the device that follows them. Change
// the instances, call [World.Step] once a frame, and read the tree in your own
// shaders or through the world's queries.
//
// A step voxelizes only the regions that its changes touch, with their fills, channels and
// shadows, and [World.Changed] says which those were. With [Flood], any change to instances
// costs a full rebuild. docs/embedding.md lists what each kind of change costs.
//
// A World is for one goroutine at a time; different worlds may run at once. A
// cancellation, a bad argument or a picture that fails leaves it usable. An error from the
// device ends it, and so do [ErrMismatch] and a buffer that cannot fit ([ErrTooLarge]):
// every later call but Close returns that error.
type World struct {
	engine *Engine
	world  *dynamic.World
	closed bool

	options       Options // with the grid of the start, and the complete layout
	sceneWarnings []string
	atStart       vk.Traffic // of the device, when the world was made
	unverified    string     // the warning of the last verification, or ""

	_ noCompare
}

// NewWorld returns a world that holds sc, as [World.SetPose] would put it there at
// options.Time. sc may be nil if options give a grid or bounds. A world is never cut into
// tiles, so it must fit the device; its first step finds out. Close the world.
func (e *Engine) NewWorld(ctx context.Context, sc *scene.Scene, options Options) (*World, error) {
	posed, err := poseOf(sc, options)
	if err != nil {
		return nil, err
	}
	in, err := newInput(ctx, sc, posed, options)
	if err != nil {
		return nil, err
	}
	settings, err := options.worldSettings(e.info)
	if err != nil {
		return nil, err
	}
	w := &World{engine: e, options: in.options, sceneWarnings: in.source.Warnings, atStart: e.device.Traffic()}
	err = e.whileOpen(func() (err error) {
		w.world, err = dynamic.New(e.pipelines, settings, in.emptyScene(), in.meshes, options.Lights)
		if err != nil {
			return err
		}
		e.children.Store(w, true)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if err := w.SetPose(posed); err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

// FitWorld is [Engine.NewWorld] for a scene that may be too large for the device. It builds
// the first frame, and for as long as that fails with [ErrTooLarge] or [vk.ErrOutOfMemory],
// it halves the resolution, until a side has at most 16 voxels. It fills options.Report,
// unless that is nil.
//
// asked is the grid that options ask for. If it differs from [World.Grid], tell the user
// that the voxels are coarser.
func (e *Engine) FitWorld(ctx context.Context, sc *scene.Scene, options Options) (w *World, asked volume.Grid, err error) {
	for {
		w, err = e.NewWorld(ctx, sc, options)
		if err != nil {
			return nil, volume.Grid{}, err
		}
		grid := w.Grid()
		asked = cmp.Or(asked, grid)
		err = w.buildFirstFrame(ctx)
		if err == nil {
			return w, asked, nil
		}
		w.Close()
		if !isShortOfMemory(err) || slices.Max(grid.Dims[:]) <= coarsestSide {
			return nil, volume.Grid{}, err
		}
		options = options.onGrid(grid.Coarser(2))
	}
}

// buildFirstFrame keeps within what the device has left just now, unless the options give a
// limit. It also counts the voxels, which takes memory too.
func (w *World) buildFirstFrame(ctx context.Context) error {
	var restoreLimit func()
	err := w.use(func() error {
		restoreLimit = w.world.Frame().LimitMemory(cmp.Or(w.options.Memory, w.engine.memoryNow()))
		return nil
	})
	if err != nil {
		return err
	}
	defer restoreLimit()
	report, err := w.Report(ctx)
	if err != nil {
		return err
	}
	if w.options.Report != nil {
		*w.options.Report = report
	}
	return nil
}

// Close waits for the device, and frees the world. A second call does nothing.
func (w *World) Close() { w.engine.closeChild(w) }

func (w *World) release() {
	w.world.Release()
	w.closed = true
}

// use runs work unless the world is closed, or an error has ended it.
func (w *World) use(work func() error) error {
	return w.engine.whileOpen(func() error {
		if w.closed {
			return ErrClosed
		}
		if err := w.world.Err(); err != nil {
			return err
		}
		return work()
	})
}

// ask is [World.use] for work that has an answer. After an error the answer is zero.
func ask[T any](w *World, work func() (T, error)) (T, error) {
	var answer T
	err := w.use(func() error {
		found, err := work()
		if err != nil {
			return err
		}
		answer = found
		return nil
	})
	return answer, err
}

// Step submits the work that brings the tree up to date. It does not wait for that, but it
// waits for the oldest frame if [Options.FramesInFlight] are running. If nothing has
// changed, it submits nothing.
//
// A frame that had too little room says so in the tree's header, until a later step,
// [World.Wait] or a query has done it again.
func (w *World) Step(ctx context.Context) error {
	return w.use(func() error { return w.world.Step(ctx) })
}

// Record is [World.Step] into commandBuffer, a VkCommandBuffer that the caller is
// recording, outside a render pass. The caller's later commands in it see the finished tree.
//
// Before each call, the device must have finished the commands of the call that came
// [Options.FramesInFlight] calls earlier. Before any call that waits, such as a query, it
// must have finished all of them.
//
// A frame that had too little room cannot be done again in time. It says so in the tree's
// header, and a later frame is whole.
//
// Step splits a long frame into submissions that are too short for a driver's watchdog.
// Record cannot, so use Step for the first frame of a large world, and for its rebuilds.
func (w *World) Record(ctx context.Context, commandBuffer uintptr) error {
	if commandBuffer == 0 {
		return invalid("the command buffer is null")
	}
	return w.use(func() error { return w.world.Record(ctx, commandBuffer) })
}

// Wait returns when all frames that were stepped are done, and the last is whole: one that
// had too little room is done again. The queries wait by themselves.
func (w *World) Wait(ctx context.Context) error {
	return w.use(func() error { return w.world.Wait(ctx) })
}

// Compact steps, and frees the memory that the world needed at some time and needs no
// more. Every instance is then at rest, and the pool of nodes is as small as the tree.
// Materials are numbered afresh.
func (w *World) Compact(ctx context.Context) error {
	return w.use(func() error { return w.world.Compact(ctx) })
}

// Passes returns the device's times for the last frame that is known to be done.
func (w *World) Passes() []PassTime { return passTimes(w.world.Timings()) }

// Buffers are a world's results on the device. docs/embedding.md gives their layout.
type Buffers struct {
	// Tree says which voxels are set.
	Tree *vk.Buffer

	// Surface is the tree whose voxels have channels. It is Tree itself, unless that is filled.
	Surface *vk.Buffer

	// Links has the first row of each brick of Surface, at the brick's address, and Values
	// has the rows. Both are nil without channels.
	Links, Values *vk.Buffer

	// Levels has a row and a count of voxels at the address of each node and brick. It is
	// nil without [Options.Levels].
	Levels *vk.Buffer

	// RowWords is the length of a row in 32-bit words. A row starts with the channels of
	// [World.Layout], and may have more words after them.
	RowWords int
}

// Buffers returns the buffers of the last step. The next step or wait may replace them.
func (w *World) Buffers() Buffers {
	f := w.world.Frame()
	return Buffers{
		Tree:     f.Tree().Pool,
		Surface:  f.SurfaceTree().Pool,
		Links:    f.Channels().Links,
		Values:   f.Channels().Values,
		Levels:   f.Channels().Levels,
		RowWords: w.world.Scene().Library.Stored.RowBytes() / 4,
	}
}

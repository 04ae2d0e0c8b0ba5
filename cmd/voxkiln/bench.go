package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// benchmark is the runs that the flags ask for: every combination of the lists.
type benchmark struct {
	flags       cli.JobFlags
	resolutions []int
	methods     []engine.Method
	cutoffs     []float64
	frames      int
	animate     bool
	edit        bool

	scene     *scene.Scene
	animation *scene.Animation // nil if the scene stays at rest
}

const (
	// warmUpFrames are not timed. In them the buffers find their sizes, and the instances
	// that move leave the group of those at rest.
	warmUpFrames = 3

	// benchFPS is the rate of --animate without --fps.
	benchFPS = 30
)

func newBench() *cobra.Command {
	b := benchmark{frames: 15}
	c := &cobra.Command{
		Use:   "bench MODEL...",
		Short: "Time frames from triangles on the device to a finished tree",
		Example: `  voxkiln bench bunny.ply -r 128,256,512 --method hybrid,raster,compute
  voxkiln bench sponza.glb -r 512 --cutoff sweep
  voxkiln bench dragon.ply -r 1024 --verify --json
  voxkiln bench hall.glb walker.glb -r 512 --animate
  voxkiln bench town.glb --voxel-size 1 --edit`,
		Args: needsModels,
		RunE: b.runCommand,
	}
	cli.Flag(c, "resolution,r", "N,...",
		fmt.Sprintf("voxels on the longest side (default %d)", engine.DefaultResolution),
		cli.Into(&b.resolutions, cli.List(cli.AnyCount, cli.Resolution)))
	cli.Flag(c, "method", "WORD,...", "how the device finds the voxels: "+cli.Alternatives(cli.Methods),
		cli.Into(&b.methods, cli.List(cli.AnyCount, cli.OneOf(cli.Methods...))))
	cli.Complete(c, "method", cli.Methods...)
	cli.Flag(c, "cutoff", "AREA,...",
		"projected areas above which hybrid rasterizes a triangle; auto searches, sweep tries a range",
		cli.Into(&b.cutoffs, parseCutoffs))
	cli.Flag(c, "frames", "N", "frames to time in each run, after a warm-up (default 15)",
		cli.Into(&b.frames, cli.Whole(1, 1_000_000)))
	c.Flags().BoolVar(&b.animate, "animate", false, "let time advance, at --fps or 30, and time the incremental update")
	c.Flags().BoolVar(&b.edit, "edit", false, "also time frames that move or remove a prop, or scroll the grid")
	b.flags.AddFixedFlags(c)
	return c
}

func parseCutoffs(text string) ([]float64, error) {
	if text == "sweep" {
		text = "0,1,4,16,64,256,1024,4096,16384,65536,1e9"
	}
	return cli.List(cli.AnyCount, cli.Cutoff)(text)
}

// orDefault returns list or, if that is empty, one zero value, which asks for the default.
func orDefault[T comparable](list []T) []T {
	if len(list) == 0 {
		return make([]T, 1)
	}
	return list
}

// runs returns the options of each run.
func (b *benchmark) runs() []engine.Options {
	var runs []engine.Options
	for _, resolution := range orDefault(b.resolutions) {
		for _, method := range orDefault(b.methods) {
			method = cmp.Or(method, engine.Hybrid)
			cutoffs := orDefault(b.cutoffs)
			if method != engine.Hybrid {
				cutoffs = cutoffs[:1] // only hybrid uses a cutoff
			}
			for _, cutoff := range cutoffs {
				options := b.flags.Options
				options.Resolution = resolution
				options.Method = method
				options.Cutoff = cutoff
				runs = append(runs, options)
			}
		}
	}
	return runs
}

func (b *benchmark) runCommand(c *cobra.Command, models []string) error {
	if b.edit && (b.animate || b.flags.Options.FPS > 0) {
		return cli.Usage(errors.New("--edit changes one pose, so it cannot play an animation: " +
			"leave out --animate and --fps, or choose the pose with --time"))
	}
	if b.animate {
		b.flags.Options.FPS = cmp.Or(b.flags.Options.FPS, benchFPS)
	}
	runs := b.runs()
	b.flags.Options = runs[0] // for WithEngine to check, and to compile pipelines for

	var result benchResult
	load := func() error { return b.load(models) }
	err := b.flags.WithEngine(c.Context(), load, func(eng *engine.Engine) error {
		for _, options := range runs {
			options.Animation = b.animation
			run, err := b.measure(c.Context(), eng, options)
			if err != nil {
				return cli.WithModelNames(models, err)
			}
			result.Runs = append(result.Runs, run)
		}
		return nil
	})
	if err != nil {
		return err
	}
	result.benchRun = result.Runs[0]
	cli.Warn(c.ErrOrStderr(), result.Warnings...)
	return show(c, result)
}

// load reads models into b.scene, and finds b.animation.
func (b *benchmark) load(models []string) error {
	sc, err := b.flags.LoadModels(models)
	if err != nil {
		return err
	}
	options, err := b.flags.OptionsFor(sc)
	if err != nil {
		return err
	}
	if b.animate && options.Animation == nil {
		return cli.WithModelNames(models, errors.New("there is no animation for --animate to play"))
	}
	b.scene = sc
	b.animation = options.Animation
	return nil
}

// timedFrame is the wall time from the start of a frame to its fence, and its passes.
type timedFrame struct {
	wall   time.Duration
	passes []engine.PassTime
}

// measure does one run.
func (b *benchmark) measure(ctx context.Context, eng *engine.Engine, options engine.Options) (benchRun, error) {
	world, err := eng.NewWorld(ctx, b.scene, options)
	if err != nil {
		return benchRun{}, err
	}
	defer world.Close()
	if b.edit {
		return b.measureEdits(ctx, eng, world, options)
	}
	frames := make([]timedFrame, warmUpFrames+b.frames)
	for i := range frames {
		frames[i], err = timeFrame(ctx, world, func() error { return b.advance(world, i) })
		if err != nil {
			return benchRun{}, err
		}
	}
	if options.Verify {
		// Reading the voxels back is what compares them with the reference.
		if _, err := world.Volume(ctx); err != nil {
			return benchRun{}, err
		}
	}
	return describeRun(ctx, eng, world, options, frames[warmUpFrames:])
}

// describeRun returns the counts of the last frame of world, and the times of frames.
func describeRun(
	ctx context.Context, eng *engine.Engine, world *engine.World, options engine.Options, frames []timedFrame,
) (benchRun, error) {
	report, err := world.Report(ctx)
	if err != nil {
		return benchRun{}, err
	}
	counts := summarize(eng, options, world.Layout(), report)
	return newBenchRun(counts, options.Method, report, frames), nil
}

// timeFrame times change, which makes the host's calls, and the step that follows it.
func timeFrame(ctx context.Context, world *engine.World, change func() error) (timedFrame, error) {
	start := time.Now()
	if err := change(); err != nil {
		return timedFrame{}, err
	}
	if err := world.Step(ctx); err != nil {
		return timedFrame{}, err
	}
	if err := world.Wait(ctx); err != nil {
		return timedFrame{}, err
	}
	return timedFrame{wall: time.Since(start), passes: world.Passes()}, nil
}

// advance gives world the work of frame: the next pose of the looping animation, or else
// the whole scene again.
func (b *benchmark) advance(world *engine.World, frame int) error {
	if !b.animate {
		world.Rebuild()
		return nil
	}
	fps := b.flags.Options.FPS
	framesInLoop := int(b.animation.Duration()*fps) + 1
	pose, err := b.scene.Pose(b.animation, float64(frame%framesInLoop)/fps)
	if err != nil {
		return err
	}
	return world.SetPose(pose)
}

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
	job         cli.Job
	resolutions []int
	methods     []engine.Method
	cutoffs     []float64
	frames      int
	animate     bool
}

func newBench() *cobra.Command {
	b := benchmark{frames: 15}
	c := &cobra.Command{
		Use:   "bench MODEL...",
		Short: "Time frames from triangles on the device to a finished tree",
		Example: `  voxkiln bench bunny.ply -r 128,256,512 --method hybrid,raster,compute
  voxkiln bench sponza.glb -r 512 --cutoff sweep
  voxkiln bench dragon.ply -r 1024 --verify --json
  voxkiln bench hall.glb walker.glb -r 512 --animate`,
		Args: needsModels,
		RunE: b.run,
	}
	cli.Flag(c, "resolution,r", "N,...", fmt.Sprintf("voxels on the longest side (default %d)", engine.DefaultResolution), cli.Into(&b.resolutions, cli.List(0, cli.Resolution)))
	cli.Flag(c, "method", "WORD,...", "how the device finds the voxels: "+cli.Alternatives(cli.Methods), cli.Into(&b.methods, cli.List(0, cli.OneOf(cli.Methods...))))
	cli.Complete(c, "method", cli.Methods...)
	cli.Flag(c, "cutoff", "AREA,...", "projected areas above which hybrid rasterizes a triangle; auto searches, sweep tries a range", cli.Into(&b.cutoffs, cutoffs))
	cli.Flag(c, "frames", "N", "frames to time in each run, after a warm-up (default 15)", cli.Into(&b.frames, cli.Whole(1, 1_000_000)))
	c.Flags().BoolVar(&b.animate, "animate", false, "let time advance, at --fps or 30, and time the incremental update")
	b.job.AddFixedFlags(c)
	return c
}

func cutoffs(text string) ([]float64, error) {
	if text == "sweep" {
		text = "0,1,4,16,64,256,1024,4096,16384,65536,1e9"
	}
	return cli.List(0, cli.Cutoff)(text)
}

// orDefault returns a list that is never empty.
func orDefault[T comparable](list []T) []T {
	if len(list) == 0 {
		return make([]T, 1)
	}
	return list
}

func (b *benchmark) runs() []engine.Options {
	var runs []engine.Options
	options := b.job.Options
	for _, options.Resolution = range orDefault(b.resolutions) {
		for _, options.Method = range orDefault(b.methods) {
			options.Method = cmp.Or(options.Method, engine.Hybrid)
			for _, options.Cutoff = range orDefault(b.cutoffs) {
				if runs = append(runs, options); options.Method != engine.Hybrid {
					break
				}
			}
		}
	}
	return runs
}

func (b *benchmark) run(c *cobra.Command, models []string) error {
	if b.animate {
		b.job.Options.FPS = cmp.Or(b.job.Options.FPS, 30)
	}
	runs := b.runs()
	b.job.Options = runs[0]
	var sc *scene.Scene
	var result benchResult
	var animated engine.Options
	load := func() (err error) {
		if sc, err = b.job.LoadModels(models); err == nil {
			animated, err = b.job.OptionsFor(sc)
		}
		if err == nil && b.animate && animated.Animation == nil {
			err = cli.Blame(models, errors.New("there is no animation for --animate to play"))
		}
		return err
	}
	err := b.job.WithEngine(c.Context(), load, func(eng *engine.Engine) error {
		for _, options := range runs {
			options.Animation = animated.Animation
			run, err := b.measure(c.Context(), eng, sc, options)
			if err != nil {
				return cli.Blame(models, err)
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

// timedFrame is the wall time from the start of a frame to its fence, and its passes.
type timedFrame struct {
	wall   time.Duration
	passes []engine.PassTime
}

// warmUpFrames let the buffers find their sizes, and what moves leave what rests.
const warmUpFrames = 3

func (b *benchmark) measure(ctx context.Context, eng *engine.Engine, sc *scene.Scene, options engine.Options) (benchRun, error) {
	world, err := eng.NewWorld(ctx, sc, options)
	if err != nil {
		return benchRun{}, err
	}
	defer world.Close()
	frames := make([]timedFrame, warmUpFrames+b.frames)
	for i := range frames {
		start := time.Now()
		if err := b.advance(world, sc, options, i); err != nil {
			return benchRun{}, err
		}
		if err := cmp.Or(world.Step(ctx), world.Wait(ctx)); err != nil {
			return benchRun{}, err
		}
		frames[i] = timedFrame{time.Since(start), world.Passes()}
	}
	if options.Verify {
		if _, err := world.Volume(ctx); err != nil {
			return benchRun{}, err
		}
	}
	report, err := world.Report(ctx)
	return newBenchRun(summarize(eng, options, world.Layout(), report), options.Method, report, frames[warmUpFrames:]), err
}

func (b *benchmark) advance(world *engine.World, sc *scene.Scene, options engine.Options, frame int) error {
	if !b.animate {
		world.Rebuild()
		return nil
	}
	frames := int(options.Animation.Duration()*options.FPS) + 1
	pose, err := sc.Pose(options.Animation, float64(frame%frames)/options.FPS)
	if err != nil {
		return err
	}
	return world.SetPose(pose)
}

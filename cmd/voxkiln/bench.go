package main

import (
	"cmp"
	"fmt"
	"strings"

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
}

func newBench() *cobra.Command {
	b := benchmark{frames: 15}
	c := &cobra.Command{
		Use:   "bench MODEL...",
		Short: "Time frames from triangles on the device to a finished tree",
		Example: `  voxkiln bench bunny.ply -r 128,256,512 --method hybrid,raster,compute
  voxkiln bench sponza.glb -r 512 --cutoff sweep
  voxkiln bench dragon.ply -r 1024 --verify --json`,
		Args: needsModels,
		RunE: b.run,
	}
	cli.Flag(c, "resolution,r", "N,...", fmt.Sprintf("voxels on the longest side (default %d)", engine.DefaultResolution), cli.Into(&b.resolutions, cli.List(0, cli.Resolution)))
	cli.Flag(c, "method", "WORD,...", "how the device finds the voxels: "+cli.Alternatives(cli.Methods), cli.Into(&b.methods, cli.List(0, cli.OneOf(cli.Methods...))))
	cli.Complete(c, "method", cli.Methods...)
	cli.Flag(c, "cutoff", "AREA,...", "projected areas above which hybrid rasterizes a triangle; auto searches, sweep tries a range", cli.Into(&b.cutoffs, cutoffs))
	cli.Flag(c, "frames", "N", "frames to time in each run, after a warm-up (default 15)", cli.Into(&b.frames, cli.Whole(1, 1_000_000)))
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
	runs := b.runs()
	b.job.Options = runs[0]
	var sc *scene.Scene
	var result benchResult
	load := func() (err error) {
		sc, err = b.job.LoadModels(models)
		return err
	}
	err := b.job.WithEngine(c.Context(), load, func(eng *engine.Engine) error {
		for _, options := range runs {
			var report engine.Report
			options.Report = &report
			frames, err := eng.Bench(c.Context(), sc, options, b.frames)
			if err != nil {
				return fmt.Errorf("%s: %w", strings.Join(models, ", "), err)
			}
			result.Runs = append(result.Runs, newBenchRun(eng, options, report, frames))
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

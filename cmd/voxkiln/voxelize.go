package main

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func newVoxelize() *cobra.Command {
	var v voxelization
	c := &cobra.Command{
		Use:   "voxelize MODEL...",
		Short: "Voxelize models as one scene",
		Example: `  voxkiln voxelize fox.glb -r 512 -o fox.vox -o fox.npz
  voxkiln voxelize part.stl --voxel-size 0.5 --fill robust --json
  voxkiln voxelize hall.glb --channels albedo,normal:16 --alpha cut -o hall.vxk
  voxkiln voxelize fox.glb --animation Run --fps 24 -o f%03d.npz`,
		Args: needsModels,
		RunE: v.runCommand,
	}
	c.Flags().StringArrayVarP(&v.outputs, "output", "o", nil, "`FILE` to write, by its extension; may be repeated")
	v.flags.AddFlags(c)
	options := &v.flags.Options
	cli.AddShardFlag(c, &options.Shard, &options.Shards, "do only this share of the grid, for 'voxkiln merge'")
	return c
}

// voxelization turns models, as one scene, into outputs. Its steps are check, load and
// run. The command voxelize has one, and batch has one for each model.
type voxelization struct {
	flags    cli.JobFlags
	models   []string
	outputs  []string
	progress func(done float64) // may be nil

	job     *engine.Job
	preview *voxelization // for the pictures, if they need other channels than job has
	report  engine.Report // which the engine fills in for each frame
	frame   int           // the one under way
	result  summary
}

func (v *voxelization) runCommand(c *cobra.Command, models []string) error {
	ctx := c.Context()
	v.models = models
	if err := v.check(); err != nil {
		return err
	}
	bar := cli.NewProgress(c.ErrOrStderr(), "voxelizing")
	v.progress = bar.Set
	load := func() error { return v.load(ctx) }
	err := v.flags.WithEngine(ctx, load, func(eng *engine.Engine) error {
		defer bar.Clear()
		return v.run(ctx, eng)
	})
	if err != nil {
		return err
	}
	cli.Warn(c.ErrOrStderr(), v.result.Warnings...)
	return show(c, v.result)
}

// check settles the channels, and refuses bad outputs before any model is read.
func (v *voxelization) check() error {
	v.flags.UseDefaultChannels(v.outputs...)
	if err := checkTypes(v.outputs, v.flags.Options); err != nil {
		return cli.Usage(err)
	}
	firstFiles := make([]string, len(v.outputs))
	for i, output := range v.outputs {
		firstFiles[i] = v.pathOf(output, 0)
	}
	return checkOutputs(v.models, firstFiles)
}

// load does all that needs no device: it reads the models, and makes the job.
func (v *voxelization) load(ctx context.Context) error {
	sc, err := v.flags.LoadModels(v.models)
	if err != nil {
		return err
	}
	options, err := v.flags.OptionsFor(sc)
	if err != nil {
		return cli.WithModelNames(v.models, err)
	}
	options.Channels, err = v.planPictures(ctx, sc, options)
	if err != nil {
		return cli.WithModelNames(v.models, err)
	}
	options.Report = &v.report
	if v.progress != nil {
		options.Progress = v.showFrameProgress
	}
	v.job, err = engine.NewJob(ctx, sc, options)
	if err != nil {
		return cli.WithModelNames(v.models, err)
	}
	return v.checkJobFits()
}

// showFrameProgress shows the progress of all frames, given that of the current one.
func (v *voxelization) showFrameProgress(done float64) {
	v.progress((float64(v.frame) + done) / float64(v.job.Frames()))
}

// checkJobFits refuses an output that cannot hold the job's grid, or its voxels.
func (v *voxelization) checkJobFits() error {
	// The estimate errs on the high side, and a wrong refusal is worse than a late one.
	estimate, _ := v.job.Estimate()
	voxels := (estimate / 2) * int64(v.job.Frames())
	for _, output := range v.outputs {
		path := v.pathOf(output, 0)
		if err := format.CheckGrid(path, v.job.Grid()); err != nil {
			return err
		}
		options := format.SizeOptions{Surface: true, ManyFiles: v.job.Frames() > 1 && isNumbered(output)}
		if err := format.CheckSize(path, voxels, options); err != nil {
			return err
		}
	}
	return nil
}

// run voxelizes and saves each frame, and fills in v.result.
func (v *voxelization) run(ctx context.Context, eng *engine.Engine) error {
	keepsFrames := slices.ContainsFunc(v.outputs, v.holdsAllFrames)
	var kept []volume.Source
	for v.frame = 0; v.frame < v.job.Frames(); v.frame++ {
		collector := v.newCollector()
		defer collector.Close()
		if err := v.voxelizeFrame(ctx, eng, collector); err != nil {
			return err
		}
		source, err := collector.Source()
		if err != nil {
			return err
		}
		if err := v.saveFrame(ctx, eng, source); err != nil {
			return err
		}
		if keepsFrames {
			kept = append(kept, source)
		} else {
			_ = collector.Close() // nothing that it holds is needed any more
		}
	}
	return v.saveAnimation(ctx, kept)
}

// newCollector returns a collector for the current frame. A large frame is spooled beside
// an output, because a temporary folder may be in memory.
func (v *voxelization) newCollector() *format.Collector {
	_, frameBytes := v.job.Estimate()
	options := format.CollectOptions{EstimatedBytes: max(frameBytes, 1)} // 0 would mean unknown
	for _, output := range v.outputs {
		options.Folder = filepath.Dir(v.pathOf(output, v.frame))
		if v.holdsAllFrames(output) {
			options.EstimatedBytes *= int64(v.job.Frames())
			break
		}
	}
	return format.NewCollector(v.job.Grid(), v.job.Layout(), options)
}

// voxelizeFrame streams the current frame into collector, and adds its counts to v.result.
func (v *voxelization) voxelizeFrame(ctx context.Context, eng *engine.Engine, collector *format.Collector) error {
	options := v.flags.Options
	seconds := 0.0
	if v.frame > 0 {
		seconds = float64(v.frame) / options.FPS
		if err := v.job.Seek(ctx, seconds); err != nil {
			return cli.WithModelNames(v.models, err)
		}
	}
	add := collector.Add
	if len(v.outputs) == 0 {
		add = func(*volume.Volume) error { return nil } // only the counts are wanted
	}
	if err := eng.Stream(ctx, v.job, add); err != nil {
		return cli.WithModelNames(v.models, err)
	}

	if v.frame == 0 {
		v.result = summarize(eng, options, v.job.Layout(), v.report)
	}
	v.result.warn(v.report.Warnings...)
	if options.FPS > 0 {
		v.result.Sequence = append(v.result.Sequence, frameJSON{Time: seconds, Voxels: v.report.Voxels})
	}
	return nil
}

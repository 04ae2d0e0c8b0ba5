package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func newVoxelize() *cobra.Command {
	var t task
	c := &cobra.Command{
		Use:   "voxelize MODEL...",
		Short: "Voxelize models as one scene",
		Example: `  voxkiln voxelize fox.glb -r 512 -o fox.vox -o fox.npz
  voxkiln voxelize part.stl --voxel-size 0.5 --fill robust --json
  voxkiln voxelize hall.glb --channels albedo,normal:16 --alpha cut -o hall.vxk
  voxkiln voxelize fox.glb --animation Run --fps 24 -o f%03d.npz`,
		Args: needsModels,
		RunE: func(c *cobra.Command, models []string) error {
			t.models = models
			return t.runCommand(c)
		},
	}
	c.Flags().StringArrayVarP(&t.outputs, "output", "o", nil, "`FILE` to write, by its extension; may be repeated")
	t.flags.AddFlags(c)
	cli.AddShardFlag(c, &t.flags.Options.Shard, &t.flags.Options.Shards, "do only this share of the grid, for 'voxkiln merge'")
	return c
}

// task takes models to outputs.
type task struct {
	flags           cli.Job
	models, outputs []string
	progress        func(done float64)

	job    *engine.Job
	report engine.Report
	frame  int // that is under way
}

func (t *task) runCommand(c *cobra.Command) error {
	if err := t.check(); err != nil {
		return err
	}
	var result summary
	bar := cli.NewProgress(c.ErrOrStderr(), "voxelizing")
	t.progress = bar.Set
	err := t.flags.WithEngine(c.Context(), func() error { return t.load(c.Context()) }, func(eng *engine.Engine) (err error) {
		defer bar.Clear()
		result, err = t.run(c.Context(), eng)
		return err
	})
	if err != nil {
		return err
	}
	cli.Warn(c.ErrOrStderr(), result.Warnings...)
	return show(c, result)
}

// check refuses what it can before any work, and settles the channels.
func (t *task) check() error {
	if slices.ContainsFunc(t.outputs, showsColor) {
		t.flags.WantColor()
	}
	if err := checkKinds(t.outputs, t.flags.Options); err != nil {
		return cli.Usage(err)
	}
	return checkOutputs(t.models, t.pathsOf(0))
}

// load does all that needs no device.
func (t *task) load(ctx context.Context) error {
	sc, err := t.flags.LoadModels(t.models)
	if err != nil {
		return err
	}
	options, err := t.flags.OptionsFor(sc)
	if err != nil {
		return cli.Blame(t.models, err)
	}
	if options.Report = &t.report; t.progress != nil {
		options.Progress = func(done float64) { t.progress((float64(t.frame) + done) / float64(t.job.Frames())) }
	}
	if t.job, err = engine.NewJob(ctx, sc, options); err != nil {
		return cli.Blame(t.models, err)
	}
	voxels, _ := t.job.Estimate()
	for i, path := range t.pathsOf(0) {
		// The estimate errs on the high side, and a wrong refusal is worse than a late one.
		if err := cmp.Or(checkGrid(path, t.job.Grid()), checkRoom(path, voxels/2*int64(t.job.Frames()), t.job.Frames() == 1 || t.isSequence(t.outputs[i]))); err != nil {
			return err
		}
	}
	return nil
}

func (t *task) run(ctx context.Context, eng *engine.Engine) (result summary, err error) {
	var kept []volume.Source // for the outputs that hold a whole animation
	var stores []*store
	defer func() {
		for _, s := range stores {
			s.close()
		}
	}()
	for t.frame = 0; t.frame < t.job.Frames(); t.frame++ {
		s := t.newStore()
		stores = append(stores, s)
		source, err := t.voxelizeFrame(ctx, eng, s, &result)
		if err == nil {
			err = t.saveFrame(ctx, eng, source, &result)
		}
		if err != nil {
			return result, err
		}
		if slices.ContainsFunc(t.outputs, t.isSequence) {
			kept = append(kept, source)
		} else {
			s.close()
		}
	}
	return result, t.saveSequences(ctx, kept, &result)
}

func (t *task) voxelizeFrame(ctx context.Context, eng *engine.Engine, s *store, result *summary) (volume.Source, error) {
	options := t.flags.Options
	if t.frame > 0 {
		if err := t.job.Seek(ctx, float64(t.frame)/options.FPS); err != nil {
			return nil, cli.Blame(t.models, err)
		}
	}
	if err := eng.Stream(ctx, t.job, s.add); err != nil {
		return nil, cli.Blame(t.models, err)
	}
	if t.frame == 0 {
		*result = summarize(eng, options, t.job.Layout(), t.report)
	}
	if result.warn(t.report.Warnings...); options.FPS > 0 {
		result.Sequence = append(result.Sequence, frameJSON{float64(t.frame) / options.FPS, t.report.Voxels})
	}
	return s.source()
}

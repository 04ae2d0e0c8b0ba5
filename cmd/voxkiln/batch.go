package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// batch voxelizes many models, each by itself, on one device.
type batch struct {
	flags         cli.JobFlags
	extension     string // of the outputs
	folder        string // for the outputs and the report
	shard, shards int

	settings string // the flags that outputs depend on
	report   *batchReport
	result   batchResult
}

type batchResult struct {
	Models  int    `json:"models"`
	Done    int    `json:"done"`
	Skipped int    `json:"skipped"`
	Failed  int    `json:"failed"`
	Report  string `json:"report"`
}

func (r batchResult) table() cli.Table {
	return cli.Table{
		{"models", cli.Count(int64(r.Models))},
		{"done", cli.Count(int64(r.Done))},
		{"skipped", cli.Count(int64(r.Skipped))},
		{"failed", cli.Count(int64(r.Failed))},
		{"report", r.Report},
	}
}

func newBatch() *cobra.Command {
	b := batch{shards: 1}
	c := &cobra.Command{
		Use:   "batch FOLDER|LIST --format EXT -o FOLDER",
		Short: "Voxelize each model of a folder, or of a list with a path on each line",
		Example: `  voxkiln batch models -r 64 --fill robust --format npz -o voxels
  voxkiln batch list.txt -r 128 --format vxk -o voxels --shard 3/16`,
		Args: cobra.ExactArgs(1),
		RunE: b.runCommand,
	}
	c.Flags().StringVar(&b.extension, "format", "", "`EXT` of the outputs, such as npz")
	c.Flags().StringVarP(&b.folder, "output", "o", "", "`FOLDER` for the outputs and the report")
	require(c, "format", "output")
	b.flags.AddFlags(c)
	cli.AddShardFlag(c, &b.shard, &b.shards, "do only this share of the models")
	return c
}

func (b *batch) runCommand(c *cobra.Command, args []string) error {
	b.extension = "." + strings.TrimPrefix(b.extension, ".")
	if err := b.checkFlags(); err != nil {
		return err
	}
	b.flags.UseDefaultChannels(b.extension)
	b.settings = settingsOf(c)
	models, err := listModels(args[0], b.folder)
	if err != nil {
		return err
	}

	b.report, err = openBatchReport(b.folder, b.shard, b.shards)
	if err != nil {
		return err
	}
	defer b.report.close()
	if err := b.run(c, models); err != nil {
		return err
	}
	if err := b.report.close(); err != nil {
		return err
	}

	if err := show(c, b.result); err != nil {
		return err
	}
	if r := b.result; r.Failed > 0 {
		return cli.Reported{Err: fmt.Errorf("%d of %d models failed: %s says why", r.Failed, r.Models, r.Report)}
	}
	return nil
}

func (b *batch) checkFlags() error {
	if err := b.flags.Options.Validate(); err != nil {
		return err
	}
	// Every type of output holds one voxel, so only an unknown type is refused.
	oneVoxel := volume.Grid{VoxelSize: 1, Dims: [3]int{1, 1, 1}}
	return cli.Usage(format.CheckGrid(b.extension, oneVoxel))
}

// run voxelizes those of models that are not done. If there are none, it needs no device.
func (b *batch) run(c *cobra.Command, models []string) error {
	todo, err := b.plan(c.Context(), models)
	if err != nil {
		return err
	}
	if len(todo) == 0 {
		return nil
	}
	loadNothing := func() error { return nil } // voxelizeAll loads each model in its turn
	return b.flags.WithEngine(c.Context(), loadNothing, func(eng *engine.Engine) error {
		return b.voxelizeAll(c, eng, todo)
	})
}

// loadedModel is a model that is ready for the device, or has failed to load.
type loadedModel struct {
	*voxelization
	err      error
	loadTime time.Duration

	stamp     string
	sideFiles *sideFileLog // which grows as textures are loaded
}

// loadAhead loads each model while the one before it is voxelized.
func (b *batch) loadAhead(ctx context.Context, todo []reportLine) <-chan loadedModel {
	ready := make(chan loadedModel)
	go func() {
		for _, line := range todo {
			model := b.load(ctx, line)
			select {
			case ready <- model:
			case <-ctx.Done():
				return
			}
		}
	}()
	return ready
}

// load stamps each file before it reads it, so that the next run sees any later edit.
func (b *batch) load(ctx context.Context, line reportLine) loadedModel {
	start := time.Now()
	output := filepath.Join(b.folder, line.Output)
	model := loadedModel{
		voxelization: &voxelization{flags: b.flags, models: []string{line.Model}, outputs: []string{output}},
		stamp:        b.stamp(line.Model),
		sideFiles:    newSideFileLog(b.flags.Load, line.Model),
	}
	model.flags.OnSideFile = model.sideFiles.add
	model.err = model.prepare(ctx)
	model.loadTime = time.Since(start)
	return model
}

// prepare makes the output's folder, and takes the steps before run.
func (m loadedModel) prepare(ctx context.Context) error {
	if err := os.MkdirAll(filepath.Dir(m.outputs[0]), 0o777); err != nil {
		return err
	}
	if err := m.check(); err != nil {
		return err
	}
	return m.load(ctx)
}

// voxelizeAll completes each line of todo, and adds it to the report. A model that fails
// does not stop the others.
func (b *batch) voxelizeAll(c *cobra.Command, eng *engine.Engine, todo []reportLine) error {
	ctx, stop := context.WithCancel(c.Context())
	defer stop()
	bar := cli.NewProgress(c.ErrOrStderr(), "voxelizing")
	defer bar.Clear()
	ready := b.loadAhead(ctx, todo)
	for i, line := range todo {
		var model loadedModel
		select {
		case model = <-ready:
		case <-ctx.Done():
			return ctx.Err()
		}
		if err := b.report.markReplacing(line.Output); err != nil {
			return err
		}
		if err := model.voxelize(ctx, eng, &line); err != nil {
			return err
		}
		if line.Status == statusDone {
			b.result.Done++
		} else {
			b.result.Failed++
			bar.Clear()
			cli.Warn(c.ErrOrStderr(), line.Error)
		}
		if err := b.report.add(line); err != nil {
			return err
		}
		bar.Set(float64(i+1) / float64(len(todo)))
	}
	return nil
}

// voxelize runs the model, and records in line how that went. It returns only the errors
// that are no fault of the model's, and end the batch.
func (m loadedModel) voxelize(ctx context.Context, eng *engine.Engine, line *reportLine) error {
	start := time.Now()
	failure := m.err
	if failure == nil {
		failure = m.run(ctx, eng)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if errors.Is(failure, vk.ErrDeviceLost) {
		return failure
	}

	line.Stamp = m.stamp
	line.SideFiles = m.sideFiles.files()
	line.Seconds = (m.loadTime + time.Since(start)).Seconds()
	if failure != nil {
		line.Status = statusFailed
		line.Error = cli.NameFlags(failure.Error())
		return nil
	}
	line.Status = statusDone
	line.Grid = &m.result.Grid
	line.Triangles = m.result.Triangles
	line.Voxels = m.result.Voxels
	line.Warnings = m.result.Warnings
	line.Frames = len(m.result.Sequence)
	return nil
}

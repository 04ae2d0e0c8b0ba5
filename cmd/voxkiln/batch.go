package main

import (
	"cmp"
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
	"github.com/voxkiln/voxkiln/vk"
)

// batch voxelizes many models, each by itself, on one device.
type batch struct {
	flags             cli.Job
	extension, folder string
	shard, shards     int

	settings string // the flags that outputs depend on
	journal  *journal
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
	count := func(n int) string { return cli.Count(int64(n)) }
	return cli.Table{{"models", count(r.Models)}, {"done", count(r.Done)}, {"skipped", count(r.Skipped)}, {"failed", count(r.Failed)}, {"report", r.Report}}
}

func newBatch() *cobra.Command {
	b := batch{shards: 1}
	c := &cobra.Command{
		Use:   "batch FOLDER|LIST --format EXT -o FOLDER",
		Short: "Voxelize each model of a folder, or of a list with a path on each line",
		Example: `  voxkiln batch models -r 64 --fill robust --format npz -o voxels
  voxkiln batch list.txt -r 128 --format vxk -o voxels --shard 3/16`,
		Args: cobra.ExactArgs(1),
		RunE: b.run,
	}
	c.Flags().StringVar(&b.extension, "format", "", "`EXT` of the outputs, such as npz")
	c.Flags().StringVarP(&b.folder, "output", "o", "", "`FOLDER` for the outputs and the report")
	_, _ = c.MarkFlagRequired("format"), c.MarkFlagRequired("output") // they exist
	b.flags.AddFlags(c)
	cli.AddShardFlag(c, &b.shard, &b.shards, "do only this share of the models")
	return c
}

func (b *batch) run(c *cobra.Command, args []string) error {
	b.extension = "." + strings.TrimPrefix(b.extension, ".")
	if err := cmp.Or(b.flags.Options.Validate(), cli.Usage(checkGrid(b.extension, smallestGrid))); err != nil {
		return err
	}
	if showsColor(b.extension) {
		b.flags.WantColor()
	}
	b.settings = settingsOf(c)
	models, err := listModels(args[0], b.folder)
	if err != nil {
		return err
	}
	b.journal, err = openJournal(b.folder, b.shard, b.shards)
	if err != nil {
		return err
	}
	defer b.journal.close()
	todo, err := b.plan(c.Context(), models)
	if err != nil {
		return err
	}
	if len(todo) > 0 {
		err = b.flags.WithEngine(c.Context(), func() error { return nil }, func(eng *engine.Engine) error { return b.work(c, eng, todo) })
	}
	if err = cmp.Or(err, b.journal.close()); err == nil {
		err = show(c, b.result)
	}
	if err == nil && b.result.Failed > 0 {
		return cli.Reported{Err: fmt.Errorf("%d of %d models failed: %s says why", b.result.Failed, b.result.Models, b.result.Report)}
	}
	return err
}

// loaded is a model that is ready for the device, or has failed.
type loaded struct {
	*task
	err  error
	took time.Duration

	stamp     string
	sideFiles *sideFileLog // which grows as textures are loaded
}

// loadAhead loads each model while the one before it is voxelized.
func (b *batch) loadAhead(ctx context.Context, todo []outcome) <-chan loaded {
	ready := make(chan loaded)
	go func() {
		for _, o := range todo {
			select {
			case ready <- b.load(ctx, o):
			case <-ctx.Done():
				return
			}
		}
	}()
	return ready
}

// load stamps each file before it reads it, so that the next run sees any later edit.
func (b *batch) load(ctx context.Context, o outcome) loaded {
	start := time.Now()
	path := filepath.Join(b.folder, o.Output)
	l := loaded{
		task:      &task{flags: b.flags, models: []string{o.Model}, outputs: []string{path}},
		stamp:     b.stamp(o.Model),
		sideFiles: newSideFileLog(b.flags.Load, o.Model),
	}
	l.flags.OnSideFile = l.sideFiles.add
	l.err = cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), l.check())
	if l.err == nil {
		l.err = l.load(ctx)
	}
	l.took = time.Since(start)
	return l
}

func (b *batch) work(c *cobra.Command, eng *engine.Engine, todo []outcome) error {
	ctx, stop := context.WithCancel(c.Context())
	defer stop()
	bar := cli.NewProgress(c.ErrOrStderr(), "voxelizing")
	defer bar.Clear()
	ready := b.loadAhead(ctx, todo)
	for i, o := range todo {
		var next loaded
		select {
		case next = <-ready:
		case <-ctx.Done():
			return ctx.Err()
		}
		if err := b.journal.markReplacing(o.Output); err != nil {
			return err
		}
		start, err := time.Now(), next.err
		var result summary
		if err == nil {
			result, err = next.run(ctx, eng)
		}
		if ctx.Err() != nil || errors.Is(err, vk.ErrDeviceLost) { // no fault of the model's
			return cmp.Or(ctx.Err(), err)
		}
		o.Stamp = next.stamp
		o.SideFiles = next.sideFiles.files()
		if o.Seconds = (next.took + time.Since(start)).Seconds(); err == nil {
			o.Status, o.Grid, o.Triangles, o.Voxels, o.Warnings, o.Frames = statusDone, &result.Grid, result.Triangles, result.Voxels, result.Warnings, len(result.Sequence)
			b.result.Done++
		} else {
			o.Status, o.Error = statusFailed, err.Error()
			b.result.Failed++
			bar.Clear()
			cli.Warn(c.ErrOrStderr(), o.Error)
		}
		if err := b.journal.add(o); err != nil {
			return err
		}
		bar.Set(float64(i+1) / float64(len(todo)))
	}
	return nil
}

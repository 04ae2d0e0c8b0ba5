package main

import (
	"context"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// showsColor is [format.ShowsColor] for pictures too.
func showsColor(path string) bool { return format.IsPicture(path) || format.ShowsColor(path) }

// checkGrid is likewise [format.CheckGrid].
func checkGrid(path string, grid volume.Grid) error {
	if format.IsPicture(path) {
		return nil
	}
	return format.CheckGrid(path, grid)
}

// saveSnapshot writes the default picture of a result.
func (t *task) saveSnapshot(ctx context.Context, eng *engine.Engine, path string, source volume.Source, result *summary) error {
	stage, err := cli.NewStage(ctx, eng, cli.Subject{Volume: source}, t.flags.Options)
	if err != nil {
		return err
	}
	defer stage.Close()
	result.warn(stage.Warnings...)
	picture, err := stage.Render(ctx, engine.RenderOptions{})
	if err != nil {
		return err
	}
	return format.SavePictures(ctx, path, 0, picture.Image)
}

package main

import (
	"context"
	"slices"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// A picture among the outputs of voxelize shows the channels that render would choose,
// such as the light. The other outputs must not get those, so beside them a picture may
// need a voxelization of its own: the preview.

// planPictures returns the channels for v's own job, given its options. If the pictures
// need others, it sets v.preview.
func (v *voxelization) planPictures(ctx context.Context, sc *scene.Scene, options engine.Options) (volume.Layout, error) {
	pictures := slices.DeleteFunc(slices.Clone(v.outputs), func(output string) bool { return !format.IsPicture(output) })
	if len(pictures) == 0 {
		return options.Channels, nil
	}
	shown, err := v.flags.ChannelsFor(sc, engine.RenderOptions{}.View)
	if err != nil {
		return nil, err
	}
	if len(pictures) == len(v.outputs) || slices.Equal(shown, options.Channels) {
		return shown, nil
	}

	v.preview = &voxelization{flags: v.flags, models: v.models, outputs: pictures}
	previewOptions := options
	previewOptions.Channels = shown
	previewOptions.Report = &v.preview.report
	v.preview.job, err = engine.NewJob(ctx, sc, previewOptions)
	if err != nil {
		return nil, err
	}
	return options.Channels, nil
}

// savePicture writes a picture of the current frame, whose voxels are source, to path.
func (v *voxelization) savePicture(ctx context.Context, eng *engine.Engine, path string, source volume.Source) error {
	if v.preview == nil {
		return v.drawVolume(ctx, eng, path, source)
	}
	v.preview.frame = v.frame
	collector := v.preview.newCollector()
	defer collector.Close()
	if err := v.preview.voxelizeFrame(ctx, eng, collector); err != nil {
		return err
	}
	v.result.warn(v.preview.report.Warnings...)
	shown, err := collector.Source()
	if err != nil {
		return err
	}
	return v.drawVolume(ctx, eng, path, shown)
}

// drawVolume writes the default picture of source to path.
func (v *voxelization) drawVolume(ctx context.Context, eng *engine.Engine, path string, source volume.Source) error {
	const pixels = engine.DefaultWidth * engine.DefaultHeight
	voxels, err := cli.NewRenderable(ctx, eng, cli.Subject{Volume: source}, v.flags.Options, pixels)
	if err != nil {
		return err
	}
	defer voxels.Close()
	v.result.warn(voxels.Warnings...)
	picture, err := voxels.Render(ctx, engine.RenderOptions{})
	if err != nil {
		return err
	}
	return format.SavePictures(ctx, path, 0, picture.Image)
}

package main

import (
	"context"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// holdsAllFrames reports whether output is one file for a whole animation.
func (v *voxelization) holdsAllFrames(output string) bool {
	return v.flags.Options.FPS > 0 && !isNumbered(output)
}

// pathOf returns the file of output for frame. Without --fps, a name is taken as it is.
func (v *voxelization) pathOf(output string, frame int) string {
	if v.flags.Options.FPS > 0 {
		return numbered(output, frame)
	}
	return output
}

// saveFrame writes the current frame to the outputs that hold one frame.
func (v *voxelization) saveFrame(ctx context.Context, eng *engine.Engine, source volume.Source) error {
	options := format.SaveOptions{Warn: v.warn}
	if o := v.flags.Options; o.Shards > 0 {
		options.Shard = format.Shard{Index: o.Shard, Count: o.Shards, Job: v.job.Fingerprint()}
	}
	for _, output := range v.outputs {
		if v.holdsAllFrames(output) {
			continue
		}
		path := v.pathOf(output, v.frame)
		var err error
		if format.IsPicture(path) {
			err = v.savePicture(ctx, eng, path, source)
		} else {
			// A default albedo may be there only for the sake of another output.
			options.OmitChannels = !v.flags.ChoseChannels && !format.ShowsColor(path)
			err = saveVolume(ctx, options, path, source)
		}
		if err != nil {
			return err
		}
		v.result.Outputs = append(v.result.Outputs, path)
	}
	return nil
}

// saveVolume writes source to path, unless its voxels are sure not to fit there.
func saveVolume(ctx context.Context, options format.SaveOptions, path string, source volume.Source) error {
	if err := format.CheckSize(path, source.Count(), format.SizeOptions{}); err != nil {
		return err
	}
	return options.SaveVolume(ctx, path, source)
}

// saveAnimation writes frames to the outputs that hold a whole animation.
func (v *voxelization) saveAnimation(ctx context.Context, frames []volume.Source) error {
	options := format.SaveOptions{Warn: v.warn}
	for _, path := range v.outputs {
		if !v.holdsAllFrames(path) {
			continue
		}
		if err := options.SaveFrames(ctx, path, frames); err != nil {
			return err
		}
		v.result.Outputs = append(v.result.Outputs, path)
	}
	return nil
}

func (v *voxelization) warn(warning string) { v.result.warn(warning) }

package main

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// frameNumber is where an output's name has the number of its frame.
var frameNumber = regexp.MustCompile(`%(0\d{1,2})?d`)

func numbered(output string, frame int) string {
	return frameNumber.ReplaceAllStringFunc(output, func(verb string) string { return fmt.Sprintf(verb, frame) })
}

// isSequence reports whether an output holds all frames of an animation.
func (t *task) isSequence(output string) bool {
	return t.flags.Options.FPS > 0 && !frameNumber.MatchString(output)
}

// pathsOf returns the file of each output for a frame.
func (t *task) pathsOf(frame int) []string {
	paths := make([]string, len(t.outputs))
	for i, output := range t.outputs {
		if paths[i] = output; t.flags.Options.FPS > 0 {
			paths[i] = numbered(output, frame)
		}
	}
	return paths
}

func (t *task) saveFrame(ctx context.Context, eng *engine.Engine, source volume.Source, result *summary) error {
	options := format.SaveOptions{Warn: func(warning string) { result.warn(warning) }}
	if o := t.flags.Options; o.Shards > 0 {
		options.Shard = format.Shard{Index: o.Shard, Count: o.Shards, Job: t.job.Fingerprint()}
	}
	for i, path := range t.pathsOf(t.frame) {
		if t.isSequence(t.outputs[i]) {
			continue
		}
		shown := source
		if !t.flags.ChoseChannels && !showsColor(path) && len(source.Layout()) > 0 {
			shown = occupancy{source}
		}
		var err error
		if format.IsPicture(path) {
			err = t.saveSnapshot(ctx, eng, path, shown, result)
		} else {
			err = save(ctx, options, path, shown)
		}
		if err != nil {
			return err
		}
		result.Outputs = append(result.Outputs, path)
	}
	return nil
}

func save(ctx context.Context, options format.SaveOptions, path string, source volume.Source) error {
	if listsVoxels(path) {
		if err := checkRoom(path, source.Count(), true); err != nil {
			return err
		}
	}
	return options.SaveVolume(ctx, path, source)
}

func (t *task) saveSequences(ctx context.Context, frames []volume.Source, result *summary) error {
	options := format.SaveOptions{Warn: func(warning string) { result.warn(warning) }}
	for _, path := range t.outputs {
		if !t.isSequence(path) {
			continue
		}
		if err := options.SaveFrames(ctx, path, frames); err != nil {
			return err
		}
		result.Outputs = append(result.Outputs, path)
	}
	return nil
}

func hasType(path, extension string) bool { return strings.HasSuffix(strings.ToLower(path), extension) }

// occupancy is a source without its channels.
type occupancy struct{ volume.Source }

func (occupancy) Layout() volume.Layout { return nil }

func (o occupancy) Part(cube volume.Cube) (*volume.Volume, error) {
	part, err := o.Source.Part(cube)
	if err != nil {
		return nil, err
	}
	var b volume.Builder
	for block := range part.Blocks() {
		b.Add(block)
	}
	return b.Volume(o.Grid())
}

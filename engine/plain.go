package engine

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// isPlainWhite reports whether the job's only channel is an albedo that is white
// everywhere, as that of most scans and machine parts is. There is then nothing to blend.
func (j *Job) isPlainWhite() bool {
	layout := j.options.Channels
	return len(layout) == 1 && layout[0].Name == volume.Albedo && !slices.ContainsFunc(j.placed, func(p pose.Placed) bool { return !channel.IsWhite(p.Mesh) })
}

// withoutChannels returns the job for the same voxels alone.
func (j Job) withoutChannels() *Job {
	j.options.Channels, j.library = nil, j.library.WithoutChannels()
	return &j
}

// whitened returns a function that gives each part a white albedo, and emits it.
func whitened(layout volume.Layout, emit func(*volume.Volume) error) func(*volume.Volume) error {
	return func(part *volume.Volume) error {
		b, white := volume.Builder{Layout: layout}, []byte{255, 255, 255, 255}
		for block := range part.Blocks() {
			b.Add(block, white...)
		}
		painted, err := b.Volume(part.Grid())
		if err != nil {
			return err
		}
		return emit(painted)
	}
}

package format

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/atomicfile"
	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/vox"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// SaveOptions says how to save a volume. The zero value is the default.
type SaveOptions struct {
	// Warn, if not nil, gets a sentence for each thing about the file that may
	// surprise its user.
	Warn func(string)

	// Shard, unless it is zero, marks the volume as a share of a job, for [Merge].
	// Only a .vxk can hold it.
	Shard Shard

	// OmitChannels writes only which voxels are set, as if the volume had no channels.
	OmitChannels bool
}

// SaveVolume writes source to path: it is [SaveOptions.SaveVolume] with the default options.
func SaveVolume(path string, source volume.Source) error {
	return SaveOptions{}.SaveVolume(context.Background(), path, source)
}

// SaveVolume writes source to path, a .vxk, .vox, .vdb, .binvox, .npz, .npy, .ply,
// .glb, .obj or .stl file. It reads source a part at a time, perhaps more than
// once. The same voxels give the same bytes, from any kind of source. If it fails,
// or ctx is done first, a file that was at path stays whole.
func (o SaveOptions) SaveVolume(ctx context.Context, path string, source volume.Source) error {
	return o.save(ctx, path, []volume.Source{source}, func(w atomicfile.Output, frames []*parts.Reader) error {
		return typeOf(path).writeVolume(w, frames[0], o)
	})
}

// SaveFrames writes frames as one animation to path, which must be a .vox. There is at
// least one frame. All have the same grid and channels, and get one palette. If it
// fails, or ctx is done first, a file that was at path stays whole.
func (o SaveOptions) SaveFrames(ctx context.Context, path string, frames []volume.Source) error {
	if typeOf(path).extension != animatedExtension {
		err := fmt.Errorf("only a %s can hold an animation: write one, or a file for each frame", animatedExtension)
		return inFile(path, err)
	}
	if len(frames) == 0 {
		return inFile(path, errors.New("there are no frames to save"))
	}
	return o.save(ctx, path, frames, func(w atomicfile.Output, frames []*parts.Reader) error {
		return vox.Write(w, frames, o.warn)
	})
}

type framesWriter func(w atomicfile.Output, frames []*parts.Reader) error

func (o SaveOptions) save(ctx context.Context, path string, frames []volume.Source, write framesWriter) error {
	if err := checkOutputType(path); err != nil {
		return err
	}
	if o.Shard != (Shard{}) && typeOf(path).extension != shardExtension {
		err := fmt.Errorf("only a %s can hold a shard: write one, and merge the shards into this type", shardExtension)
		return inFile(path, err)
	}
	readers, err := o.openFrames(ctx, frames)
	if err != nil {
		return inFile(path, err)
	}
	if err := CheckGrid(path, readers[0].Grid()); err != nil {
		return err
	}
	err = atomicfile.Write(ctx, path, func(w atomicfile.Output) error { return write(w, readers) })
	return inFile(path, err)
}

// openFrames returns a reader for each frame, or an error if the frames are not alike.
func (o SaveOptions) openFrames(ctx context.Context, frames []volume.Source) ([]*parts.Reader, error) {
	readers := make([]*parts.Reader, len(frames))
	for i, frame := range frames {
		reader, err := o.openFrame(ctx, frame)
		if err != nil {
			return nil, err
		}
		readers[i] = reader
		if reader.Grid() != readers[0].Grid() || !slices.Equal(reader.Layout(), readers[0].Layout()) {
			return nil, fmt.Errorf("frame %d has another grid or other channels than frame 0: make all frames alike", i)
		}
	}
	return readers, nil
}

func (o SaveOptions) openFrame(ctx context.Context, frame volume.Source) (*parts.Reader, error) {
	switch wrapper := frame.(type) {
	case *Spool:
		frame = wrapper.parts // whose compressed parts go straight into a .vxk
	case *VolumeFile:
		frame = wrapper.source // which knows how many of its parts fit in memory
	}
	reader, err := parts.Open(ctx, frame) // refuses a nil or invalid frame
	if err != nil {
		return nil, err
	}
	if o.OmitChannels && len(frame.Layout()) > 0 {
		return parts.Open(ctx, occupancy{frame})
	}
	return reader, nil
}

func (o SaveOptions) warn(warning string) {
	if o.Warn != nil {
		o.Warn(warning)
	}
}

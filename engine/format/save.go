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
}

// SaveVolume writes a volume with the default options.
func SaveVolume(path string, source volume.Source) error {
	return SaveOptions{}.SaveVolume(context.Background(), path, source)
}

// SaveVolume writes a volume as a .vxk, .vox, .vdb, .binvox, .npz, .npy, .ply,
// .glb, .obj or .stl file. It reads the source a part at a time, perhaps more than
// once. The same voxels give the same bytes, from any kind of source. If it fails,
// or ctx is done first, a file that was at path stays whole.
func (o SaveOptions) SaveVolume(ctx context.Context, path string, source volume.Source) error {
	return o.save(ctx, path, []volume.Source{source}, func(w atomicfile.Output, frames []*parts.Reader) error {
		return typeOf(path).writeVolume(w, frames[0], o)
	})
}

// SaveFrames is [SaveOptions.SaveVolume] for an animation, which only a .vox can
// hold. The frames have one grid and the same channels, and get one palette.
func (o SaveOptions) SaveFrames(ctx context.Context, path string, frames []volume.Source) error {
	if typeOf(path).extension != animatedExtension {
		return inFile(path, fmt.Errorf("only a %s can hold an animation: write one, or a file for each frame", animatedExtension))
	}
	if len(frames) == 0 {
		return inFile(path, errors.New("there are no frames to save"))
	}
	return o.save(ctx, path, frames, func(w atomicfile.Output, frames []*parts.Reader) error {
		return vox.Write(w, frames, o.warn)
	})
}

func (o SaveOptions) save(ctx context.Context, path string, frames []volume.Source, write func(atomicfile.Output, []*parts.Reader) error) error {
	if err := checkOutputType(path); err != nil {
		return err
	}
	if o.Shard != (Shard{}) && typeOf(path).extension != shardExtension {
		return inFile(path, fmt.Errorf("only a %s can hold a shard: write one, and merge the shards into this type", shardExtension))
	}
	readers, err := openFrames(ctx, frames)
	if err != nil {
		return inFile(path, err)
	}
	if err := CheckGrid(path, readers[0].Grid()); err != nil {
		return err
	}
	return inFile(path, atomicfile.Write(ctx, path, func(w atomicfile.Output) error { return write(w, readers) }))
}

func openFrames(ctx context.Context, frames []volume.Source) (readers []*parts.Reader, err error) {
	for i, frame := range frames {
		if spool, isSpool := frame.(*Spool); isSpool {
			frame = spool.parts // whose compressed parts go straight into a .vxk
		}
		if file, isFile := frame.(*VolumeFile); isFile {
			frame = file.source // which knows how many of its parts fit in memory
		}
		r, err := parts.Open(ctx, frame)
		if err != nil {
			return nil, err
		}
		if readers = append(readers, r); r.Grid() != readers[0].Grid() || !slices.Equal(r.Layout(), readers[0].Layout()) {
			return nil, fmt.Errorf("frame %d has another grid or other channels than frame 0: make all frames alike", i)
		}
	}
	return readers, nil
}

func (o SaveOptions) warn(warning string) {
	if o.Warn != nil {
		o.Warn(warning)
	}
}

// CheckOutput returns an error if [SaveVolume] would refuse path: its type is
// unknown, it is a folder, or its folder is missing or cannot be written to.
// Call it before the work that makes the volume.
func CheckOutput(path string) error {
	if err := checkOutputType(path); err != nil {
		return err
	}
	return inFile(path, atomicfile.Check(path))
}

// CheckGrid returns an error if [SaveVolume] would refuse any volume on the grid
// for path's type, such as a dense one that would be too large.
func CheckGrid(path string, grid volume.Grid) error {
	if err := checkOutputType(path); err != nil {
		return err
	}
	err := grid.Validate()
	if check := typeOf(path).checkGrid; err == nil && check != nil {
		err = check(grid)
	}
	return inFile(path, err)
}

// ShowsColor reports whether path is of a type of output that is meant to be seen
// in colour: .vox, .glb, .ply or .vxk. Some others store an albedo if there is one.
func ShowsColor(path string) bool { return typeOf(path).showsColor }

func checkOutputType(path string) error {
	if !typeOf(path).writesVolumes() {
		return inFile(path, typeError(path, "output", fileType.writesVolumes))
	}
	return nil
}

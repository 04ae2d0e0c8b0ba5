package format

import (
	"context"
	"errors"
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/atomicfile"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// SaveOptions says how to save a volume. The zero value is the default.
type SaveOptions struct {
	// Warn, if not nil, gets a sentence for each thing about the file that may
	// surprise its user.
	Warn func(string)
}

// SaveVolume writes v with the default options.
func SaveVolume(path string, v *volume.Volume) error {
	return SaveOptions{}.SaveVolume(context.Background(), path, v)
}

// SaveVolume writes v as a .npz or .vox file. The same volume gives the same
// bytes. If it fails, or ctx is done first, a file that was at path stays whole.
func (o SaveOptions) SaveVolume(ctx context.Context, path string, v *volume.Volume) error {
	if err := checkOutputType(path); err != nil {
		return err
	}
	if v == nil || v.Grid().Validate() != nil {
		return inFile(path, errors.New("there is no volume to save: make one with the engine or a volume.Builder"))
	}
	warn := o.Warn
	if warn == nil {
		warn = func(string) {}
	}
	return inFile(path, atomicfile.Write(ctx, path, func(w io.Writer) error {
		return typeOf(path).writeVolume(w, v, warn)
	}))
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

func checkOutputType(path string) error {
	if !typeOf(path).writesVolumes() {
		return inFile(path, typeError(path, "output", fileType.writesVolumes))
	}
	return nil
}

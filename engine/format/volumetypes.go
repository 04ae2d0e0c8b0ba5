package format

import (
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/atomicfile"
	"github.com/voxkiln/voxkiln/engine/format/internal/faces"
	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/format/internal/vdb"
	"github.com/voxkiln/voxkiln/engine/format/internal/vox"
	"github.com/voxkiln/voxkiln/engine/format/internal/vxk"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// This file gives the readers and writers of volumes the signatures that fileTypes holds.

type (
	// volumeReader sets f.source from f.file, which has size bytes and may unpack to limit.
	volumeReader func(f *VolumeFile, size int64, limit unpack.Limit) error

	// volumeWriter writes the voxels of r to w.
	volumeWriter func(w atomicfile.Output, r *parts.Reader, options SaveOptions) error
)

// readWhole adapts the reader of a format that is loaded into memory at once.
func readWhole(read func(io.ReaderAt, int64, unpack.Limit) (*volume.Volume, error)) volumeReader {
	return func(f *VolumeFile, size int64, limit unpack.Limit) (err error) {
		f.source, err = read(f.file, size, limit)
		return err
	}
}

func readVox(f *VolumeFile, size int64, limit unpack.Limit) (err error) {
	f.source, f.frames, err = vox.Read(f.file, size, limit)
	return err
}

func readVxk(f *VolumeFile, size int64, limit unpack.Limit) (err error) {
	f.source, err = vxk.Open(f.file, size, limit, func(err error) error { return inFile(f.path, err) })
	return err
}

// streamed adapts a writer that takes no options and never seeks.
func streamed(write func(io.Writer, *parts.Reader) error) volumeWriter {
	return func(w atomicfile.Output, r *parts.Reader, _ SaveOptions) error { return write(w, r) }
}

func writeVox(w atomicfile.Output, r *parts.Reader, options SaveOptions) error {
	return vox.Write(w, []*parts.Reader{r}, options.warn)
}

func writeVxk(w atomicfile.Output, r *parts.Reader, options SaveOptions) error {
	return vxk.Write(w, r, vxk.Shard(options.Shard))
}

func writeVdb(w atomicfile.Output, r *parts.Reader, _ SaveOptions) error { return vdb.Write(w, r) }

func writeSTL(w atomicfile.Output, r *parts.Reader, options SaveOptions) error {
	return faces.WriteSTL(w, r, options.warn)
}

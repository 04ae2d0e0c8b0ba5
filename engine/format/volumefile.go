package format

import (
	"fmt"
	"os"

	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/format/internal/vxk"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// VolumeFile is an open file of voxels, and a [volume.Source].
type VolumeFile struct {
	path   string
	file   *os.File // nil if all of it is in memory
	source volume.Source
	frames int
}

// LoadVolume reads the volume at path: it is [LoadOptions.LoadVolume] with the default options.
func LoadVolume(path string) (*volume.Volume, error) { return LoadOptions{}.LoadVolume(path) }

// OpenVolume opens the volume at path: it is [LoadOptions.OpenVolume] with the default options.
func OpenVolume(path string) (*VolumeFile, error) { return LoadOptions{}.OpenVolume(path) }

// LoadVolume reads all of the .vxk, .vox, .binvox, .npz or .npy file at path into memory:
// its grid, its voxels and their channels. Of an animation, it reads the first frame.
func (o LoadOptions) LoadVolume(path string) (*volume.Volume, error) {
	f, err := o.OpenVolume(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if stored, isVxk := f.source.(*vxk.Source); isVxk {
		err := stored.CheckWhole()
		if err != nil {
			return nil, inFile(path, err)
		}
	}
	return volume.Collect(f.source)
}

// OpenVolume opens the .vxk, .vox, .binvox, .npz or .npy file at path. Close the result.
//
// Of a .vxk it reads only the index and the sizes of the parts. Each part is read when it
// is asked for, and a damaged part gives its error then. Other types are read at once.
func (o LoadOptions) OpenVolume(path string) (*VolumeFile, error) {
	if o.MaxUnpacked < 0 {
		return nil, fmt.Errorf("LoadOptions.MaxUnpacked is %d: use a number of bytes, or 0 for the default", o.MaxUnpacked)
	}
	file, size, err := open(path, "volume", fileType.readsVolumes)
	if err != nil {
		return nil, inFile(path, err)
	}
	f := &VolumeFile{path: path, file: file, frames: 1}
	limit := unpack.For(size, o.MaxUnpacked)
	if err := typeOf(path).readVolume(f, size, limit); err != nil {
		file.Close()
		return nil, inFile(path, err)
	}
	if _, inMemory := f.source.(*volume.Volume); inMemory {
		file.Close()
		f.file = nil
	}
	return f, nil
}

// Grid returns the grid that the voxels lie on.
func (f *VolumeFile) Grid() volume.Grid { return f.source.Grid() }

// Layout returns the channels that each voxel has.
func (f *VolumeFile) Layout() volume.Layout { return f.source.Layout() }

// Count returns the number of set voxels.
func (f *VolumeFile) Count() int64 { return f.source.Count() }

// Cubes returns disjoint cubes that hold all set voxels, as [volume.Source] describes.
func (f *VolumeFile) Cubes() []volume.Cube { return f.source.Cubes() }

// Part returns the voxels in cube, which is at least [volume.PartSize] wide, on the whole grid.
func (f *VolumeFile) Part(cube volume.Cube) (*volume.Volume, error) { return f.source.Part(cube) }

// Frames returns how many frames the file has: 1, unless it is an animated .vox.
// The voxels are those of the first.
func (f *VolumeFile) Frames() int { return f.frames }

// Shard returns which share of a job the file holds. It is zero for a whole volume.
func (f *VolumeFile) Shard() Shard {
	if stored, isVxk := f.source.(*vxk.Source); isVxk {
		return Shard(stored.Shard())
	}
	return Shard{}
}

// Close closes the file. The parts that have been read stay valid.
func (f *VolumeFile) Close() error {
	if f.file == nil {
		return nil
	}
	return inFile(f.path, f.file.Close())
}

package npz

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/flate"

	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Read returns the volume in file, an archive of size bytes that [Write], numpy.savez or
// numpy.savez_compressed wrote, unless it takes more memory than limit. Arrays that
// cannot be channels are ignored.
func Read(file io.ReaderAt, size int64, limit unpack.Limit) (*volume.Volume, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		if startsAsZip(file) {
			return nil, errors.New("the file is cut off or damaged: download or copy it again")
		}
		return nil, errors.New("it is not a zip archive, as a .npz is: save it with numpy.savez")
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	grid, err := readGrid(archive)
	if err != nil {
		return nil, err
	}
	return readVoxels(archive, grid, limit)
}

func startsAsZip(file io.ReaderAt) bool {
	var magic [2]byte
	if _, err := file.ReadAt(magic[:], 0); err != nil {
		return false
	}
	return string(magic[:]) == "PK"
}

func explain(key string, err error) error {
	switch {
	case errors.Is(err, errMissing):
		return fmt.Errorf("it has no array %q: "+
			"save a volume with the arrays origin, voxel_size, dims and coords", key)
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the array %q is cut off: save the volume again", key)
	}
	return fmt.Errorf("the array %q: %w: save the volume again", key, err)
}

func readGrid(archive *zip.Reader) (volume.Grid, error) {
	var origin, dims geom.Vec3
	var voxelSize [1]float64
	if err := readNumbers(archive, originKey, origin[:]); err != nil {
		return volume.Grid{}, explain(originKey, err)
	}
	if err := readNumbers(archive, voxelSizeKey, voxelSize[:]); err != nil {
		return volume.Grid{}, explain(voxelSizeKey, err)
	}
	if err := readNumbers(archive, dimsKey, dims[:]); err != nil {
		return volume.Grid{}, explain(dimsKey, err)
	}
	grid := volume.Grid{Origin: origin, VoxelSize: voxelSize[0]}
	for a, dim := range dims {
		if dim != math.Trunc(dim) || math.Abs(dim) > math.MaxInt32 {
			return volume.Grid{}, explain(dimsKey, fmt.Errorf("%v is not a number of voxels", dim))
		}
		grid.Dims[a] = int(dim)
	}
	return grid, grid.Validate()
}

// readNumbers fills dst from a vector of that length, or a single number.
func readNumbers(archive *zip.Reader, key string, dst []float64) error {
	a, err := openArray(archive, key)
	if err != nil {
		return err
	}
	defer a.Close()
	isVector := slices.Equal(a.shape, []int{len(dst)})
	isScalar := len(a.shape) == 0 && len(dst) == 1
	if !isVector && !isScalar {
		return fmt.Errorf("its shape is %s, not (%d,)", tuple(a.shape), len(dst))
	}
	data, err := a.next(len(dst))
	if err != nil {
		return err
	}
	for i := range dst {
		dst[i] = a.float(data[i*a.size:])
	}
	return a.finish()
}

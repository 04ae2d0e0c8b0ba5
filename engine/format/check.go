package format

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/voxkiln/voxkiln/engine/format/internal/atomicfile"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/limit"
	"github.com/voxkiln/voxkiln/internal/machine"
	"github.com/voxkiln/voxkiln/internal/machine/units"
)

// ErrTooLarge means that voxels cannot fit their type of file, or its disk. See [CheckSize].
// It is the same error as engine.ErrTooLarge.
var ErrTooLarge = limit.ErrTooLarge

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

// CheckGrid returns an error if no volume on grid can be written as path's type, such
// as a dense type for which grid is too large. A picture can show any valid grid.
func CheckGrid(path string, grid volume.Grid) error {
	if !IsPicture(path) {
		if err := checkOutputType(path); err != nil {
			return err
		}
	}
	if err := grid.Validate(); err != nil {
		return inFile(path, err)
	}
	check := typeOf(path).checkGrid
	if check == nil {
		return nil
	}
	return inFile(path, check(grid))
}

// SizeOptions tells [CheckSize] more about the voxels. The zero value is the default:
// they may be of any shape, and all go into one file.
type SizeOptions struct {
	// Surface says that the voxels are those of a curved surface. Without it, a .vxk
	// and a .vdb pass with any count, since they store a solid region in a few bytes.
	Surface bool

	// ManyFiles says that the voxels are spread over several files like path, such as
	// numbered frames. Then the disk limits them, and the size of one file does not.
	ManyFiles bool
}

// CheckSize returns an error that matches [ErrTooLarge] if the given number of voxels
// cannot fit in a file of path's type, or on path's disk. It returns another error if
// that disk is full, so call it with 0 voxels while the count is unknown.
//
// It counts the fewest bytes that the voxels take, so a write that it allows may still
// run out of room. It knows those bytes for .vxk, .vox, .vdb, .npz and .ply, and a disk's
// free space on Linux, Windows and macOS. [SaveVolume] does not call it.
func CheckSize(path string, voxels int64, options SizeOptions) error {
	if voxels < 0 {
		return inFile(path, fmt.Errorf("the count of voxels is %d: use 0 or more", voxels))
	}
	t := typeOf(path)
	need := t.size.leastBytes(voxels, options.Surface)
	free, isKnown := freeDiskFor(path)

	fileIsLimited := t.size.limit > 0 && !options.ManyFiles
	diskIsTighter := isKnown && free <= t.size.limit
	switch {
	case fileIsLimited && !diskIsTighter && need > t.size.limit:
		return tooLarge(path, voxels, need, "a "+t.extension+" holds "+units.Bytes(t.size.limit))
	case isKnown && need > free:
		return tooLarge(path, voxels, need, "its disk has room for "+units.Bytes(free))
	case isKnown && free == 0:
		return inFile(path, errors.New("its disk is full, with 0 B free: make room, or write to another disk"))
	}
	return nil
}

// leastBytes returns a lower bound on the size of a file with the given number of voxels.
func (s fileSize) leastBytes(voxels int64, isSurface bool) int64 {
	if !isSurface && !s.listsVoxels {
		return 0
	}
	const beyondAnyDisk = 1 << 62 // keeps the conversion from overflowing
	return int64(min(float64(voxels)*s.leastPerVoxel, beyondAnyDisk))
}

// freeDiskFor returns the free bytes of the disk that path is written to. For a link,
// that is the disk of its target.
func freeDiskFor(path string) (bytes int64, known bool) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		target = path // it is not there yet
	}
	return machine.FreeDisk(filepath.Dir(target))
}

func tooLarge(path string, voxels, need int64, room string) error {
	const advice = "lower the resolution, or write a .vxk to a disk with room"
	return inFile(path, fmt.Errorf("%w: %s voxels or more take at least %s, and %s; %s",
		ErrTooLarge, units.Count(voxels), units.Bytes(need), room, advice))
}

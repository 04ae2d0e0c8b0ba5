package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/internal/machine"
)

const (
	largestVox = 1 << 31

	// mostMovieBytes bounds the frames that are held until a .gif has its palette.
	mostMovieBytes = 2 << 30
)

// What the host has. Tests replace them.
var (
	freeDisk   = machine.FreeDisk
	hostMemory = machine.Memory
)

// leastBytes is what a voxel of a curved surface takes at least, in each sparse type.
var leastBytes = map[string]float64{".vxk": 0.02, ".vdb": 0.1, ".npz": 0.5, ".vox": 4, ".ply": 12}

// listsVoxels reports whether a full region takes as much room as any other voxels.
func listsVoxels(path string) bool {
	return hasType(path, ".npz") || hasType(path, ".vox") || hasType(path, ".ply")
}

// roomFor returns the free bytes of an output's disk. A link is written through.
func roomFor(path string) (bytes int64, known bool) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		target = path // it is not there yet
	}
	return freeDisk(filepath.Dir(target))
}

// checkNotFull refuses an output of any type on a disk without a free byte.
func checkNotFull(path string) error {
	room, known := roomFor(path)
	if known && room == 0 {
		return fmt.Errorf("%s: its disk is full, with 0 B free: make room, or write to another disk", path)
	}
	return nil
}

// checkRoom refuses so many voxels for outputs like path, if they cannot fit.
func checkRoom(path string, voxels int64, inOneFile bool) error {
	need := int64(float64(voxels) * leastBytes[strings.ToLower(filepath.Ext(path))])
	room, known := roomFor(path)
	where := "its disk has room for"
	if inOneFile && hasType(path, ".vox") && (!known || room > largestVox) {
		room = largestVox
		known = true
		where = "a .vox holds"
	}
	if !known || need <= room {
		return nil
	}
	return fmt.Errorf("%s: %w: %s voxels or more take at least %s, and %s %s; lower the resolution, or write a .vxk to a disk with room",
		path, engine.ErrTooLarge, cli.Count(voxels), cli.Bytes(need), where, cli.Bytes(room))
}

// checkMovieRoom refuses a movie whose frames, of so many bytes in all, cannot be held.
func checkMovieRoom(path string, frames int, bytes int64) error {
	room := int64(mostMovieBytes)
	memory := hostMemory()
	if memory > 0 {
		room = min(room, memory)
	}
	if bytes <= room {
		return nil
	}
	return fmt.Errorf("%s: %w: %d frames take %s, and there is memory for %s; lower --size or --fps, or write numbered frames",
		path, engine.ErrTooLarge, frames, cli.Bytes(bytes), cli.Bytes(room))
}

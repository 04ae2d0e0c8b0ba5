package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/internal/machine"
)

// checkKinds refuses outputs that cannot hold what the options make.
func checkKinds(outputs []string, o engine.Options) error {
	for _, output := range outputs {
		switch {
		case hasType(output, ".gif"):
			return fmt.Errorf("%s is a movie: 'voxkiln render' makes those", output)
		case o.Shards > 0 && !hasType(output, ".vxk"):
			return fmt.Errorf("%s cannot hold a shard: write a .vxk, and merge the shards into this type", output)
		case o.FPS > 0 && !frameNumber.MatchString(output) && !hasType(output, ".vox"):
			return fmt.Errorf("%s holds one frame: number the frames, as in f%%03d%s, or write a .vox", output, filepath.Ext(output))
		}
	}
	return nil
}

// checkOutputs refuses, before any work, what could not be written.
func checkOutputs(inputs, outputs []string) error {
	for _, output := range outputs {
		for _, input := range inputs {
			if sameFile(input, output) {
				return cli.Usage(fmt.Errorf("%s is both an input and an output: write to another file", output))
			}
		}
		check := format.CheckOutput
		if format.IsPicture(output) {
			check = func(path string) error { return format.CheckPictures(path, 1, 0) }
		}
		if err := check(output); err != nil {
			return err
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// leastBytes is what a voxel of a curved surface takes at least, in each sparse type.
var leastBytes = map[string]float64{".vxk": 0.02, ".vdb": 0.1, ".npz": 0.5, ".vox": 4, ".ply": 12}

// listsVoxels reports whether a full region takes as much room as any other voxels.
func listsVoxels(path string) bool {
	return hasType(path, ".npz") || hasType(path, ".vox") || hasType(path, ".ply")
}

// checkRoom refuses so many voxels for outputs like path, if they cannot fit.
func checkRoom(path string, voxels int64, inOneFile bool) error {
	need := int64(float64(voxels) * leastBytes[strings.ToLower(filepath.Ext(path))])
	room, where := machine.FreeDisk(filepath.Dir(path)), "its disk has room for"
	if largestVox := int64(1 << 31); inOneFile && hasType(path, ".vox") && (room == 0 || room > largestVox) {
		room, where = largestVox, "a .vox holds"
	}
	if room == 0 || need <= room {
		return nil
	}
	return fmt.Errorf("%s: %w: %s voxels or more take at least %s, and %s %s; lower the resolution, or write a .vxk to a disk with room",
		path, engine.ErrTooLarge, cli.Count(voxels), cli.Bytes(need), where, cli.Bytes(room))
}

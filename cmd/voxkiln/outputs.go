package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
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
		if err := checkNotFull(output); err != nil {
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

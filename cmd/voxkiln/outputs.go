package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
)

// frameNumber matches where an output's name has the number of its frame, as in f%03d.png.
var frameNumber = regexp.MustCompile(`%(0\d{1,2})?d`)

// isNumbered reports whether output stands for one file for each frame.
func isNumbered(output string) bool { return frameNumber.MatchString(output) }

// numbered returns the file of output for frame.
func numbered(output string, frame int) string {
	return frameNumber.ReplaceAllStringFunc(output, func(verb string) string { return fmt.Sprintf(verb, frame) })
}

func hasType(path, extension string) bool { return strings.HasSuffix(strings.ToLower(path), extension) }

// checkTypes refuses outputs whose types cannot hold what the options make.
func checkTypes(outputs []string, o engine.Options) error {
	for _, output := range outputs {
		switch {
		case hasType(output, ".gif"):
			return fmt.Errorf("%s is a movie: 'voxkiln render' makes those", output)
		case o.Shards > 0 && !hasType(output, ".vxk"):
			return fmt.Errorf("%s cannot hold a shard: write a .vxk, and merge the shards into this type", output)
		case o.FPS > 0 && !isNumbered(output) && !hasType(output, ".vox"):
			return fmt.Errorf("%s holds one frame: number the frames, as in f%%03d%s, or write a .vox",
				output, filepath.Ext(output))
		}
	}
	return nil
}

// checkOutputs refuses, before any work, the outputs that could not be written.
func checkOutputs(inputs, outputs []string) error {
	for _, output := range outputs {
		for _, input := range inputs {
			if sameFile(input, output) {
				return cli.Usage(fmt.Errorf("%s is both an input and an output: write to another file", output))
			}
		}
		if err := checkWritable(output); err != nil {
			return err
		}
		// The count of voxels is not known yet, but a full disk already shows.
		if err := format.CheckSize(output, 0, format.SizeOptions{}); err != nil {
			return err
		}
	}
	return nil
}

func checkWritable(path string) error {
	if format.IsPicture(path) {
		return format.CheckPictures(path, 1, 0)
	}
	return format.CheckOutput(path)
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

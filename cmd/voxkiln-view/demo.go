//go:build cgo

package main

import (
	"cmp"
	"fmt"
	"os"

	"github.com/voxkiln/voxkiln/assets"
	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/vk"
)

// demoResolutionOnCPU keeps the demo moving without a GPU.
const demoResolutionOnCPU = 128

// loadDemo reads the built-in scene. It goes through a temporary file, since package
// format takes only paths.
func loadDemo() (cli.Subject, error) {
	path, err := unpackDemo()
	if err != nil {
		return cli.Subject{}, fmt.Errorf("unpacking the demo scene: %w", err)
	}
	defer os.Remove(path)
	sc, err := format.LoadScene(path)
	return cli.Subject{Names: []string{"demo"}, Scene: sc}, err
}

// unpackDemo writes the built-in scene to a temporary file, which the caller must remove.
func unpackDemo() (path string, err error) {
	file, err := os.CreateTemp("", "voxkiln-demo-*.glb")
	if err != nil {
		return "", err
	}
	_, writeErr := file.WriteString(assets.Demo)
	closeErr := file.Close()
	err = cmp.Or(writeErr, closeErr)
	if err != nil {
		_ = os.Remove(file.Name()) // the write's error says more
		return "", err
	}
	return file.Name(), nil
}

// fitDemoToDevice lowers the default resolution on a CPU driver, unless a flag has chosen the grid.
func fitDemoToDevice(options *engine.Options, kind vk.Kind) {
	choseGrid := options.Resolution != 0 || options.VoxelSize != 0 || options.Dims != [3]int{}
	if kind == vk.CPU && !choseGrid {
		options.Resolution = demoResolutionOnCPU
	}
}

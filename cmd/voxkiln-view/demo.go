//go:build cgo

package main

import (
	"cmp"
	"fmt"
	"os"

	"github.com/voxkiln/voxkiln/assets"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// loadDemo goes by way of a temporary file, since package format takes only paths.
func loadDemo() (*scene.Scene, error) {
	file, err := os.CreateTemp("", "voxkiln-demo-*.glb")
	if err == nil {
		defer os.Remove(file.Name())
		_, err = file.WriteString(assets.Demo)
		err = cmp.Or(err, file.Close())
	}
	if err != nil {
		return nil, fmt.Errorf("unpacking the demo scene: %w", err)
	}
	return format.LoadScene(file.Name())
}

// Package demo gives the demo scene to a program that imports package assets. A file
// can be embedded only from its own folder, and that package is not internal.
package demo

import (
	"cmp"
	"fmt"
	"os"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// GLB is assets/demo.glb.
var GLB []byte

// Scene reads it, by way of a temporary file since package format takes only paths.
func Scene() (*scene.Scene, error) {
	file, err := os.CreateTemp("", "voxkiln-demo-*.glb")
	if err == nil {
		defer os.Remove(file.Name())
		_, err = file.Write(GLB)
		err = cmp.Or(err, file.Close())
	}
	if err != nil {
		return nil, fmt.Errorf("unpacking the demo scene: %w", err)
	}
	return format.LoadScene(file.Name())
}

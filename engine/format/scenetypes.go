package format

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/gltf"
	"github.com/voxkiln/voxkiln/engine/format/internal/obj"
	"github.com/voxkiln/voxkiln/engine/format/internal/ply"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// This file gives the readers of models the one signature that fileTypes holds.

type (
	// sceneReader parses data, the content of a model's file.
	sceneReader func(data []byte, readSide sideReader, options LoadOptions) (*scene.Scene, error)

	// sideReader returns the content of a side file: a buffer, a material library or
	// a texture that a model names.
	sideReader func(name string) ([]byte, error)
)

func readGLTF(data []byte, readSide sideReader, options LoadOptions) (*scene.Scene, error) {
	return gltf.Read(data, gltf.Options{Scene: options.Scene, ReadFile: readSide})
}

func readOBJ(data []byte, readSide sideReader, _ LoadOptions) (*scene.Scene, error) {
	return obj.Read(data, readSide)
}

func readPLY(data []byte, readSide sideReader, _ LoadOptions) (*scene.Scene, error) {
	return ply.Read(data, readSide)
}

// selfContained adapts the reader of a format that has no side files.
func selfContained(read func(data []byte) (*scene.Scene, error)) sceneReader {
	return func(data []byte, _ sideReader, _ LoadOptions) (*scene.Scene, error) { return read(data) }
}

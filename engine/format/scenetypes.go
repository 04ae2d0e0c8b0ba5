package format

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/gltf"
	"github.com/voxkiln/voxkiln/engine/format/internal/obj"
	"github.com/voxkiln/voxkiln/engine/format/internal/ply"
	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// This file gives the readers of models the one signature that fileTypes holds.

// sceneReader parses data, the content of a model's file. sideFiles gives it the buffers,
// material libraries and textures that the model names.
type sceneReader func(data []byte, sideFiles sidefile.Reader, options LoadOptions) (*scene.Scene, error)

func readGLTF(data []byte, sideFiles sidefile.Reader, options LoadOptions) (*scene.Scene, error) {
	return gltf.Read(data, gltf.Options{Scene: options.Scene, ReadFile: sideFiles.Read, ReadHeader: sideFiles.ReadHeader})
}

func readOBJ(data []byte, sideFiles sidefile.Reader, _ LoadOptions) (*scene.Scene, error) {
	return obj.Read(data, sideFiles)
}

func readPLY(data []byte, sideFiles sidefile.Reader, _ LoadOptions) (*scene.Scene, error) {
	return ply.Read(data, sideFiles)
}

// selfContained adapts the reader of a format that has no side files.
func selfContained(read func(data []byte) (*scene.Scene, error)) sceneReader {
	return func(data []byte, _ sidefile.Reader, _ LoadOptions) (*scene.Scene, error) { return read(data) }
}

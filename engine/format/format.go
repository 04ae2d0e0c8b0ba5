// Package format loads scenes, and saves and loads volumes, by file type.
//
// A path's extension, in any letter case, gives its type. Files are not trusted:
// a bad one gives an error of one line, with its path, the cause and what to do.
package format

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/voxkiln/voxkiln/engine/format/internal/binvox"
	"github.com/voxkiln/voxkiln/engine/format/internal/faces"
	"github.com/voxkiln/voxkiln/engine/format/internal/gltf"
	"github.com/voxkiln/voxkiln/engine/format/internal/npz"
	"github.com/voxkiln/voxkiln/engine/format/internal/obj"
	"github.com/voxkiln/voxkiln/engine/format/internal/ply"
	"github.com/voxkiln/voxkiln/engine/format/internal/points"
	"github.com/voxkiln/voxkiln/engine/format/internal/source"
	"github.com/voxkiln/voxkiln/engine/format/internal/stl"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var fileTypes = []fileType{
	{extension: ".gltf", readScene: readGLTF},
	{extension: ".glb", readScene: readGLTF, writeVolume: streamed(faces.WriteGLB), showsColor: true},
	{extension: ".obj", readScene: readOBJ, writeVolume: streamed(faces.WriteOBJ)},
	{extension: ".stl", readScene: selfContained(stl.Read), writeVolume: writeSTL, checkGrid: faces.CheckSTL},
	{extension: ".ply", readScene: selfContained(ply.Read), writeVolume: streamed(points.Write), showsColor: true},
	{extension: ".vxk", readVolume: readVxk, writeVolume: writeVxk, showsColor: true},
	{extension: ".vox", readVolume: readVox, writeVolume: writeVox, showsColor: true},
	{extension: ".vdb", writeVolume: writeVdb},
	{extension: ".binvox", readVolume: readWhole(binvox.Read), writeVolume: streamed(binvox.Write), checkGrid: binvox.Check},
	{extension: ".npz", readVolume: readWhole(npz.Read), writeVolume: streamed(npz.Write)},
	{extension: ".npy", readVolume: readWhole(npz.ReadDense), writeVolume: streamed(npz.WriteDense), checkGrid: npz.CheckDense},
}

// fileType has nil for what cannot be done with it.
type fileType struct {
	extension   string
	readScene   sceneReader
	readVolume  volumeReader
	writeVolume volumeWriter
	checkGrid   func(volume.Grid) error
	showsColor  bool
}

type (
	sceneReader func(data []byte, readSide sideReader, options LoadOptions) (*scene.Scene, error)

	// sideReader returns the content of a file that a model names.
	sideReader func(name string) ([]byte, error)
)

func (t fileType) readsScenes() bool   { return t.readScene != nil }
func (t fileType) readsVolumes() bool  { return t.readVolume != nil }
func (t fileType) writesVolumes() bool { return t.writeVolume != nil }

// IsScene reports whether path has the extension of a type that [LoadScene] reads.
func IsScene(path string) bool { return typeOf(path).readsScenes() }

// IsVolume reports whether path has the extension of a type that [LoadVolume] reads.
func IsVolume(path string) bool { return typeOf(path).readsVolumes() }

// typeOf returns a type that can do nothing if the extension is unknown.
func typeOf(path string) fileType {
	for _, t := range fileTypes {
		if strings.EqualFold(t.extension, filepath.Ext(path)) {
			return t
		}
	}
	return fileType{}
}

// typeError says that path is not of a type for the given role, and lists those that are.
func typeError(path, role string, fits func(fileType) bool) error {
	var known []string
	for _, t := range fileTypes {
		if fits(t) {
			known = append(known, t.extension)
		}
	}
	last := len(known) - 1
	list := strings.Join(known[:last], ", ") + " or " + known[last]
	if extension := filepath.Ext(path); extension != "" {
		return fmt.Errorf("%q is not a known type of %s: use %s", extension, role, list)
	}
	return fmt.Errorf("the name has no extension to give the type of %s: use %s", role, list)
}

// inFile puts the path before an error, quoted if it could upset a terminal.
func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	if path == "" || !utf8.ValidString(path) || strings.ContainsFunc(path, func(r rune) bool { return !strconv.IsPrint(r) }) {
		path = strconv.Quote(path)
	}
	return fmt.Errorf("%s: %w", path, source.Cause(err))
}

func readGLTF(data []byte, readSide sideReader, options LoadOptions) (*scene.Scene, error) {
	return gltf.Read(data, gltf.Options{Scene: options.Scene, ReadFile: readSide})
}

func readOBJ(data []byte, readSide sideReader, _ LoadOptions) (*scene.Scene, error) {
	return obj.Read(data, readSide)
}

func selfContained(read func(data []byte) (*scene.Scene, error)) sceneReader {
	return func(data []byte, _ sideReader, _ LoadOptions) (*scene.Scene, error) { return read(data) }
}

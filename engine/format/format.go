// Package format loads scenes, and saves and loads volumes, by file type.
//
// A path's extension, in any letter case, gives its type. Files are not trusted:
// a bad one gives an error of one line, with its path, the cause and what to do.
//
// For a small result, [LoadScene] and [SaveVolume] are all that is needed. For one of
// any size, ask [DefaultChannels] what the output wants, refuse what cannot be written
// with [CheckOutput], [CheckGrid] and [CheckSize], and stream into a [Collector].
package format

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/voxkiln/voxkiln/engine/format/internal/binvox"
	"github.com/voxkiln/voxkiln/engine/format/internal/faces"
	"github.com/voxkiln/voxkiln/engine/format/internal/npz"
	"github.com/voxkiln/voxkiln/engine/format/internal/points"
	"github.com/voxkiln/voxkiln/engine/format/internal/source"
	"github.com/voxkiln/voxkiln/engine/format/internal/stl"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// fileTypes has one entry for each format. Messages list the extensions in this order.
var fileTypes = []fileType{
	{extension: ".gltf", readScene: readGLTF},
	{extension: ".glb", readScene: readGLTF, writeVolume: streamed(faces.WriteGLB), showsColor: true},
	{extension: ".obj", readScene: readOBJ, writeVolume: streamed(faces.WriteOBJ)},
	{extension: ".stl", readScene: selfContained(stl.Read), writeVolume: writeSTL, checkGrid: faces.CheckSTL},
	{
		extension:   ".ply",
		readScene:   readPLY,
		writeVolume: streamed(points.Write),
		showsColor:  true,
		size:        fileSize{leastPerVoxel: 12, listsVoxels: true},
	},
	{
		extension:   ".vxk",
		readVolume:  readVxk,
		writeVolume: writeVxk,
		showsColor:  true,
		size:        fileSize{leastPerVoxel: 0.02},
	},
	{
		extension:   ".vox",
		readVolume:  readVox,
		writeVolume: writeVox,
		showsColor:  true,
		size:        fileSize{leastPerVoxel: 4, listsVoxels: true, limit: 2 << 30},
	},
	{extension: ".vdb", writeVolume: writeVdb, size: fileSize{leastPerVoxel: 0.1}},
	{
		extension:   ".binvox",
		readVolume:  readWhole(binvox.Read),
		writeVolume: streamed(binvox.Write),
		checkGrid:   binvox.Check,
	},
	{
		extension:   ".npz",
		readVolume:  readWhole(npz.Read),
		writeVolume: streamed(npz.Write),
		size:        fileSize{leastPerVoxel: 0.5, listsVoxels: true},
	},
	{
		extension:   ".npy",
		readVolume:  readWhole(npz.ReadDense),
		writeVolume: streamed(npz.WriteDense),
		checkGrid:   npz.CheckDense,
	},
	{extension: ".png", writePictures: writePNG},
	{extension: ".gif", writePictures: writeGIF},
}

// The types that can do more than the others.
const (
	animatedExtension = ".vox" // holds the voxels of several frames
	shardExtension    = ".vxk" // holds a shard
	movieExtension    = ".gif" // holds several pictures
)

// fileType is all that is known about a format. A function is nil where the format
// cannot do that job.
type fileType struct {
	extension     string
	readScene     sceneReader
	readVolume    volumeReader
	writeVolume   volumeWriter
	writePictures pictureWriter

	checkGrid  func(volume.Grid) error // nil if any grid will do
	showsColor bool                    // see [ShowsColor]
	size       fileSize                // zero if the count of voxels does not tell the size
}

// fileSize is what [CheckSize] knows about the size of a format's files.
type fileSize struct {
	leastPerVoxel float64 // the fewest bytes that a voxel of a curved surface takes
	listsVoxels   bool    // a voxel of a solid region takes as many
	limit         int64   // the most bytes in one file, or 0 for no limit
}

func (t fileType) readsScenes() bool    { return t.readScene != nil }
func (t fileType) readsVolumes() bool   { return t.readVolume != nil }
func (t fileType) writesVolumes() bool  { return t.writeVolume != nil }
func (t fileType) writesPictures() bool { return t.writePictures != nil }

// IsScene reports whether path has the extension of a type that [LoadScene] reads.
func IsScene(path string) bool { return typeOf(path).readsScenes() }

// IsVolume reports whether path has the extension of a type that [LoadVolume] reads.
func IsVolume(path string) bool { return typeOf(path).readsVolumes() }

// IsPicture reports whether path has the extension of a type that [SavePictures] writes.
func IsPicture(path string) bool { return typeOf(path).writesPictures() }

// typeOf returns the type of path. For an unknown extension, that type can do nothing.
func typeOf(path string) fileType {
	for _, t := range fileTypes {
		if strings.EqualFold(t.extension, filepath.Ext(path)) {
			return t
		}
	}
	return fileType{}
}

// typeError says that path is not of a type for role, such as "model", and lists the
// types that fit.
func typeError(path, role string, fits func(fileType) bool) error {
	extension := filepath.Ext(path)
	if extension == "" {
		return fmt.Errorf("the name has no extension to give the type of %s: use %s", role, listTypes(fits))
	}
	return fmt.Errorf("%q is not a known type of %s: use %s", extension, role, listTypes(fits))
}

// listTypes returns the extensions of the types that fit, as in ".a, .b or .c".
func listTypes(fits func(fileType) bool) string {
	var extensions []string
	for _, t := range fileTypes {
		if fits(t) {
			extensions = append(extensions, t.extension)
		}
	}
	last := len(extensions) - 1
	return strings.Join(extensions[:last], ", ") + " or " + extensions[last]
}

// inFile puts path before err, quoted if it could upset a terminal. A nil err stays nil.
func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	if path == "" || !isPrintable(path) {
		path = strconv.Quote(path)
	}
	return fmt.Errorf("%s: %w", path, source.Cause(err))
}

func isPrintable(text string) bool {
	isUnprintable := func(r rune) bool { return !strconv.IsPrint(r) }
	return utf8.ValidString(text) && !strings.ContainsFunc(text, isUnprintable)
}

// Package obj reads Wavefront OBJ files, and their MTL libraries.
//
// Faces may have any number of corners, convex or concave, written as v, v/vt,
// v//vn or v/vt/vn, with indices that count from 1 or back from -1. Each "o"
// statement with faces becomes a node with a mesh for each material. A line
// that ends in a backslash continues, unless it is a comment or the next line is
// a statement of its own. Text may be UTF-8 or UTF-16, with any line ending.
//
// Points, lines, free-form surfaces and unknown statements are skipped with a
// counted warning. So are damaged or missing normals, texture coordinates, colours
// and materials. A file without faces is an error, and so is a decimal comma. The
// format has no end mark, so a file that is cut off after a whole face, or inside
// its last index, cannot be told from a complete one.
//
// A model far from the origin keeps its precision, through an offset in the
// transform of its node. Coordinates that are NaN or infinite are passed on.
package obj

import (
	"slices"
	"sync"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// file is read in three passes, each parallel over its chunks: a survey that
// counts, then the vertices, then the faces, which need both to be resolved.
type file struct {
	source []byte // before lines were joined, for line numbers
	chunks []chunk
	counts counts

	points     []geom.Vec3
	uvs        [][2]float32
	normals    [][3]float32
	colors     [][4]float32 // nil unless a vertex has one
	makeColors sync.Once
}

// Read parses the OBJ file in data, which it neither changes nor keeps. Its images
// use files again when they are loaded.
func Read(data []byte, files sidefile.Reader) (*scene.Scene, error) {
	data, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	f := &file{source: data}
	for _, lines := range text.NewScanner(joinContinuedLines(data), 0).Chunks(nil) {
		f.chunks = append(f.chunks, chunk{lines: lines})
	}
	if err := f.eachChunk(f.survey); err != nil {
		return nil, err
	}
	if err := f.allocateLists(); err != nil {
		return nil, err
	}
	if err := f.eachChunk(f.readVertices); err != nil {
		return nil, err
	}
	if err := f.eachChunk(f.readFaces); err != nil {
		return nil, err
	}
	return f.scene(files)
}

// allocateLists adds up the survey's counts, tells each chunk where its part of
// each list starts, and allocates the lists.
func (f *file) allocateLists() error {
	for i := range f.chunks {
		f.chunks[i].first = f.counts
		for list, count := range f.chunks[i].counts {
			f.counts[list] += count
		}
	}
	if err := assemble.CheckVertexCount(slices.Max(f.counts[:])); err != nil {
		return err
	}
	f.points = make([]geom.Vec3, f.counts[positionList])
	f.uvs = make([][2]float32, f.counts[uvList])
	f.normals = make([][3]float32, f.counts[normalList])
	return nil
}

func (f *file) eachChunk(pass func(*chunk) error) error {
	return parallel.Try(len(f.chunks), func(i int) error { return pass(&f.chunks[i]) })
}

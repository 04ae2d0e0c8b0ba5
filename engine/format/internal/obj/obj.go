// Package obj reads the geometry of Wavefront OBJ files.
//
// Faces may have any number of corners, convex or concave, written as v, v/vt,
// v//vn or v/vt/vn, with indices that count from 1 or back from -1. Each "o"
// statement with faces becomes a named mesh; groups do not divide a mesh. A line
// that ends in a backslash continues, unless it is a comment or the next line is
// a statement of its own. Text may be UTF-8 or UTF-16, with any line ending.
//
// Points, lines, free-form surfaces and unknown statements are skipped with a
// counted warning. Normals, texture coordinates, vertex colours and materials are
// not read. A file without faces is an error, and so is a decimal comma. The
// format has no end mark, so a file that is cut off after a whole face, or inside
// its last index, cannot be told from a complete one.
//
// A model far from the origin keeps its precision, through an offset in the
// transform of its node. Coordinates that are NaN or infinite are passed on.
package obj

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// file is read in three passes, each parallel over its chunks: a survey that
// counts, then the vertices, then the faces, which need both to be resolved.
type file struct {
	source []byte // before lines were joined, for line numbers
	chunks []chunk
	points []geom.Vec3
}

// Read parses an OBJ file. It neither changes nor keeps data.
func Read(data []byte) (*scene.Scene, error) {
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
	vertices := 0
	for i := range f.chunks {
		c := &f.chunks[i]
		c.firstVertex = vertices
		vertices += c.vertices
	}
	if err := assemble.CheckVertexCount(vertices); err != nil {
		return nil, err
	}
	f.points = make([]geom.Vec3, vertices)
	if err := f.eachChunk(f.readVertices); err != nil {
		return nil, err
	}
	if err := f.eachChunk(f.readFaces); err != nil {
		return nil, err
	}
	return f.scene()
}

func (f *file) eachChunk(pass func(*chunk) error) error {
	return parallel.Try(len(f.chunks), func(i int) error { return pass(&f.chunks[i]) })
}

// scene joins the results of the chunks.
func (f *file) scene() (*scene.Scene, error) {
	var skipped omissions
	parts := make([][][3]uint32, len(f.chunks))
	objects, count := []object{{}}, 0
	for i, c := range f.chunks {
		for _, o := range c.objects {
			objects = append(objects, object{o.name, count + o.firstTriangle})
		}
		parts[i], count = c.triangles, count+len(c.triangles)
		skipped.add(c.skipped)
	}
	if count == 0 {
		return nil, f.noTriangles(skipped)
	}

	triangles := parallel.Concat(parts)
	positions, transform := assemble.Narrow(f.points, triangles)
	node := &scene.Node{Transform: transform, Meshes: splitObjects(objects, positions, triangles)}
	return &scene.Scene{Nodes: []*scene.Node{node}, Warnings: skipped.warnings(f.source)}, nil
}

func (f *file) noTriangles(skipped omissions) error {
	switch {
	case skipped.surfaces > 0:
		return fmt.Errorf("the file has %s (NURBS) but no faces: export the model as polygons", assemble.Count(skipped.surfaces, "free-form surface"))
	case len(f.points) == 0 && bytes.IndexByte(f.source, 0) >= 0:
		return errors.New("the file is binary, but a Wavefront OBJ file is text: check its type")
	case len(f.points) == 0 && skipped.unknown > 0:
		return fmt.Errorf("the file has no vertices, and %s is not an OBJ statement: check its type", skipped.firstUnknownIn(f.source))
	}
	return skipped.NoTriangles(len(f.points))
}

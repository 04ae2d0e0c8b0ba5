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
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sync"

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
	counts counts

	points     []geom.Vec3
	uvs        [][2]float32
	normals    [][3]float32
	colors     [][4]float32 // nil unless a vertex has one
	makeColors sync.Once
}

// Read parses an OBJ file. It neither changes nor keeps data. readFile returns a
// side file by its path. Images call it when they are loaded, perhaps at once.
func Read(data []byte, readFile func(name string) ([]byte, error)) (*scene.Scene, error) {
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
	for i := range f.chunks {
		f.chunks[i].first = f.counts
		for list, count := range f.chunks[i].counts {
			f.counts[list] += count
		}
	}
	if err := assemble.CheckVertexCount(slices.Max(f.counts[:])); err != nil {
		return nil, err
	}
	f.points = make([]geom.Vec3, f.counts[positionList])
	f.uvs, f.normals = make([][2]float32, f.counts[uvList]), make([][3]float32, f.counts[normalList])
	if err := f.eachChunk(f.readVertices); err != nil {
		return nil, err
	}
	if err := f.eachChunk(f.readFaces); err != nil {
		return nil, err
	}
	return f.scene(readFile)
}

func (f *file) eachChunk(pass func(*chunk) error) error {
	return parallel.Try(len(f.chunks), func(i int) error { return pass(&f.chunks[i]) })
}

// scene joins the results of the chunks.
func (f *file) scene(readFile func(name string) ([]byte, error)) (*scene.Scene, error) {
	var skipped omissions
	var marks []mark
	var libraries []string
	count := 0
	for _, c := range f.chunks {
		for _, m := range c.marks {
			marks = append(marks, mark{m.kind, m.name, count + m.firstTriangle})
		}
		libraries, count = append(libraries, c.libraries...), count+len(c.triangles[positionList])
		skipped.add(c.skipped)
	}
	if count == 0 {
		return nil, f.noTriangles(skipped)
	}

	all := faces{positionList: f.join(positionList)}
	for list := uvList; list < listCount; list++ {
		if skipped.bad[list].err == nil {
			all[list] = f.join(list)
		}
	}
	if skipped.bad[positionList].err != nil {
		f.colors = nil
	}
	assemble.Linearize(f.colors)
	positions, transform := assemble.Narrow(f.points, all[positionList])

	nodes, parts := divide(marks, count)
	if !slices.ContainsFunc(parts, func(p part) bool { return p.material != "" }) {
		libraries = nil
	}
	materials := readLibraries(libraries, readFile)
	for i, mesh := range f.meshes(parts, all, positions) {
		node := parts[i].node
		mesh.Name, mesh.Material = node.Name, materials.material(parts[i].material)
		node.Transform, node.Meshes = transform, append(node.Meshes, mesh)
	}
	return &scene.Scene{Nodes: nodes, Warnings: append(skipped.warnings(f.source), materials.warnings()...)}, nil
}

// join returns the indices of all triangles into one list.
func (f *file) join(list int) [][3]uint32 {
	parts := make([][][3]uint32, len(f.chunks))
	for i := range f.chunks {
		parts[i] = f.chunks[i].triangles[list]
	}
	return parallel.Concat(parts)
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

// Package ply reads Stanford PLY files.
//
// The body may be ASCII or binary in either byte order, and elements and their
// properties may have any order and type. Positions are x, y and z of the element
// "vertex". Triangles come from the list vertex_indices (or vertex_index) of
// "face", whose polygons may be concave, and of "tristrips", where -1 starts a new
// strip and a repeated index joins two. Edges, faces of one or two corners and
// data after the last element are skipped with a counted warning.
//
// Vertices may have normals, and they or the faces may have sRGB colours. A
// vertex's other numbers become the mesh's values. Each "comment TextureFile" names
// a texture, whose coordinates are on the vertices or in the faces' list texcoord.
//
// Text may be UTF-8 or UTF-16, with any line ending. A decimal comma is an error,
// and so is a point cloud or any other file without triangles.
//
// A model far from the origin that is stored as text, doubles or integers keeps
// its precision, through an offset in the transform of its node. Coordinates that
// are NaN or infinite are passed on.
package ply

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// file is read in steps: its header, then where the records of each element lie,
// then the records that matter, in parallel.
type file struct {
	data  []byte
	files sidefile.Reader
	*header

	wrapped  bool // the records of an ASCII body are not one to a line
	tally    assemble.Tally
	warnings []string
}

// Read parses the PLY file in data, which it neither changes nor keeps. Its images
// use files again when they are loaded.
func Read(data []byte, files sidefile.Reader) (*scene.Scene, error) {
	data, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	header, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	f := &file{data: data, files: files, header: header}
	if err := f.locate(); err != nil {
		return nil, err
	}
	if edges := f.element("edge"); edges != nil {
		f.tally.Lines = edges.count
	}
	vertices, err := f.readVertices()
	if err != nil {
		return nil, err
	}
	faces, err := f.readFaces(vertices)
	if err != nil {
		return nil, err
	}
	return f.scene(vertices, faces)
}

// locate finds where the records of every element lie.
func (f *file) locate() error {
	if f.encoding == ascii {
		return f.locateText()
	}
	return f.locateBinary()
}

// scene returns a scene with one node, which has a mesh for each texture.
func (f *file) scene(v *vertices, all *faces) (*scene.Scene, error) {
	triangles := parallel.Concat(all.parts)
	if len(triangles) == 0 {
		return nil, f.tally.NoTriangles(v.count)
	}
	mesh := &scene.Mesh{
		Positions: v.narrow,
		Triangles: triangles,
		Normals:   v.normals,
		Colors:    v.colors,
		Values:    v.values,
	}
	sc := scene.New(mesh)
	if v.wide != nil {
		mesh.Positions, sc.Nodes[0].Transform = assemble.Narrow(v.wide, triangles)
	}
	if all.colors != nil {
		f.colorFaces(mesh, all)
	}
	if len(f.textures) > 0 {
		sc.Nodes[0].Meshes = f.applyTextures(mesh, all.mappings)
	}
	sc.Warnings = append(f.tally.Warnings(), f.warnings...)
	return sc, nil
}

func (f *file) warn(warning string) { f.warnings = append(f.warnings, warning) }

// warnOfSurplus says that count bytes or lines, as unit says, follow the last record.
func (f *file) warnOfSurplus(count int, unit string) {
	f.warn(fmt.Sprintf("skipped %s after the last record that the header declares", assemble.Count(count, unit)))
}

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
// vertex's other numbers become the mesh's values. Textures are not read.
//
// Text may be UTF-8 or UTF-16, with any line ending. A decimal comma is an error,
// and so is a point cloud or any other file without triangles.
//
// A model far from the origin that is stored as text, doubles or integers keeps
// its precision, through an offset in the transform of its node. Coordinates that
// are NaN or infinite are passed on.
package ply

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// file is read in steps: its header, then where the records of each element lie,
// then the records that matter, in parallel.
type file struct {
	data []byte
	*header

	wrapped  bool // the records of an ASCII body are not one to a line
	tally    assemble.Tally
	warnings []string
}

// Read parses a PLY file. It neither changes nor keeps data.
func Read(data []byte) (*scene.Scene, error) {
	data, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	f := &file{data: data}
	if f.header, err = readHeader(data); err != nil {
		return nil, err
	}
	if f.encoding == ascii {
		err = f.locateText()
	} else {
		err = f.locateBinary()
	}
	if err != nil {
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
	triangles := parallel.Concat(faces.parts)
	if len(triangles) == 0 {
		return nil, f.tally.NoTriangles(vertices.count)
	}

	mesh := &scene.Mesh{Positions: vertices.narrow, Triangles: triangles, Normals: vertices.normals, Colors: vertices.colors, Values: vertices.values}
	sc := scene.New(mesh)
	if vertices.wide != nil {
		mesh.Positions, sc.Nodes[0].Transform = assemble.Narrow(vertices.wide, triangles)
	}
	if faces.colors != nil {
		f.colorFaces(mesh, faces)
	}
	sc.Warnings = append(f.tally.Warnings(), f.warnings...)
	return sc, nil
}

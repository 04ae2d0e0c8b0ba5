// Package draco decodes meshes in version 2.2 of the Draco bitstream, which the
// glTF extension KHR_draco_mesh_compression holds.
//
// A stream has the triangles first, as plain indices or coded by Edgebreaker, and
// then the attributes. An attribute is mostly stored as integers, each a correction
// to what the values before it predict.
//
// Points and triangles come in the same order as from Draco's own decoder, because
// glTF may keep further attributes and morph targets outside the stream.
package draco

import (
	"errors"
	"fmt"
)

const (
	magic        = "DRACO"
	versionMajor = 2
	versionMinor = 2
	hasMetadata  = 0x8000

	// maxCount bounds the triangles and the points, so that a corner fits an int32.
	maxCount = 1 << 28
)

// The kinds of geometry.
const (
	pointCloud = iota
	triangleMesh
)

// The ways to store triangles.
const (
	sequentialMethod = iota
	edgebreakerMethod
)

// Mesh is a decoded stream.
type Mesh struct {
	Points     int
	Triangles  [][3]uint32        // all below Points
	Attributes map[int]*Attribute // by the ids that glTF refers to
}

// Reserve is called before count items of size bytes each are allocated, and its
// error ends the decoding. A regular mesh can take next to no bytes, so the length
// of a stream says little about its size, and the caller must set the limit. The
// time taken is in proportion to the memory and the stream.
type Reserve func(count, size int) error

// Decode returns the mesh in data, which it neither changes nor keeps. It asks
// reserve for the memory that it needs.
func Decode(data []byte, reserve Reserve) (*Mesh, error) {
	s := &stream{data: data, reserve: reserve}
	method := readHeader(s)
	if s.err != nil {
		return nil, s.err
	}
	var mesh Mesh
	var surface *surface
	switch method {
	case sequentialMethod:
		readSequential(s, &mesh)
	case edgebreakerMethod:
		surface = readEdgebreaker(s, &mesh)
	default:
		s.unknown("connectivity method", int(method))
	}
	if s.err != nil {
		return nil, s.err
	}
	mesh.Attributes = readAttributes(s, mesh.Points, surface)
	if s.err != nil {
		return nil, s.err
	}
	return &mesh, nil
}

func readHeader(s *stream) (method byte) {
	if string(s.take(len(magic))) != magic {
		s.fail(errors.New("the data does not start with \"DRACO\""))
	}
	major := s.byte()
	minor := s.byte()
	geometry := s.byte()
	method = s.byte()
	flags := s.uint(2)
	switch {
	case geometry == pointCloud:
		s.fail(errors.New("the data is a point cloud, which has no triangles"))
	case geometry != triangleMesh:
		s.unknown("kind of geometry", int(geometry))
	case major != versionMajor || minor != versionMinor:
		s.fail(fmt.Errorf("the data has bitstream version %d.%d, and only %d.%d is read",
			major, minor, versionMajor, versionMinor))
	case flags&hasMetadata != 0:
		skipMetadata(s)
	}
	return method
}

// skipMetadata skips the metadata: a tree of entries for each of some attributes,
// and one for the mesh.
func skipMetadata(s *stream) {
	for range s.length() {
		s.varint() // the attribute
		skipTree(s)
	}
	skipTree(s)
}

func skipTree(s *stream) {
	for pending := 0; s.err == nil; pending-- {
		for range s.length() {
			s.take(int(s.byte())) // an entry's name
			s.block()             // and its value
		}
		pending += s.length() // the subtrees
		if pending == 0 {
			return
		}
		s.take(int(s.byte())) // the next subtree's name
	}
}

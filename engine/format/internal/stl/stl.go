// Package stl reads binary and ASCII STL files.
//
// The two are told apart by their size and content, so a binary header may start
// with "solid". A binary file that declares 0 triangles but holds whole ones is
// read, with a warning; bytes after the declared triangles get a warning too.
//
// An ASCII file may hold several solids, which become named nodes. Keywords may
// be in any letter case and laid out in any way, a facet may be a polygon, and
// the text may be UTF-8 or UTF-16, with any line ending. A decimal comma is an
// error, and so is a missing last "endsolid", the only sign of some cut-off
// files. A model far from the origin keeps its precision, through an offset in
// the transform of its node.
//
// The order of a facet's vertices gives its front; stored normals are not read.
// A binary file may have the colours of VisCAM or of Magics. Equal vertices of one
// colour become one. NaN and infinity are passed on.
package stl

import (
	"bytes"

	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Read parses the STL file in data, which it neither changes nor keeps.
func Read(data []byte) (*scene.Scene, error) {
	if len(data) >= headerSize && int64(len(data)) == headerSize+facetSize*declaredFacets(data) {
		return readBinary(data)
	}
	decoded, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	// Text has no zero bytes. A binary file of fewer than 16 million triangles
	// has one in its count, and any other has one soon after.
	const sample = 1024
	hasZeroByte := bytes.IndexByte(decoded[:min(sample, len(decoded))], 0) >= 0
	if hasZeroByte && !startsWithFacets(decoded) {
		return readBinary(data)
	}
	return readASCII(bytes.TrimRight(decoded, "\x00"))
}

// startsWithFacets recognises a text whose first line or end is padded with zero
// bytes.
func startsWithFacets(data []byte) bool {
	s := text.NewScanner(data, 0)
	s.NextLine()
	return text.IsKeyword(s.Word(), "facet") && text.IsKeyword(s.Word(), "normal")
}

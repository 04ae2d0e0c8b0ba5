package obj

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/polygon"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/geom"
)

// absent is the index of a normal or of texture coordinates that a corner lacks.
const absent = math.MaxUint32

// faces holds the indices of triangles into each list that is in use.
type faces [listCount][][3]uint32

// faceReader turns the faces of one chunk into triangles.
type faceReader struct {
	*file
	chunk *chunk
	seen  counts // the length of each list before the current line

	triangulator polygon.Triangulator
	corners      []assemble.Corner // of the current face
	order        []uint32          // 0, 1, 2 and so on: the face's outline, as indices into corners
	pieces       [][3]uint32       // the face's triangles, as indices into corners
}

// readFaces triangulates the faces of a chunk, and notes where objects and
// materials start.
func (f *file) readFaces(c *chunk) error {
	if c.faces == 0 && !c.hasMarks {
		return nil
	}
	r := &faceReader{file: f, chunk: c, seen: c.first}
	r.triangulator.Position = func(i uint32) geom.Vec3 { return f.points[r.corners[i][positionList]] }
	for s := c.lines; s.SkipSpace(); s.NextLine() {
		kind := classify(s.Field())
		switch kind {
		case vertex, textureVertex, vertexNormal:
			r.seen[kind-vertex]++
		case objectName, materialName:
			name := argument(&s)
			c.marks = append(c.marks, mark{kind: kind, name: name, firstTriangle: len(c.triangles[positionList])})
		case face:
			if err := r.readFace(&s); err != nil {
				return f.errorAt(&s, err)
			}
		}
	}
	c.skipped.Tangled = r.triangulator.Tangled
	return nil
}

func (r *faceReader) readFace(s *text.Scanner) error {
	if err := r.readCorners(s); err != nil {
		return err
	}
	if len(r.corners) < 3 {
		if s.Offset() == len(r.source) {
			return errCutOff
		}
		r.chunk.skipped.ShortFace(len(r.corners))
		return nil
	}
	pieces := wholeFace
	if len(r.corners) > 3 {
		pieces = r.triangulate()
	}
	for list := range listCount {
		if r.counts[list] > 0 {
			r.addTriangles(list, pieces)
		}
	}
	return nil
}

// wholeFace is the triangulation of a face that is a triangle.
var wholeFace = [][3]uint32{{0, 1, 2}}

// triangulate returns the triangles of the current face, as indices into r.corners.
func (r *faceReader) triangulate() [][3]uint32 {
	for len(r.order) < len(r.corners) {
		r.order = append(r.order, uint32(len(r.order)))
	}
	r.pieces = r.triangulator.Append(r.pieces[:0], r.order[:len(r.corners)])
	return r.pieces
}

// addTriangles appends to the chunk the indices that the corners of pieces have in list.
func (r *faceReader) addTriangles(list int, pieces [][3]uint32) {
	triangles := r.chunk.triangles[list]
	if triangles == nil { // most files have only triangles, or only quads
		triangles = make([][3]uint32, 0, r.chunk.faces*min(len(pieces), 2))
	}
	for _, piece := range pieces {
		triangles = append(triangles, [3]uint32{})
		t := &triangles[len(triangles)-1]
		t[0] = r.corners[piece[0]][list]
		t[1] = r.corners[piece[1]][list]
		t[2] = r.corners[piece[2]][list]
	}
	r.chunk.triangles[list] = triangles
}

// readCorners reads the rest of an "f" statement into r.corners. A corner is written
// as v, v/vt, v//vn or v/vt/vn.
func (r *faceReader) readCorners(s *text.Scanner) error {
	r.corners = r.corners[:0]
	for hasField(s) {
		before := *s
		number, ok := s.Int()
		if !ok {
			return notAnIndexError(before.Field())
		}
		r.corners = append(r.corners, assemble.Corner{absent, absent, absent})
		corner := &r.corners[len(r.corners)-1]
		corner[positionList] = r.resolve(positionList, number)

		list := uvList
		for ; list < listCount && s.Skip('/'); list++ {
			other, given := s.IntHere()
			if !given || r.counts[list] == 0 {
				continue
			}
			corner[list] = r.resolve(list, other)
			if corner[list] == absent && other != 0 {
				r.chunk.skipped.strayIndices++
			}
		}
		hasSlash := list > uvList

		// Only a comment may be stuck to the index of a position.
		tail := s.Tail()
		if len(tail) > 0 && !hasSlash && tail[0] != '#' {
			return notAnIndexError(before.Field())
		}
		if corner[positionList] == absent {
			return rangeError(number, r.seen[positionList], len(r.points))
		}
		if len(tail) > 0 && bytes.IndexByte(tail, '#') >= 0 {
			break
		}
	}
	return nil
}

func notAnIndexError(field []byte) error {
	return fmt.Errorf("%s is not a vertex index: correct the face, or export the file again", text.Quote(field))
}

// resolve returns the index into list, from 0, that number stands for. It returns
// absent if that is out of range. A negative number counts back from the current line.
func (r *faceReader) resolve(list int, number int64) uint32 {
	index := number - 1
	if number < 0 {
		index = int64(r.seen[list]) + number
	}
	if index < 0 || index >= int64(r.counts[list]) {
		return absent
	}
	return uint32(index)
}

// rangeError says why number is no vertex. seen vertices come before the face, and
// the file has total.
func rangeError(number int64, seen, total int) error {
	switch {
	case number == 0:
		return errors.New("a face uses vertex 0, but OBJ counts from 1: correct the indices, or export the file again")
	case number < 0:
		return fmt.Errorf("a face uses vertex %d, but only %d come before it: "+
			"correct the index, or export the file again", number, seen)
	}
	return fmt.Errorf("a face uses vertex %d, but the file has only %d: "+
		"correct the index, or export the file again", number, total)
}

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
	seen  counts // before the current line

	triangulator polygon.Triangulator
	corners      []assemble.Corner
	order        []uint32    // 0, 1, 2 and so on
	tiles        [][3]uint32 // of indices into corners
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
		switch kind := classify(s.Field()); kind {
		case vertex, textureVertex, vertexNormal:
			r.seen[kind-vertex]++
		case objectName, materialName:
			c.marks = append(c.marks, mark{kind, argument(&s), len(c.triangles[positionList])})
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
	tiles := wholeFace
	if len(r.corners) > 3 {
		for len(r.order) < len(r.corners) {
			r.order = append(r.order, uint32(len(r.order)))
		}
		r.tiles = r.triangulator.Append(r.tiles[:0], r.order[:len(r.corners)])
		tiles = r.tiles
	}
	for list := range listCount {
		if r.counts[list] > 0 {
			r.addTiles(list, tiles)
		}
	}
	return nil
}

// wholeFace is the tiling of a triangle.
var wholeFace = [][3]uint32{{0, 1, 2}}

func (r *faceReader) addTiles(list int, tiles [][3]uint32) {
	triangles := r.chunk.triangles[list]
	if triangles == nil { // most files have only triangles, or only quads
		triangles = make([][3]uint32, 0, r.chunk.faces*min(len(tiles), 2))
	}
	for _, tile := range tiles {
		triangles = append(triangles, [3]uint32{})
		t := &triangles[len(triangles)-1]
		t[0], t[1], t[2] = r.corners[tile[0]][list], r.corners[tile[1]][list], r.corners[tile[2]][list]
	}
	r.chunk.triangles[list] = triangles
}

func (r *faceReader) readCorners(s *text.Scanner) error {
	for r.corners = r.corners[:0]; hasField(s); {
		before := *s
		number, ok := s.Int()
		r.corners = append(r.corners, assemble.Corner{absent, absent, absent})
		corner := &r.corners[len(r.corners)-1]
		corner[positionList] = r.resolve(positionList, number)
		list := uvList
		for ; ok && list < listCount && s.Skip('/'); list++ {
			if other, given := s.IntHere(); given && r.counts[list] > 0 {
				if corner[list] = r.resolve(list, other); corner[list] == absent && other != 0 {
					r.chunk.skipped.strayIndices++
				}
			}
		}
		tail := s.Tail()
		if !ok || len(tail) > 0 && list == uvList && tail[0] != '#' {
			return fmt.Errorf("%s is not a vertex index: correct the face, or export the file again", text.Quote(before.Field()))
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

// resolve returns the index, from 0, that a number stands for, or absent.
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

func rangeError(number int64, seen, total int) error {
	switch {
	case number == 0:
		return errors.New("a face uses vertex 0, but OBJ counts from 1: correct the indices, or export the file again")
	case number < 0:
		return fmt.Errorf("a face uses vertex %d, but only %d come before it: correct the index, or export the file again", number, seen)
	}
	return fmt.Errorf("a face uses vertex %d, but the file has only %d: correct the index, or export the file again", number, total)
}

package obj

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/polygon"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/geom"
)

var errCutOff = errors.New("the file is cut off inside this statement: copy or export it again")

// chunk is a run of lines and what the passes found in it.
type chunk struct {
	lines text.Scanner

	vertices, faces int
	hasObjects      bool
	firstVertex     int // the number of vertices in earlier chunks

	triangles [][3]uint32
	objects   []object
	skipped   omissions
}

// survey counts the statements of a chunk.
func (f *file) survey(c *chunk) error {
	for s := c.lines; s.SkipSpace(); s.NextLine() {
		start := s.Offset()
		switch keyword := s.Field(); classify(keyword) {
		case vertex:
			c.vertices++
		case face:
			c.faces++
		case objectName:
			c.hasObjects = true
		case pointList:
			for ; hasField(&s); s.Field() {
				c.skipped.Points++
			}
		case polyline:
			c.skipped.Lines++
		case surface:
			c.skipped.surfaces++
		case unknown:
			if isDamagedGeometry(keyword) {
				return text.AtLine(f.source, start, fmt.Errorf("%s is not a statement: write a plain v or f and a space", text.Quote(keyword)))
			}
			c.skipped.add(omissions{unknown: 1, firstUnknown: start})
		}
	}
	return nil
}

// readVertices fills the chunk's part of f.points.
func (f *file) readVertices(c *chunk) error {
	points := f.points[c.firstVertex:][:c.vertices]
	for s := c.lines; len(points) > 0; s.NextLine() {
		if classify(s.Word()) != vertex {
			continue
		}
		// A weight or a colour may follow the three coordinates.
		for axis := range 3 {
			var err error
			if points[0][axis], err = readCoordinate(&s); err != nil {
				return f.errorAt(&s, err)
			}
		}
		points = points[1:]
	}
	return nil
}

func readCoordinate(s *text.Scanner) (float64, error) {
	before := *s
	value, err := s.Float()
	if err == nil {
		return value, nil
	}
	// A comment may follow without a space, and then ends the line.
	if number, _, found := bytes.Cut(before.Field(), []byte("#")); found {
		s.Rest()
		alone := text.NewScanner(number, 0)
		return alone.Float()
	}
	return 0, err
}

// readFaces triangulates the faces of a chunk, and notes where objects start.
func (f *file) readFaces(c *chunk) error {
	if c.faces == 0 && !c.hasObjects {
		return nil
	}
	triangulator := polygon.Triangulator{Position: func(i uint32) geom.Vec3 { return f.points[i] }}
	triangles, seen := make([][3]uint32, 0, c.faces), c.firstVertex
	var corners []uint32
	for s := c.lines; s.SkipSpace(); s.NextLine() {
		switch classify(s.Field()) {
		case vertex:
			seen++
		case objectName:
			c.objects = append(c.objects, object{text.Name(s.Rest()), len(triangles)})
		case face:
			var err error
			if corners, err = f.readCorners(&s, corners[:0], seen); err != nil {
				return f.errorAt(&s, err)
			}
			switch {
			case len(corners) >= 3:
				triangles = triangulator.Append(triangles, corners)
			case s.Offset() == len(f.source):
				return f.errorAt(&s, errCutOff)
			default:
				c.skipped.ShortFace(len(corners))
			}
		}
	}
	c.triangles, c.skipped.Tangled = triangles, triangulator.Tangled
	return nil
}

// readCorners appends the vertex indices, from 0, of a face that comes after
// the given number of vertices.
func (f *file) readCorners(s *text.Scanner, corners []uint32, seen int) ([]uint32, error) {
	for hasField(s) {
		before := *s
		number, ok := s.Int()
		tail := s.Tail() // texture and normal indices
		if !ok || len(tail) > 0 && tail[0] != '/' && tail[0] != '#' {
			return nil, fmt.Errorf("%s is not a vertex index: correct the face, or export the file again", text.Quote(before.Field()))
		}
		index := number - 1
		if number < 0 {
			index = int64(seen) + number
		}
		if index < 0 || index >= int64(len(f.points)) {
			return nil, rangeError(number, seen, len(f.points))
		}
		corners = append(corners, uint32(index))
		if len(tail) > 0 && bytes.IndexByte(tail, '#') >= 0 {
			break
		}
	}
	return corners, nil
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

// hasField reports whether the line has more before its end or its comment.
func hasField(s *text.Scanner) bool {
	c := s.Peek()
	return c != '\n' && c != '#'
}

func (f *file) errorAt(s *text.Scanner, err error) error {
	if errors.Is(err, text.ErrMissing) && s.Offset() == len(f.source) {
		err = errCutOff
	}
	return text.AtLine(f.source, s.Offset(), err)
}

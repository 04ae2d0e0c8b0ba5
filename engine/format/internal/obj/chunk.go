package obj

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

var errCutOff = errors.New("the file is cut off inside this statement: copy or export it again")

// chunk is a run of lines, and what the three passes found in it.
type chunk struct {
	lines text.Scanner

	// From the survey.
	counts    counts
	first     counts // the totals of all earlier chunks
	faces     int
	hasMarks  bool
	libraries []string // the arguments of "mtllib" statements

	// From reading the faces.
	triangles faces
	marks     []mark

	skipped omissions
}

// survey counts the statements of a chunk.
func (f *file) survey(c *chunk) error {
	for s := c.lines; s.SkipSpace(); s.NextLine() {
		start := s.Offset()
		keyword := s.Field()
		kind := classify(keyword)
		switch kind {
		case vertex, textureVertex, vertexNormal:
			c.counts[kind-vertex]++
		case face:
			c.faces++
		case objectName, materialName:
			c.hasMarks = true
		case materialLibrary:
			c.libraries = append(c.libraries, argument(&s))
		case pointList:
			for hasField(&s) {
				s.Field()
				c.skipped.Points++
			}
		case polyline:
			c.skipped.Lines++
		case surface:
			c.skipped.surfaces++
		case unknown:
			if isDamagedGeometry(keyword) {
				err := fmt.Errorf("%s is not a statement: write a plain v or f and a space", text.Quote(keyword))
				return text.AtLine(f.source, start, err)
			}
			c.skipped.add(omissions{unknown: 1, firstUnknown: start})
		}
	}
	return nil
}

// hasField reports whether the line has more before its end or its comment.
func hasField(s *text.Scanner) bool {
	c := s.Peek()
	return c != '\n' && c != '#'
}

// errorAt returns err with the line that s is on. A number that is missing at the
// very end of the file is reported as a cut-off file.
func (f *file) errorAt(s *text.Scanner, err error) error {
	if errors.Is(err, text.ErrMissing) && s.Offset() == len(f.source) {
		err = errCutOff
	}
	return text.AtLine(f.source, s.Offset(), err)
}

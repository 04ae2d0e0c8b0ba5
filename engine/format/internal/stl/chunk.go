package stl

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/polygon"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/geom"
)

// typicalFacetSize is a low guess at the bytes in a facet, for reserving memory.
const typicalFacetSize = 160

var errCutOff = errors.New("the file is cut off inside a facet: copy or export it again")

// chunk parses a run of whole facets of an ASCII file. Its indices and counts
// start at 0.
type chunk struct {
	source []byte // the whole file
	words  text.Scanner

	points    []geom.Vec3
	triangles [][3]uint32
	solids    []solid
	closed    bool // the last statement was "endsolid"

	triangulator polygon.Triangulator
	corners      []uint32
}

func newChunk(source []byte, words text.Scanner) *chunk {
	facets := words.Len() / typicalFacetSize
	c := &chunk{
		source:    source,
		words:     words,
		points:    make([]geom.Vec3, 0, 3*facets),
		triangles: make([][3]uint32, 0, facets),
	}
	c.triangulator.Position = func(i uint32) geom.Vec3 { return c.points[i] }
	return c
}

func (c *chunk) parse() error {
	for c.words.SkipSpace() {
		word := c.words.Field()
		switch {
		case text.IsKeyword(word, "facet"):
			c.closed = false
			if err := c.facet(); err != nil {
				return c.facetError(err)
			}
		case startsWith(word, "solid"):
			c.closed = false
			c.solids = append(c.solids, solid{c.name(), len(c.triangles)})
		case startsWith(word, "endsolid"), c.skipEnd(word, "solid"):
			c.closed = true
			c.name()
		case text.IsKeyword(word, "color"), word[0] == '#':
			c.name()
		case c.words.Offset() == len(c.source) && len(c.points)+len(c.solids) > 0 && !c.closed:
			return nil // a part of a keyword: the missing "endsolid" is the better message
		default:
			return text.AtLine(c.source, c.words.Offset(), unexpected(word, `"solid", "facet" or "endsolid"`))
		}
	}
	return nil
}

// facetError adds the line to err. At the end of the file, it blames a cut-off file.
func (c *chunk) facetError(err error) error {
	if c.words.Offset() == len(c.source) {
		err = errCutOff
	}
	return text.AtLine(c.source, c.words.Offset(), err)
}

// name reads the rest of the line, but no facet that is written on it.
func (c *chunk) name() string {
	start := c.words.Offset()
	for c.words.Peek() != '\n' {
		before := c.words
		word := c.words.Field()
		ahead := c.words
		if text.IsKeyword(word, "facet") && text.IsKeyword(ahead.Word(), "normal") {
			c.words = before
			break
		}
	}
	return text.Name(c.source[start:c.words.Offset()])
}

// facet reads from after "facet" to after "endfacet".
func (c *chunk) facet() error {
	word := c.words.Word()
	if text.IsKeyword(word, "normal") {
		// Writers put anything in a normal, or nothing.
		word = c.words.Word()
		for i := 0; i < 3 && !text.IsKeyword(word, "outer") && !text.IsKeyword(word, "vertex"); i++ {
			word = c.words.Word()
		}
	}
	if text.IsKeyword(word, "outer") {
		word = c.words.Word()
	}
	if text.IsKeyword(word, "loop") {
		word = c.words.Word()
	}

	c.corners = c.corners[:0]
	for ; text.IsKeyword(word, "vertex"); word = c.words.Word() {
		if err := c.vertex(); err != nil {
			return err
		}
	}
	if len(c.corners) < 3 {
		return unexpected(word, `"vertex"`)
	}
	if c.skipEnd(word, "loop") {
		word = c.words.Word()
	}
	if !c.skipEnd(word, "facet") {
		return unexpected(word, `"endfacet"`)
	}
	c.triangles = c.triangulator.Append(c.triangles, c.corners)
	return nil
}

func (c *chunk) vertex() error {
	c.corners = append(c.corners, uint32(len(c.points)))
	c.points = append(c.points, geom.Vec3{})
	p := &c.points[len(c.points)-1]
	for axis := range p {
		c.words.SkipSpace()
		value, err := c.words.Float()
		if err != nil {
			return err
		}
		p[axis] = value
	}
	return nil
}

// skipEnd reports whether word ends block, as "endloop" or "end loop" end "loop".
// In the second spelling, it moves past the second word.
func (c *chunk) skipEnd(word []byte, block string) bool {
	if !startsWith(word, "end") {
		return false
	}
	if len(word) > len("end") {
		return text.IsKeyword(word[len("end"):], block)
	}
	ahead := c.words
	if !text.IsKeyword(ahead.Field(), block) {
		return false
	}
	c.words = ahead
	return true
}

func startsWith(word []byte, keyword string) bool {
	return text.IsKeyword(word[:min(len(word), len(keyword))], keyword)
}

func unexpected(word []byte, expected string) error {
	if len(word) == 0 { // only a facet can follow the end of a chunk
		word = []byte("facet")
	}
	return fmt.Errorf("found %s where an STL file has %s: correct it, or export the file again",
		text.Quote(word), expected)
}

package ply

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

type encoding int

const (
	ascii encoding = iota + 1
	littleEndian
	bigEndian
)

var encodings = map[string]encoding{
	"ascii":                ascii,
	"binary_little_endian": littleEndian,
	"binary_big_endian":    bigEndian,
}

// geometryElements are the elements whose records are read.
var geometryElements = []string{"vertex", "face", "tristrips"}

type header struct {
	encoding encoding
	elements []*element
	textures []string // the names of their files, in the order that texnumber counts
	body     int      // the offset of the first record
}

type element struct {
	name       string // in lower case
	count      int
	properties []property

	blocks []block
	grid   *grid // nil unless the records are binary and all alike
}

type property struct {
	name   string // in lower case
	value  scalar
	length scalar // set only for a list
}

func (p *property) isList() bool { return p.length != scalar{} }

// element returns the element of that name, or nil.
func (h *header) element(name string) *element {
	for _, e := range h.elements {
		if e.name == name {
			return e
		}
	}
	return nil
}

// find returns the index of the first property with one of the names, or -1.
func (e *element) find(names ...string) int {
	return slices.IndexFunc(e.properties, func(p property) bool { return slices.Contains(names, p.name) })
}

func readHeader(data []byte) (*header, error) {
	s := text.NewScanner(data, 0)
	if !text.IsKeyword(s.Word(), "ply") {
		return nil, errors.New(`the file does not start with "ply": check its type, or export it again`)
	}
	s.Rest()
	rest := data[s.Offset():]
	endsInCR := bytes.HasPrefix(rest, []byte("\r")) && !bytes.HasPrefix(rest, []byte("\r\n"))

	h := &header{}
	for ; s.SkipSpace(); s.NextLine() {
		keyword := lower(s.Field())
		if keyword == "end_header" {
			if h.encoding == 0 {
				return nil, errors.New(`the header has no "format" line: add it, or export the file again`)
			}
			h.body = bodyOffset(s, endsInCR)
			return h, nil
		}
		if err := h.readLine(keyword, &s); err != nil {
			s.Rest()
			if s.Len() == 0 {
				break // the file ends in this line, which is the better explanation
			}
			err = fmt.Errorf("%w: correct the header, or export the file again", err)
			return nil, text.AtLine(data, s.Offset(), err)
		}
	}
	err := errors.New(`the file is cut off before "end_header": copy or export it again`)
	return nil, text.AtLine(data, len(data), err)
}

// bodyOffset returns where the line at s ends. In a header whose lines end in CR,
// an LF after the last one belongs to the binary data.
func bodyOffset(s text.Scanner, endsInCR bool) int {
	s.Rest()
	if endsInCR {
		return s.Offset() + min(1, s.Len())
	}
	s.NextLine()
	return s.Offset()
}

func (h *header) readLine(keyword string, s *text.Scanner) error {
	switch {
	case keyword == "format":
		name := s.Field()
		h.encoding = encodings[lower(name)]
		if h.encoding == 0 {
			return fmt.Errorf("the format %s is not ascii, binary_little_endian or binary_big_endian",
				text.Quote(name))
		}
	case keyword == "element":
		return h.readElement(s)
	case keyword == "property":
		return h.readProperty(s)
	case keyword == "comment", keyword == "obj_info":
		h.readComment(s)
	case h.elements == nil, strings.HasPrefix(keyword, "comment"), keyword[0] == '#':
		// Some writers leave "comment" off their banner.
	default:
		return fmt.Errorf(`found %s where "element", "property" or "end_header" is due`,
			text.Quote([]byte(keyword)))
	}
	return nil
}

// readComment notes the texture that a comment names, if it does.
func (h *header) readComment(s *text.Scanner) {
	if lower(s.Field()) != "texturefile" {
		return
	}
	name := sidefile.Name(string(s.Rest()))
	if name != "" {
		h.textures = append(h.textures, name)
	}
}

func (h *header) readElement(s *text.Scanner) error {
	name := s.Field()
	e := &element{name: lower(name)}
	before := *s
	count, ok := s.Int()
	e.count = int(count)
	overflows := int64(e.count) != count
	if !ok || count < 0 || overflows || len(s.Tail()) > 0 {
		return fmt.Errorf("element %s has %s for its count", text.Quote(name), text.Quote(before.Field()))
	}
	if slices.Contains(geometryElements, e.name) && h.element(e.name) != nil {
		return fmt.Errorf("element %q is declared twice", e.name)
	}
	h.elements = append(h.elements, e)
	return nil
}

func (h *header) readProperty(s *text.Scanner) error {
	if h.elements == nil {
		return errors.New("a property comes before any element")
	}
	var p property
	var err error
	typeName := s.Field()
	if text.IsKeyword(typeName, "list") {
		p.length, err = scalarNamed(s.Field())
		if err != nil {
			return err
		}
		typeName = s.Field()
	}
	p.value, err = scalarNamed(typeName)
	if err != nil {
		return err
	}
	p.name = lower(s.Field())
	e := h.elements[len(h.elements)-1]
	e.properties = append(e.properties, p)
	return nil
}

func scalarNamed(name []byte) (scalar, error) {
	t, ok := scalars[lower(name)]
	if !ok {
		return t, fmt.Errorf("%s is not a property type", text.Quote(name))
	}
	return t, nil
}

func lower(field []byte) string { return strings.ToLower(string(field)) }

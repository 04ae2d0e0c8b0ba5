package obj

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

// omissions counts the statements that gave no triangles, and what else is left out.
type omissions struct {
	assemble.Tally
	surfaces     int
	unknown      int
	firstUnknown int // an offset in the text

	strayIndices int             // of normals and texture coordinates
	bad          [listCount]flaw // bad[positionList] is a flaw in the vertex colours
}

// flaw is the first error in a list, which then is not used at all.
type flaw struct {
	err    error
	offset int
}

// note keeps err, which arose at s, unless it is nil or f has an earlier one.
func (f *flaw) note(s *text.Scanner, err error) {
	if err != nil && f.err == nil {
		*f = flaw{err, s.Offset()}
	}
}

// add adds the counts of a later part of the file.
func (o *omissions) add(later omissions) {
	if o.unknown == 0 {
		o.firstUnknown = later.firstUnknown
	}
	o.Tally.Add(later.Tally)
	o.surfaces += later.surfaces
	o.unknown += later.unknown
	o.strayIndices += later.strayIndices
	for list, first := range o.bad {
		if first.err == nil {
			o.bad[list] = later.bad[list]
		}
	}
}

func (o *omissions) warnings(source []byte) []string {
	warnings := o.Tally.Warnings()
	if o.surfaces > 0 {
		warnings = append(warnings, fmt.Sprintf("skipped %s (NURBS): export the model as polygons",
			assemble.Count(o.surfaces, "free-form surface")))
	}
	if o.unknown > 0 {
		warnings = append(warnings, fmt.Sprintf("skipped %s, starting with %s",
			assemble.Count(o.unknown, "unknown statement"), o.firstUnknownIn(source)))
	}
	if o.strayIndices > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"ignored %s to a normal or to texture coordinates that the file does not have",
			assemble.Count(o.strayIndices, "reference")))
	}
	for list, name := range [listCount]string{"vertex colours", "texture coordinates", "normals"} {
		if first := o.bad[list]; first.err != nil {
			cause := text.AtLine(source, first.offset, first.err)
			warnings = append(warnings, fmt.Sprintf("ignored the %s: %v", name, cause))
		}
	}
	return warnings
}

func (o *omissions) firstUnknownIn(source []byte) string {
	s := text.NewScanner(source, o.firstUnknown)
	return fmt.Sprintf("%s on line %d", text.Quote(s.Field()), text.Line(source, o.firstUnknown))
}

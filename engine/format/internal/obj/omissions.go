package obj

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

// omissions counts the statements that gave no triangles.
type omissions struct {
	assemble.Tally
	surfaces     int
	unknown      int
	firstUnknown int // an offset in the text
}

// add adds the counts of a later part of the file.
func (o *omissions) add(later omissions) {
	if o.unknown == 0 {
		o.firstUnknown = later.firstUnknown
	}
	o.Tally.Add(later.Tally)
	o.surfaces += later.surfaces
	o.unknown += later.unknown
}

func (o *omissions) warnings(source []byte) []string {
	warnings := o.Tally.Warnings()
	if o.surfaces > 0 {
		warnings = append(warnings, fmt.Sprintf("skipped %s (NURBS): export the model as polygons", assemble.Count(o.surfaces, "free-form surface")))
	}
	if o.unknown > 0 {
		warnings = append(warnings, fmt.Sprintf("skipped %s, starting with %s", assemble.Count(o.unknown, "unknown statement"), o.firstUnknownIn(source)))
	}
	return warnings
}

func (o *omissions) firstUnknownIn(source []byte) string {
	s := text.NewScanner(source, o.firstUnknown)
	return fmt.Sprintf("%s on line %d", text.Quote(s.Field()), text.Line(source, o.firstUnknown))
}

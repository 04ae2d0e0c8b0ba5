package assemble

import (
	"errors"
	"fmt"
)

// Tally counts what a file held that did not become exact triangles.
type Tally struct {
	Points  int
	Lines   int
	Tangled int // polygons that could not be cut cleanly
}

// Add adds the counts of another part of the file.
func (t *Tally) Add(other Tally) {
	t.Points += other.Points
	t.Lines += other.Lines
	t.Tangled += other.Tangled
}

// ShortFace counts a face with one corner as a point, and one with two as a line.
func (t *Tally) ShortFace(corners int) {
	switch corners {
	case 1:
		t.Points++
	case 2:
		t.Lines++
	}
}

// Warnings returns a sentence for each count that is not zero.
func (t Tally) Warnings() []string {
	var warnings []string
	if t.Points > 0 {
		warnings = append(warnings, fmt.Sprintf("skipped %s: only faces are voxelized", Count(t.Points, "point")))
	}
	if t.Lines > 0 {
		warnings = append(warnings, fmt.Sprintf("skipped %s: only faces are voxelized", Count(t.Lines, "line")))
	}
	if t.Tangled > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"the triangles of %s may leave the outline, which crosses itself or is too intricate: "+
				"triangulate the model on export", Count(t.Tangled, "polygon")))
	}
	return warnings
}

// NoTriangles returns the error for a file without faces. vertices is the number that it has.
func (t Tally) NoTriangles(vertices int) error {
	switch {
	case t.Lines > 0:
		return fmt.Errorf("the file has %s but no faces: export the model as a mesh", Count(t.Lines, "line"))
	case vertices > 0:
		return fmt.Errorf("the file is a point cloud, with %s and no faces: "+
			"reconstruct a surface from it first, or export the model with its faces", Count(vertices, "point"))
	}
	return errors.New("the file has no triangles: export the model again as a mesh")
}

// Count returns n and noun, with an s added to noun unless n is 1.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

package gltf

import "fmt"

// omissions counts what was left out, so that each kind gets one warning.
type omissions struct {
	points, lines int // primitives
	positionless  int // primitives
	incomplete    int // primitives whose last vertices make no triangle
	skins, morphs int // nodes
}

func (o omissions) warnings() []string {
	var warnings []string
	for _, kind := range []struct {
		count        int
		noun, phrase string
	}{
		{o.points, "point primitive", "skipped %s: only triangles are voxelized"},
		{o.lines, "line primitive", "skipped %s: only triangles are voxelized"},
		{o.positionless, "primitive", "skipped %s with no POSITION attribute"},
		{o.incomplete, "primitive", "skipped the last vertices of %s: they make no whole triangle"},
		{o.skins, "node", "ignored the skin of %s: the vertices are used as they are stored"},
		{o.morphs, "node", "ignored the morph weights of %s: the vertices are used as they are stored"},
	} {
		if kind.count == 0 {
			continue
		}
		counted := fmt.Sprintf("%d %s", kind.count, kind.noun)
		if kind.count > 1 {
			counted += "s"
		}
		warnings = append(warnings, fmt.Sprintf(kind.phrase, counted))
	}
	return warnings
}

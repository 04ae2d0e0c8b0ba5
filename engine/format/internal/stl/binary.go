package stl

import (
	"encoding/binary"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/scene"
)

const (
	titleSize  = 80
	headerSize = titleSize + 4 // a title and the number of facets
	vectorSize = 3 * 4
	facetSize  = 4*vectorSize + 2 // a normal, three vertices and an attribute
)

func declaredFacets(data []byte) int64 {
	return int64(binary.LittleEndian.Uint32(data[titleSize:]))
}

func readBinary(data []byte) (*scene.Scene, error) {
	count, warnings, err := countFacets(data)
	if err != nil {
		return nil, err
	}
	if count == 0 {
		return nil, assemble.Tally{}.NoTriangles(0)
	}
	if err := assemble.CheckVertexCount(3 * count); err != nil {
		return nil, err
	}

	mesh := weld(count, func(triangle, k int) point {
		offset := headerSize + triangle*facetSize + (k+1)*vectorSize // the normal comes first
		v := (*[vectorSize]byte)(data[offset:])
		x := binary.LittleEndian.Uint32(v[0:])
		y := binary.LittleEndian.Uint32(v[4:])
		z := binary.LittleEndian.Uint32(v[8:])
		return pointOf(x, y, z)
	})
	warnings = append(warnings, colorFacets(mesh, data)...)
	sc := scene.New(mesh)
	sc.Warnings = warnings
	return sc, nil
}

// countFacets returns the number of facets to read. It checks the count in the
// header against the size of the file: too few bytes are an error, and too many a warning.
func countFacets(data []byte) (count int, warnings []string, err error) {
	if len(data) < headerSize {
		return 0, nil, fmt.Errorf("the file is cut off after %d of the %d bytes of a binary STL header: "+
			"copy or export it again", len(data), headerSize)
	}
	bodySize := len(data) - headerSize
	present := bodySize / facetSize
	declared := declaredFacets(data)
	if declared > int64(present) {
		return 0, nil, fmt.Errorf("the file is cut off in triangle %d of %d, or is not an STL file: "+
			"copy or export it again", present+1, declared)
	}
	count = int(declared)
	extra := bodySize - count*facetSize
	if extra == 0 {
		return count, nil, nil
	}
	if count == 0 && extra%facetSize == 0 {
		// A writer to a stream cannot go back to fill in the count.
		warning := fmt.Sprintf("read %s, although the header declares none", assemble.Count(present, "triangle"))
		return present, []string{warning}, nil
	}
	warning := fmt.Sprintf("skipped %s after the %s that the header declares",
		assemble.Count(extra, "byte"), assemble.Count(count, "triangle"))
	return count, []string{warning}, nil
}

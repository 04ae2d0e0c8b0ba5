package stl

import (
	"encoding/binary"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/scene"
)

const (
	headerSize = 80 + 4 // a title and the number of facets
	vectorSize = 3 * 4
	facetSize  = 4*vectorSize + 2 // a normal, three vertices and an attribute
)

func declaredFacets(data []byte) int64 {
	return int64(binary.LittleEndian.Uint32(data[headerSize-4:]))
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

	sc := scene.New(weld(count, func(triangle, k int) point {
		v := (*[vectorSize]byte)(data[headerSize+triangle*facetSize+(k+1)*vectorSize:])
		return pointOf(binary.LittleEndian.Uint32(v[0:]), binary.LittleEndian.Uint32(v[4:]), binary.LittleEndian.Uint32(v[8:]))
	}))
	sc.Warnings = warnings
	return sc, nil
}

// countFacets weighs the count in the header against the size of the file.
func countFacets(data []byte) (count int, warnings []string, err error) {
	if len(data) < headerSize {
		return 0, nil, fmt.Errorf("the file is cut off after %d of the %d bytes of a binary STL header: copy or export it again", len(data), headerSize)
	}
	body, declared := len(data)-headerSize, declaredFacets(data)
	present := body / facetSize
	if declared > int64(present) {
		return 0, nil, fmt.Errorf("the file is cut off in triangle %d of %d, or is not an STL file: copy or export it again", present+1, declared)
	}
	count = int(declared)
	switch extra := body - count*facetSize; {
	case extra == 0:
		return count, nil, nil
	case count == 0 && extra%facetSize == 0: // written to a stream, which cannot go back
		return present, []string{fmt.Sprintf("read %s, although the header declares none", assemble.Count(present, "triangle"))}, nil
	default:
		return count, []string{fmt.Sprintf("skipped %s after the %s that the header declares", assemble.Count(extra, "byte"), assemble.Count(count, "triangle"))}, nil
	}
}

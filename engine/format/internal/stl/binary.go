package stl

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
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

	mesh := &scene.Mesh{Positions: make([][3]float32, 3*count), Triangles: make([][3]uint32, count)}
	parallel.Ranges(count, func(start, end int) {
		for i := start; i < end; i++ {
			facet := (*[facetSize]byte)(data[headerSize+i*facetSize:])
			corners := (*[3][3]float32)(mesh.Positions[3*i:])
			for c := range corners {
				vector, p := (*[vectorSize]byte)(facet[(c+1)*vectorSize:]), &corners[c]
				p[0], p[1], p[2] = float(vector[0:]), float(vector[4:]), float(vector[8:])
			}
			t, first := &mesh.Triangles[i], uint32(3*i)
			t[0], t[1], t[2] = first, first+1, first+2
		}
	})
	sc := scene.New(mesh)
	sc.Warnings = warnings
	return sc, nil
}

func float(b []byte) float32 { return math.Float32frombits(binary.LittleEndian.Uint32(b)) }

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

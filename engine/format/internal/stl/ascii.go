package stl

import (
	"errors"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// solid is a named run of triangles, which ends where the next solid starts.
type solid struct {
	name          string
	firstTriangle int
}

var errNoEnd = errors.New(`the file is cut off before "endsolid": ` +
	"copy or export it again, or add that line if nothing else is missing")

func readASCII(data []byte) (*scene.Scene, error) {
	startsFacet := func(field []byte) bool { return text.IsKeyword(field, "facet") }
	pieces := text.NewScanner(data, 0).Chunks(startsFacet)
	if len(pieces) == 0 {
		return nil, errors.New("the file is empty: copy or export it again")
	}
	chunks := make([]*chunk, len(pieces))
	err := parallel.Try(len(pieces), func(i int) error {
		chunks[i] = newChunk(data, pieces[i])
		return chunks[i].parse()
	})
	if err != nil {
		return nil, err
	}
	if !chunks[len(chunks)-1].closed {
		return nil, text.AtLine(data, len(data), errNoEnd)
	}
	return joinChunks(chunks)
}

// joinChunks returns a scene with a node for each solid that has triangles.
func joinChunks(chunks []*chunk) (*scene.Scene, error) {
	var tally assemble.Tally
	var pointCount, triangleCount int
	solids := []solid{{}} // for facets before any "solid"
	pointParts := make([][]geom.Vec3, len(chunks))
	triangleParts := make([][][3]uint32, len(chunks))
	for i, c := range chunks {
		for _, s := range c.solids {
			solids = append(solids, solid{s.name, triangleCount + s.firstTriangle})
		}
		shift(c.triangles, pointCount)
		pointParts[i] = c.points
		triangleParts[i] = c.triangles
		pointCount += len(c.points)
		triangleCount += len(c.triangles)
		tally.Tangled += c.triangulator.Tangled
	}
	if triangleCount == 0 {
		return nil, tally.NoTriangles(0)
	}
	if err := assemble.CheckVertexCount(pointCount); err != nil {
		return nil, err
	}
	triangles := parallel.Concat(triangleParts)
	positions, transform := assemble.Narrow(parallel.Concat(pointParts), triangles)

	sc := &scene.Scene{Warnings: tally.Warnings()}
	for i, s := range solids {
		end := triangleCount
		if i+1 < len(solids) {
			end = solids[i+1].firstTriangle
		}
		if s.firstTriangle == end {
			continue
		}
		mesh := weldIndexed(triangles[s.firstTriangle:end], positions)
		mesh.Name = s.name
		node := &scene.Node{Name: s.name, Transform: transform, Meshes: []*scene.Mesh{mesh}}
		sc.Nodes = append(sc.Nodes, node)
	}
	return sc, nil
}

// weldIndexed is [weld] for triangles that index positions.
func weldIndexed(triangles [][3]uint32, positions [][3]float32) *scene.Mesh {
	return weld(len(triangles), func(triangle, k int) point {
		p := &positions[triangles[triangle][k]]
		return pointOf(math.Float32bits(p[0]), math.Float32bits(p[1]), math.Float32bits(p[2]))
	})
}

func shift(triangles [][3]uint32, by int) {
	for i := range triangles {
		for corner := range 3 {
			triangles[i][corner] += uint32(by)
		}
	}
}

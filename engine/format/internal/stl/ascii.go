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

// solid names the facets up to the next one.
type solid struct {
	name          string
	firstTriangle int
}

func readASCII(data []byte) (*scene.Scene, error) {
	pieces := text.NewScanner(data, 0).Chunks(func(field []byte) bool { return text.IsKeyword(field, "facet") })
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
		return nil, text.AtLine(data, len(data), errors.New(`the file is cut off before "endsolid": copy or export it again, or add that line if nothing else is missing`))
	}
	return joinChunks(chunks)
}

func joinChunks(chunks []*chunk) (*scene.Scene, error) {
	var tally assemble.Tally
	var end solid
	points := 0
	solids := []solid{{}}
	pointParts, triangleParts := make([][]geom.Vec3, len(chunks)), make([][][3]uint32, len(chunks))
	for i, c := range chunks {
		for _, s := range c.solids {
			solids = append(solids, solid{s.name, end.firstTriangle + s.firstTriangle})
		}
		shift(c.triangles, points)
		pointParts[i], triangleParts[i] = c.points, c.triangles
		points += len(c.points)
		end.firstTriangle += len(c.triangles)
		tally.Tangled += c.triangulator.Tangled
	}
	if end.firstTriangle == 0 {
		return nil, tally.NoTriangles(0)
	}
	if err := assemble.CheckVertexCount(points); err != nil {
		return nil, err
	}

	triangles := parallel.Concat(triangleParts)
	positions, transform := assemble.Narrow(parallel.Concat(pointParts), triangles)
	sc := &scene.Scene{Warnings: tally.Warnings()}
	solids = append(solids, end)
	for i, next := range solids[1:] {
		if s := solids[i]; s.firstTriangle < next.firstTriangle {
			own := triangles[s.firstTriangle:next.firstTriangle]
			mesh := weld(len(own), func(triangle, k int) point {
				p := &positions[own[triangle][k]]
				return pointOf(math.Float32bits(p[0]), math.Float32bits(p[1]), math.Float32bits(p[2]))
			})
			mesh.Name = s.name
			sc.Nodes = append(sc.Nodes, &scene.Node{Name: s.name, Transform: transform, Meshes: []*scene.Mesh{mesh}})
		}
	}
	return sc, nil
}

func shift(triangles [][3]uint32, by int) {
	for i := range triangles {
		for corner := range 3 {
			triangles[i][corner] += uint32(by)
		}
	}
}

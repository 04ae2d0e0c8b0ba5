package stl

import (
	"errors"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// solid names the facets up to the next one.
type solid struct {
	name                      string
	firstPoint, firstTriangle int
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
	solids := []solid{{}}
	pointParts, triangleParts := make([][]geom.Vec3, len(chunks)), make([][][3]uint32, len(chunks))
	for i, c := range chunks {
		for _, s := range c.solids {
			solids = append(solids, solid{s.name, end.firstPoint + s.firstPoint, end.firstTriangle + s.firstTriangle})
		}
		shift(c.triangles, end.firstPoint)
		pointParts[i], triangleParts[i] = c.points, c.triangles
		end.firstPoint += len(c.points)
		end.firstTriangle += len(c.triangles)
		tally.Tangled += c.triangulator.Tangled
	}
	if end.firstTriangle == 0 {
		return nil, tally.NoTriangles(0)
	}
	if err := assemble.CheckVertexCount(end.firstPoint); err != nil {
		return nil, err
	}

	triangles := parallel.Concat(triangleParts)
	positions, transform := assemble.Narrow(parallel.Concat(pointParts), triangles)
	node := &scene.Node{Transform: transform}
	solids = append(solids, end)
	for i, next := range solids[1:] {
		if s := solids[i]; s.firstTriangle < next.firstTriangle {
			mesh := &scene.Mesh{
				Name:      s.name,
				Positions: positions[s.firstPoint:next.firstPoint:next.firstPoint],
				Triangles: triangles[s.firstTriangle:next.firstTriangle:next.firstTriangle],
			}
			shift(mesh.Triangles, -s.firstPoint)
			node.Meshes = append(node.Meshes, mesh)
		}
	}
	return &scene.Scene{Nodes: []*scene.Node{node}, Warnings: tally.Warnings()}, nil
}

func shift(triangles [][3]uint32, by int) {
	for i := range triangles {
		for corner := range 3 {
			triangles[i][corner] += uint32(by)
		}
	}
}

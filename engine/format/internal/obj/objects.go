package obj

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// mark is an "o" or a "usemtl", which holds up to the next of its kind.
type mark struct {
	kind          statement
	name          string // as it is in the file, in whatever code page
	firstTriangle int
}

// part is the triangles of one object that have one material.
type part struct {
	node     *scene.Node
	material string
	runs     [][2]int // the start and end of each
}

// divide returns a node for each object with triangles, and the parts of them all.
func divide(marks []mark, triangles int) (nodes []*scene.Node, parts []part) {
	type key struct {
		node     *scene.Node
		material string
	}
	indices, current, start := map[key]int{}, key{node: &scene.Node{}}, 0
	for _, m := range append(marks, mark{firstTriangle: triangles}) {
		if start < m.firstTriangle {
			if len(nodes) == 0 || nodes[len(nodes)-1] != current.node {
				nodes = append(nodes, current.node)
			}
			index, found := indices[current]
			if !found {
				index, indices[current] = len(parts), len(parts)
				parts = append(parts, part{node: current.node, material: current.material})
			}
			parts[index].runs = append(parts[index].runs, [2]int{start, m.firstTriangle})
		}
		if start = m.firstTriangle; m.kind == objectName {
			current.node = &scene.Node{Name: text.Name([]byte(m.name))}
		} else {
			current.material = m.name
		}
	}
	return nodes, parts
}

// take returns the part's share of the triangles.
func (p *part) take(triangles [][3]uint32) [][3]uint32 {
	if len(triangles) == 0 {
		return nil
	}
	runs := make([][][3]uint32, len(p.runs))
	for i, run := range p.runs {
		runs[i] = triangles[run[0]:run[1]:run[1]]
	}
	if len(runs) == 1 {
		return runs[0]
	}
	return slices.Concat(runs...)
}

// meshes returns one for each part, and renumbers all in place.
func (f *file) meshes(parts []part, all faces, positions [][3]float32) []*scene.Mesh {
	meshes := make([]*scene.Mesh, len(parts))
	parallel.Each(len(parts), func(i int) {
		p := &parts[i]
		meshes[i] = f.mesh(faces{p.take(all[positionList]), p.take(all[uvList]), p.take(all[normalList])}, positions)
	})
	return meshes
}

// mesh has no more than three vertices for each triangle, so that many objects
// over one large list of vertices stay small.
func (f *file) mesh(own faces, positions [][3]float32) *scene.Mesh {
	// A corner without texture coordinates can take any, but a normal has no default.
	if lowest, _ := assemble.Span(own[uvList]); lowest == absent {
		own[uvList] = nil
	}
	if _, highest := assemble.Span(own[normalList]); highest == absent {
		own[normalList] = nil
	}
	m := &scene.Mesh{Triangles: own[positionList]}
	lowest, highest := assemble.Span(m.Triangles)
	if own[uvList] == nil && own[normalList] == nil && int(highest-lowest) < 3*len(m.Triangles) {
		for i := 0; lowest > 0 && i < len(m.Triangles); i++ {
			t := &m.Triangles[i]
			t[0], t[1], t[2] = t[0]-lowest, t[1]-lowest, t[2]-lowest
		}
		if m.Positions = slices.Clip(positions[lowest : highest+1]); f.colors != nil {
			m.Colors = slices.Clip(f.colors[lowest : highest+1])
		}
		return m
	}

	corners := assemble.Split(m.Triangles, func(triangle int) (uvs, normals [3]uint32) {
		if own[uvList] != nil {
			for k, index := range own[uvList][triangle] {
				uvs[k] = min(index, uint32(len(f.uvs)-1))
			}
		}
		if own[normalList] != nil {
			normals = own[normalList][triangle]
		}
		return uvs, normals
	})
	m.Positions, m.Colors = assemble.Gather(positions, corners, positionList), assemble.Gather(f.colors, corners, positionList)
	if own[uvList] != nil {
		m.UVs = [][][2]float32{assemble.Gather(f.uvs, corners, uvList)}
	}
	if own[normalList] != nil {
		m.Normals = assemble.Gather(f.normals, corners, normalList)
	}
	return m
}

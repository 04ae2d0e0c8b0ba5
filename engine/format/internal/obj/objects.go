package obj

import (
	"slices"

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
	runs     []run
}

// run is a range of the file's triangles.
type run struct{ start, end int }

// divide cuts the file's triangles at the marks. It returns a node for each object
// that has triangles, and the parts of all those nodes.
func divide(marks []mark, triangles int) (nodes []*scene.Node, parts []part) {
	type key struct {
		node     *scene.Node
		material string
	}
	partOf := make(map[key]int, len(marks))
	parts = make([]part, 0, len(marks)+1)
	current := key{node: &scene.Node{}}
	start := 0
	end := mark{firstTriangle: triangles}
	for _, m := range append(marks, end) {
		if start < m.firstTriangle {
			if len(nodes) == 0 || nodes[len(nodes)-1] != current.node {
				nodes = append(nodes, current.node)
			}
			index, found := partOf[current]
			if !found {
				index = len(parts)
				partOf[current] = index
				parts = append(parts, part{node: current.node, material: current.material})
			}
			parts[index].runs = append(parts[index].runs, run{start, m.firstTriangle})
		}
		start = m.firstTriangle
		if m.kind == objectName {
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
		runs[i] = triangles[run.start:run.end:run.end]
	}
	if len(runs) == 1 {
		return runs[0]
	}
	return slices.Concat(runs...)
}

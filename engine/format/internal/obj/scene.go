package obj

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// summary is what all the chunks found, in the order of the file.
type summary struct {
	triangles int
	marks     []mark
	libraries []string
	skipped   omissions
}

func (f *file) summarize() summary {
	var total summary
	for _, c := range f.chunks {
		for _, m := range c.marks {
			m.firstTriangle += total.triangles
			total.marks = append(total.marks, m)
		}
		total.triangles += len(c.triangles[positionList])
		total.libraries = append(total.libraries, c.libraries...)
		total.skipped.add(c.skipped)
	}
	return total
}

// scene joins the results of the chunks, and gives the meshes their materials.
func (f *file) scene(files sidefile.Reader) (*scene.Scene, error) {
	total := f.summarize()
	if total.triangles == 0 {
		return nil, f.noTriangles(total.skipped)
	}
	all := faces{positionList: f.join(positionList)}
	for list := uvList; list < listCount; list++ {
		if total.skipped.bad[list].err == nil {
			all[list] = f.join(list)
		}
	}
	if total.skipped.bad[positionList].err != nil {
		f.colors = nil
	}
	assemble.Linearize(f.colors)
	positions, transform := assemble.Narrow(f.points, all[positionList])

	nodes, parts := divide(total.marks, total.triangles)
	usesMaterials := slices.ContainsFunc(parts, func(p part) bool { return p.material != "" })
	if !usesMaterials {
		total.libraries = nil
	}
	materials := readLibraries(total.libraries, files)
	for i, mesh := range f.meshes(parts, all, positions) {
		node := parts[i].node
		mesh.Name = node.Name
		mesh.Material = materials.material(parts[i].material)
		node.Transform = transform
		node.Meshes = append(node.Meshes, mesh)
	}
	warnings := append(total.skipped.warnings(f.source), materials.warnings()...)
	return &scene.Scene{Nodes: nodes, Warnings: warnings}, nil
}

// join returns the indices into list of the triangles of all chunks.
func (f *file) join(list int) [][3]uint32 {
	parts := make([][][3]uint32, len(f.chunks))
	for i := range f.chunks {
		parts[i] = f.chunks[i].triangles[list]
	}
	return parallel.Concat(parts)
}

// noTriangles returns the likeliest reason why the file has no triangles.
func (f *file) noTriangles(skipped omissions) error {
	switch {
	case skipped.surfaces > 0:
		return fmt.Errorf("the file has %s (NURBS) but no faces: export the model as polygons",
			assemble.Count(skipped.surfaces, "free-form surface"))
	case len(f.points) == 0 && bytes.IndexByte(f.source, 0) >= 0:
		return errors.New("the file is binary, but a Wavefront OBJ file is text: check its type")
	case len(f.points) == 0 && skipped.unknown > 0:
		return fmt.Errorf("the file has no vertices, and %s is not an OBJ statement: check its type",
			skipped.firstUnknownIn(f.source))
	}
	return skipped.NoTriangles(len(f.points))
}

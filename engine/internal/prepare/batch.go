package prepare

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/scene"
)

const (
	// manyInstances is the count from which batching is worth its copies.
	manyInstances = 10_000

	mostBatchedTriangles = 256 // of a mesh that is worth copying into a batch
	mostBatchVertices    = 1 << 20
)

// batchKey is what the meshes of one batch have in common, beside their transform.
type batchKey struct {
	material              *scene.Material
	hasNormals, hasColors bool
}

// Batch is static batching, for the exports of CAD and cities that have a mesh for each small part.
// If there are very many instances, it joins the small meshes of those that follow each other with
// the same transform. The result has the same surface, and the same channels except for the ids of
// objects. It overwrites instances, and fails if a mesh is not valid.
func Batch(instances []scene.Instance) ([]scene.Instance, error) {
	if len(instances) < manyInstances {
		return instances, nil
	}
	batched := instances[:0]
	open := map[batchKey]*batch{}
	var previous scene.Instance
	for _, in := range instances {
		if in.Transform != previous.Transform {
			clear(open)
		}
		previous = in
		if !canBatch(&in) {
			batched = append(batched, in)
			continue
		}
		if err := in.Mesh.Validate(); err != nil {
			return nil, err
		}

		key := batchKey{material: in.Mesh.Material, hasNormals: len(in.Mesh.Normals) > 0, hasColors: len(in.Mesh.Colors) > 0}
		b := open[key]
		if b == nil || len(batched[b.index].Mesh.Positions) > mostBatchVertices {
			open[key] = &batch{index: len(batched)}
			batched = append(batched, in)
			continue
		}
		b.add(&batched[b.index], in.Mesh)
	}
	if len(batched) < len(instances)/2 {
		return slices.Clone(batched), nil // so that the long list can be freed
	}
	return batched, nil
}

// canBatch leaves textured meshes alone, since their islands would join.
func canBatch(in *scene.Instance) bool {
	m := in.Mesh
	isSmall := len(m.Triangles) <= mostBatchedTriangles && len(m.Positions) <= 3*len(m.Triangles)
	isRigid := len(m.Influences) == 0 && len(m.Targets) == 0
	hasValues := len(m.Values) > 0 || len(in.Values) > 0
	hasTexture := m.Material != nil && (m.Material.BaseColorTexture != nil || m.Material.EmissiveTexture != nil)
	return isSmall && isRigid && !hasValues && !hasTexture
}

// batch is an instance that others may join.
type batch struct {
	index  int  // of that instance
	isCopy bool // its mesh is no longer the scene's own
}

// add adds m to the mesh of in, which is the batch's instance.
func (b *batch) add(in *scene.Instance, m *scene.Mesh) {
	if !b.isCopy {
		first := in.Mesh
		in.Mesh = &scene.Mesh{Name: first.Name, Material: first.Material}
		appendMesh(in.Mesh, first)
		b.isCopy = true
	}
	appendMesh(in.Mesh, m)
}

func appendMesh(all, m *scene.Mesh) {
	all.Triangles = appendRenumbered(all.Triangles, m.Triangles, uint32(len(all.Positions)))
	all.Positions = append(all.Positions, m.Positions...)
	all.Normals = append(all.Normals, m.Normals...)
	all.Colors = append(all.Colors, m.Colors...)
}

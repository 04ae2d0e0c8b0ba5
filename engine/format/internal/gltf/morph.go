package gltf

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// morphTargets leaves a damaged target empty, so that the others keep their weights.
func (r *reader) morphTargets(given []attributes, m *scene.Mesh, where string) []scene.MorphTarget {
	var targets []scene.MorphTarget
	for i, target := range given {
		offsets := func(name string) [][3]float32 {
			values, err := readAttribute(target, name, len(m.Positions), r.sharedVec3s)
			if err != nil {
				r.omitted.damage(fmt.Sprintf("%q of morph target %d of %s", name, i, where), err)
			}
			return values
		}
		decoded := scene.MorphTarget{Positions: offsets("POSITION")}
		if m.Normals != nil {
			decoded.Normals = offsets("NORMAL")
		}
		targets = append(targets, decoded)
	}
	return targets
}

// countTargets returns the number of weights that a node with these meshes has.
func countTargets(meshes []*scene.Mesh) int {
	count := 0
	for _, m := range meshes {
		count = max(count, len(m.Targets))
	}
	return count
}

// restWeights returns the weights of a node that has a mesh.
func (r *reader) restWeights(n *node) []float64 {
	if len(n.Weights) > 0 {
		return n.Weights
	}
	return r.doc.Meshes[*n.Mesh].Weights
}

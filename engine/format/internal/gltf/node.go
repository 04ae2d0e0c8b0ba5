package gltf

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

type node struct {
	Name     string
	Children []natural
	Mesh     *natural
	Skin     *natural
	Weights  []float64

	// Slices, because encoding/json pads or cuts an array without a word.
	Matrix, Translation, Rotation, Scale []float64

	Extensions struct {
		Instancing *instancing `json:"EXT_mesh_gpu_instancing"`
	}
}

// nodes builds the trees under the given nodes, whose indices have been checked.
func (r *reader) nodes(indices []natural, depth int) ([]*scene.Node, error) {
	var built []*scene.Node
	for _, index := range indices {
		if depth > maxDepth {
			return nil, fmt.Errorf("nodes are nested more than %d deep: flatten the hierarchy", maxDepth)
		}
		n := &r.doc.Nodes[index]
		children, err := r.nodes(n.Children, depth+1)
		if err != nil {
			return nil, err
		}
		result := &scene.Node{Name: n.Name, Children: children}
		if result.Transform, err = n.transform(); err == nil && n.Mesh != nil {
			err = r.placeMesh(n, result)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", label("node", index, n.Name), err)
		}
		built = append(built, result)
	}
	return built, nil
}

func (r *reader) placeMesh(n *node, result *scene.Node) error {
	meshes, err := r.mesh(*n.Mesh)
	if err != nil || len(meshes) == 0 {
		return err
	}
	r.countDeformations(n)
	if instancing := n.Extensions.Instancing; instancing != nil && instancing.placesMesh() {
		copies, err := r.instances(instancing, meshes)
		result.Children = append(result.Children, copies...)
		return err
	}
	result.Meshes = meshes
	return r.place(1, len(meshes))
}

// countDeformations notes what would move the node's vertices, but is not read.
func (r *reader) countDeformations(n *node) {
	if n.Skin != nil {
		r.omitted.skins++
	}
	weights := n.Weights
	if weights == nil {
		weights = r.doc.Meshes[*n.Mesh].Weights
	}
	if slices.ContainsFunc(weights, func(weight float64) bool { return weight != 0 }) {
		r.omitted.morphs++
	}
}

func (n *node) transform() (geom.Mat4, error) {
	matrix, translation, rotation, scale := geom.Identity(), geom.Vec3{}, geom.Quat{0, 0, 0, 1}, geom.Vec3{1, 1, 1}
	for _, property := range []struct {
		name       string
		given, dst []float64
	}{
		{"matrix", n.Matrix, matrix[:]},
		{"translation", n.Translation, translation[:]},
		{"rotation", n.Rotation, rotation[:]},
		{"scale", n.Scale, scale[:]},
	} {
		if len(property.given) != 0 && len(property.given) != len(property.dst) {
			return geom.Mat4{}, fmt.Errorf("its %s has %d numbers, not %d: %s", property.name, len(property.given), len(property.dst), exportAgain)
		}
		copy(property.dst, property.given)
	}
	if matrix == geom.Identity() {
		return geom.Compose(translation, rotation, scale), nil
	}
	// Exporters that invert matrices in float32 leave noise in the last row.
	if max(math.Abs(matrix[3]), math.Abs(matrix[7]), math.Abs(matrix[11]), math.Abs(matrix[15]-1)) > 1e-4 {
		return geom.Mat4{}, errors.New("the last row of its matrix is not 0, 0, 0, 1: write an affine matrix, column by column")
	}
	matrix[3], matrix[7], matrix[11], matrix[15] = 0, 0, 0, 1
	return matrix, nil
}

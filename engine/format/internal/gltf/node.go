package gltf

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

type node struct {
	Name     string
	Children []natural
	Mesh     *natural
	Skin     *natural
	Weights  numbers[float64]

	Matrix, Translation, Rotation, Scale numbers[float64]

	Extensions struct {
		Instancing *instancing        `json:"EXT_mesh_gpu_instancing"`
		Light      *lenient[lightUse] `json:"KHR_lights_punctual"`
	}
}

// builtNode is what became of a node. It is zero for one that is not in use.
type builtNode struct {
	*scene.Node
	depth   int
	holders []*scene.Node // of its mesh: itself, or its instances
	targets int           // of its mesh
}

var errTooDeep = fmt.Errorf("nodes are nested more than %d deep: flatten the hierarchy", maxDepth)

// nodes builds the trees under the given nodes, whose indices have been checked.
func (r *reader) nodes(indices []natural, depth int) ([]*scene.Node, error) {
	var built []*scene.Node
	for _, index := range indices {
		n := &r.doc.Nodes[index]
		result, err := r.bareNode(index, depth)
		if err != nil {
			return nil, err
		}
		if result.Children, err = r.nodes(n.Children, depth+1); err != nil {
			return nil, err
		}
		if n.Mesh != nil {
			if err := r.placeMesh(n, &r.built[index]); err != nil {
				return nil, fmt.Errorf("%s: %w", label("node", index, n.Name), err)
			}
		}
		if n.Extensions.Light != nil {
			if result.Light, err = r.light(n.Extensions.Light); err != nil {
				r.omitted.damage("the light of "+label("node", index, n.Name), err)
			}
		}
		built = append(built, result)
	}
	return built, nil
}

// bareNode builds a node with just its name and its transform.
func (r *reader) bareNode(index natural, depth int) (*scene.Node, error) {
	if depth > maxDepth {
		return nil, errTooDeep
	}
	n := &r.doc.Nodes[index]
	result := &scene.Node{Name: n.Name}
	if err := n.setTransform(result); err != nil {
		return nil, fmt.Errorf("%s: %w", label("node", index, n.Name), err)
	}
	r.built[index] = builtNode{Node: result, depth: depth}
	return result, nil
}

func (r *reader) placeMesh(n *node, built *builtNode) error {
	meshes, err := r.mesh(*n.Mesh)
	if err != nil || len(meshes) == 0 {
		return err
	}
	if instancing := n.Extensions.Instancing; instancing != nil && len(instancing.Attributes) > 0 {
		built.holders, err = r.instances(instancing.Attributes, len(meshes))
		built.Children = append(built.Children, built.holders...)
	} else {
		built.holders, err = []*scene.Node{built.Node}, r.place(1, len(meshes))
	}
	built.targets = countTargets(meshes)
	for _, holder := range built.holders {
		holder.Meshes, holder.Weights = meshes, r.restWeights(n)
	}
	return err
}

func (n *node) setTransform(result *scene.Node) error {
	matrix, trs := geom.Identity(), scene.TRS{Rotation: geom.Quat{0, 0, 0, 1}, Scale: geom.Vec3{1, 1, 1}}
	if err := cmp.Or(
		fill(matrix[:], n.Matrix, "matrix"),
		fill(trs.Translation[:], n.Translation, "translation"),
		fill(trs.Rotation[:], n.Rotation, "rotation"),
		fill(trs.Scale[:], n.Scale, "scale"),
	); err != nil {
		return err
	}
	if matrix == geom.Identity() {
		result.TRS = &trs
		return nil
	}
	// Exporters that invert matrices in float32 leave noise in the last row.
	if max(math.Abs(matrix[3]), math.Abs(matrix[7]), math.Abs(matrix[11]), math.Abs(matrix[15]-1)) > 1e-4 {
		return errors.New("the last row of its matrix is not 0, 0, 0, 1: write an affine matrix, column by column")
	}
	matrix[3], matrix[7], matrix[11], matrix[15] = 0, 0, 0, 1
	result.Transform = matrix
	return nil
}

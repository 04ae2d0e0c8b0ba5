package gltf

import (
	"fmt"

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

// builtNode is what became of a node of the file. It is zero for a node that is not in use.
type builtNode struct {
	*scene.Node
	depth        int
	meshNodes    []*scene.Node // the nodes that hold its mesh: itself, or its instances
	morphTargets int           // the number that its mesh has
}

var errTooDeep = fmt.Errorf("nodes are nested more than %d deep: flatten the hierarchy", maxDepth)

// nodes builds the trees under the given nodes, whose indices have been checked.
func (r *reader) nodes(indices []natural, depth int) ([]*scene.Node, error) {
	var built []*scene.Node
	for _, index := range indices {
		result, err := r.subtree(index, depth)
		if err != nil {
			return nil, err
		}
		built = append(built, result)
	}
	return built, nil
}

// subtree builds the node at index with its descendants, its mesh and its light.
func (r *reader) subtree(index natural, depth int) (*scene.Node, error) {
	n := &r.doc.Nodes[index]
	result, err := r.bareNode(index, depth)
	if err != nil {
		return nil, err
	}
	result.Children, err = r.nodes(n.Children, depth+1)
	if err != nil {
		return nil, err
	}
	if n.Mesh != nil {
		if err := r.placeMesh(n, &r.built[index]); err != nil {
			return nil, fmt.Errorf("%s: %w", label("node", index, n.Name), err)
		}
	}
	if n.Extensions.Light != nil {
		result.Light, err = r.light(n.Extensions.Light)
		if err != nil {
			r.omitted.damage("the light of "+label("node", index, n.Name), err)
		}
	}
	return result, nil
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

// placeMesh gives the mesh of n to built. If n is instanced, the mesh goes to a new
// child of built for each instance.
func (r *reader) placeMesh(n *node, built *builtNode) error {
	meshes, err := r.mesh(*n.Mesh)
	if err != nil || len(meshes) == 0 {
		return err
	}
	instancing := n.Extensions.Instancing
	if instancing != nil && len(instancing.Attributes) > 0 {
		built.meshNodes, err = r.instances(instancing.Attributes, len(meshes))
		if err != nil {
			return err
		}
		built.Children = append(built.Children, built.meshNodes...)
	} else {
		if err := r.place(1, len(meshes)); err != nil {
			return err
		}
		built.meshNodes = []*scene.Node{built.Node}
	}
	built.morphTargets = countTargets(meshes)
	for _, meshNode := range built.meshNodes {
		meshNode.Meshes = meshes
		meshNode.Weights = r.restWeights(n)
	}
	return nil
}

package scene

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// maxDepth and maxVisits stop a hierarchy whose shared nodes multiply without end.
const (
	maxDepth  = 1 << 16
	maxVisits = 1 << 24
)

// Instance is one mesh at one place in the world.
type Instance struct {
	Mesh *Mesh

	// Transform leads from the mesh's space to the world's. The zero matrix
	// stands for the identity.
	Transform geom.Mat4
}

// Instances flattens the hierarchy, depth first. It fails if a node is its own
// ancestor, or if a node or a mesh is nil.
func (s *Scene) Instances() ([]Instance, error) {
	var instances []Instance
	err := s.walk(func(node *Node, world geom.Mat4) error {
		for _, mesh := range node.Meshes {
			if mesh == nil {
				return fmt.Errorf("node %q has a nil mesh", node.Name)
			}
			instances = append(instances, Instance{Mesh: mesh, Transform: world})
		}
		return nil
	})
	return instances, err
}

// walk visits each node before its children, with its transform to the world.
func (s *Scene) walk(visit func(node *Node, world geom.Mat4) error) error {
	ancestors, visits := map[*Node]bool{}, 0
	var descend func(nodes []*Node, parent geom.Mat4) error
	descend = func(nodes []*Node, parent geom.Mat4) error {
		for _, node := range nodes {
			visits++
			switch {
			case node == nil:
				return errors.New("the scene has a nil node")
			case ancestors[node]:
				return fmt.Errorf("node %q is its own ancestor: break the cycle", node.Name)
			case len(ancestors) >= maxDepth:
				return fmt.Errorf("nodes are nested more than %d deep", maxDepth)
			case visits > maxVisits:
				return fmt.Errorf("the scene places more than %d nodes", maxVisits)
			}
			world := parent.Mul(orIdentity(node.Transform))
			if err := visit(node, world); err != nil {
				return err
			}
			ancestors[node] = true
			if err := descend(node.Children, world); err != nil {
				return err
			}
			delete(ancestors, node)
		}
		return nil
	}
	return descend(s.Nodes, geom.Identity())
}

func orIdentity(m geom.Mat4) geom.Mat4 {
	if m == (geom.Mat4{}) {
		return geom.Identity()
	}
	return m
}

// Bounds returns the box around the instance's finite triangles, in the world.
// Its mesh must be valid.
func (in Instance) Bounds() geom.Box {
	box, transform := geom.EmptyBox(), orIdentity(in.Transform)
	for _, t := range in.Mesh.Triangles {
		var corners [3]geom.Vec3
		for i, vertex := range t {
			corners[i] = transform.Point(geom.Widen(in.Mesh.Positions[vertex]))
		}
		if corners[0].IsFinite() && corners[1].IsFinite() && corners[2].IsFinite() {
			box = box.Extend(corners[0]).Extend(corners[1]).Extend(corners[2])
		}
	}
	return box
}

package gltf

import "fmt"

// parents holds each node's parent, or noParent.
type parents []natural

const noParent = -1

// findParents fails unless the nodes form disjoint trees.
func findParents(nodes []node) (parents, error) {
	p := make(parents, len(nodes))
	for i := range p {
		p[i] = noParent
	}
	for i := range natural(len(nodes)) {
		for _, index := range nodes[i].Children {
			child, err := at(nodes, index, "child node")
			if err != nil {
				return nil, fmt.Errorf("%s: %w", label("node", i, nodes[i].Name), err)
			}
			if first := p[index]; first != noParent {
				// A cycle can give a node a second parent too, and is the better explanation.
				p[index] = i
				if err := p.checkCycles(nodes); err != nil {
					return nil, err
				}
				return nil, fmt.Errorf("%s has two parents, nodes %d and %d: give each a node of its own",
					label("node", index, child.Name), first, i)
			}
			p[index] = i
		}
	}
	return p, p.checkCycles(nodes)
}

// checkCycles climbs from every node, and stops where an earlier climb has been.
func (p parents) checkCycles(nodes []node) error {
	climbedBy := make([]int, len(p)) // 1 + the node whose climb came here first, or 0
	for start := range p {
		index := natural(start)
		for index != noParent && climbedBy[index] == 0 {
			climbedBy[index] = start + 1
			index = p[index]
		}
		if index != noParent && climbedBy[index] == start+1 {
			return fmt.Errorf("%s is its own ancestor: break the cycle", label("node", index, nodes[index].Name))
		}
	}
	return nil
}

func (p parents) roots() []natural {
	var roots []natural
	for index, parent := range p {
		if parent == noParent {
			roots = append(roots, natural(index))
		}
	}
	return roots
}

// checkRoots fails if a scene with these roots would hold a node twice, or out of place.
func (p parents) checkRoots(nodes []node, roots []natural) error {
	listed := make([]bool, len(p))
	for _, index := range roots {
		root, err := at(nodes, index, "the scene's node")
		if err != nil {
			return err
		}
		switch {
		case p[index] != noParent:
			return fmt.Errorf("%s is both a root of the scene and a child of node %d: remove it from one",
				label("node", index, root.Name), p[index])
		case listed[index]:
			return fmt.Errorf("the scene lists %s twice: remove one", label("node", index, root.Name))
		}
		listed[index] = true
	}
	return nil
}

package vox

import (
	"fmt"
	"slices"
)

// Nodes may be shared, so a small file could place any number of them. The limit on
// repeats comes on top of what the file itself holds.
const (
	maxDepth         = 1 << 10
	maxRepeatedNodes = 1 << 20
)

// placement is a model, and the transform from its voxels to the world's.
type placement struct {
	model     int
	transform transform
}

// placements flattens the graph. Hidden nodes and layers count like any other.
func (f *file) placements() ([]placement, error) {
	if len(f.nodes) == 0 {
		if len(f.models) == 0 {
			return nil, damaged("it has no model")
		}
		return []placement{{0, identity}}, nil
	}
	w := walker{file: f, nodesLeft: len(f.nodes) + maxRepeatedNodes}
	err := w.visit(rootID, identity, nil)
	return w.placed, err
}

type walker struct {
	*file
	placed    []placement
	nodesLeft int
}

func (w *walker) visit(id int, parent transform, ancestors []int) error {
	n, ok := w.nodes[id]
	w.nodesLeft--
	switch {
	case !ok:
		return damaged(fmt.Sprintf("node %d is used, but missing", id))
	case len(ancestors) >= maxDepth && slices.Contains(ancestors, id):
		return damaged(fmt.Sprintf("node %d is its own ancestor", id))
	case len(ancestors) >= maxDepth:
		return fmt.Errorf("nodes are nested more than %d deep: ungroup them", maxDepth)
	case w.nodesLeft < 0:
		return fmt.Errorf("the scene repeats more than %d nodes: split it", maxRepeatedNodes)
	}
	world := parent.after(n.transform)
	for _, index := range n.models {
		if err := w.place(index, world); err != nil {
			return err
		}
	}
	ancestors = append(ancestors, id)
	for _, child := range n.children {
		if err := w.visit(child, world, ancestors); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) place(index int, world transform) error {
	if index < 0 || index >= len(w.models) {
		return damaged(fmt.Sprintf("model %d is out of range, as the file has %d", index, len(w.models)))
	}
	m := w.models[index]
	centred := identity
	for a, middle := range pivot(m.size) {
		centred.offset[a] = -middle
	}
	w.placed = append(w.placed, placement{index, world.after(centred)})
	return nil
}

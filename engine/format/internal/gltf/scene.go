package gltf

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/scene"
)

type sceneRoots struct {
	Name  string
	Nodes []natural
}

// scene returns the root nodes of the scene with the given name or index.
func (r *reader) scene(choice string) ([]*scene.Node, error) {
	if len(r.doc.Scenes) == 0 && len(r.doc.Nodes) == 0 {
		// A bare library of meshes: show each once.
		for i := range natural(len(r.doc.Meshes)) {
			r.doc.Nodes = append(r.doc.Nodes, node{Mesh: &i})
		}
	}
	parents, err := findParents(r.doc.Nodes)
	if err != nil {
		return nil, err
	}
	r.parents = parents
	r.built = make([]builtNode, len(parents))
	if len(r.doc.Scenes) == 0 && choice == "" {
		return r.nodes(parents.roots(), 1)
	}
	chosen, err := r.doc.choose(choice)
	if err != nil {
		return nil, err
	}
	if err := parents.checkRoots(r.doc.Nodes, chosen.Nodes); err != nil {
		return nil, err
	}
	return r.nodes(chosen.Nodes, 1)
}

// choose returns the scene with the name or index choice, or the default scene if
// choice is empty. It prefers a name to an index, since a scene may be named "1".
func (d *document) choose(choice string) (*sceneRoots, error) {
	if choice == "" {
		if d.Scene == nil {
			return &d.Scenes[0], nil
		}
		return at(d.Scenes, *d.Scene, "the default scene")
	}
	named := slices.IndexFunc(d.Scenes, func(s sceneRoots) bool { return s.Name == choice })
	if named >= 0 {
		return &d.Scenes[named], nil
	}
	index, err := strconv.Atoi(choice)
	isIndex := err == nil && index >= 0 && index < len(d.Scenes)
	if isIndex {
		return &d.Scenes[index], nil
	}
	if len(d.Scenes) == 0 {
		return nil, fmt.Errorf("there is no scene %q, as the file lists no scenes: choose none", choice)
	}
	return nil, fmt.Errorf("there is no scene %q: choose %s", choice, d.listScenes())
}

func (d *document) listScenes() string {
	const maxListed = 10
	var labels []string
	for i, s := range d.Scenes[:min(len(d.Scenes), maxListed)] {
		labels = append(labels, label("scene", natural(i), s.Name))
	}
	if more := len(d.Scenes) - maxListed; more > 0 {
		labels = append(labels, fmt.Sprintf("one of %d more", more))
	}
	return strings.Join(labels, " or ")
}

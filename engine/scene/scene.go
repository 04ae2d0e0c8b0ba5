// Package scene describes what is to be voxelized: a hierarchy of nodes that
// place triangle meshes. It knows nothing of Vulkan or of file formats.
//
// Coordinates are right-handed. A scene may be read by many goroutines at once,
// as long as none changes it.
package scene

import "github.com/voxkiln/voxkiln/engine/geom"

// Scene is a forest of nodes.
type Scene struct {
	Nodes []*Node // the roots

	// Warnings says what a loader skipped or replaced, one sentence each.
	Warnings []string
}

// Node places its meshes and its children in its parent's space.
type Node struct {
	Name string

	// Transform leads from the node's space to its parent's. The zero matrix
	// stands for the identity.
	Transform geom.Mat4

	Meshes   []*Mesh // several nodes may share a mesh
	Children []*Node
}

// New returns a scene that holds the meshes as they are.
func New(meshes ...*Mesh) *Scene {
	return &Scene{Nodes: []*Node{{Meshes: meshes}}}
}

// Merge returns one scene that holds, and shares, all that the given ones hold.
func Merge(scenes ...*Scene) *Scene {
	merged := &Scene{}
	for _, s := range scenes {
		merged.Nodes = append(merged.Nodes, s.Nodes...)
		merged.Warnings = append(merged.Warnings, s.Warnings...)
	}
	return merged
}

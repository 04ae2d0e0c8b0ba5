// Package scene describes what is to be voxelized: a hierarchy of nodes that
// place triangle meshes and lights, and animations that move them. It
// knows nothing of Vulkan or of file formats.
//
// A [Scene] is plain data: load one with package format, or fill in a [Mesh] and give it
// to [New]. [Scene.Pose] flattens it, at one time, into a list of [Instance] values.
//
// Coordinates are right-handed. Colours are linear, except in an [Image]. A scene may be
// read by many goroutines at once, as long as none changes it. Nothing here needs a release.
package scene

import "github.com/voxkiln/voxkiln/engine/geom"

// Scene is a forest of nodes. The zero Scene is empty.
type Scene struct {
	Nodes      []*Node      // the roots, whose parent's space is the world
	Animations []*Animation // the ways in which the nodes can move; a pose plays one

	// Warnings says what a loader skipped or replaced, one sentence each.
	Warnings []string
}

// Node places its meshes, its light and its children in its parent's space. A node may
// have several parents, and is then placed under each, but must not be its own ancestor.
type Node struct {
	Name string // for messages; it may be empty

	// Transform leads from the node's space to its parent's. The zero matrix
	// stands for the identity.
	Transform geom.Mat4

	// TRS, unless nil, applies before Transform. It is what animations replace.
	TRS *TRS

	Meshes   []*Mesh // in the node's space; several nodes may share a mesh
	Children []*Node // in the node's space
	Light    *Light  // in the node's space; nil for none

	// Skin, unless nil, places the meshes that have influences. The node's own
	// transform does not apply to them.
	Skin *Skin

	// Weights holds a weight for each of [Mesh.Targets], unless an animation replaces
	// them. Missing ones are 0.
	Weights []float64

	// Values holds, by a channel's name, the components of one value for all the node's
	// meshes. [Mesh.Values] takes precedence, and children do not inherit it.
	Values map[string][]float32
}

// TRS is a transform that scales, then rotates, then translates.
type TRS struct {
	Translation geom.Vec3 // the offset
	Rotation    geom.Quat // zero is no rotation
	Scale       geom.Vec3 // a factor for each axis: {1, 1, 1} keeps the size, and zero leaves a point
}

// Skin is a skeleton.
type Skin struct {
	// Joints are the nodes that [Influence.Joint] indexes. There must be at least one,
	// and each must be in the scene. A joint that is placed several times counts where
	// it is placed last, depth first.
	Joints []*Node

	// InverseBinds holds, for each joint, the transform from the mesh's space to the
	// joint's. If it is empty, they are identities.
	InverseBinds []geom.Mat4
}

// New returns a scene of one node that holds meshes, untransformed. It does not copy them.
func New(meshes ...*Mesh) *Scene {
	return &Scene{Nodes: []*Node{{Meshes: meshes}}}
}

// Merge returns one scene with the nodes and the warnings of all scenes. It shares their
// nodes, and does not change them.
//
// The result has every animation of every scene. Each also plays the first animation of
// all the other scenes, so that all models move.
func Merge(scenes ...*Scene) *Scene {
	merged := &Scene{}
	for i, s := range scenes {
		merged.Nodes = append(merged.Nodes, s.Nodes...)
		merged.Warnings = append(merged.Warnings, s.Warnings...)
		for _, a := range s.Animations {
			// Its own tracks come last, so that they win at a node that scenes share.
			tracks := append(firstAnimationsTracks(scenes, i), a.Tracks...)
			merged.Animations = append(merged.Animations, &Animation{Name: a.Name, Tracks: tracks})
		}
	}
	return merged
}

// firstAnimationsTracks returns, in a new slice, the tracks of the first animation of
// every scene but the one at index except.
func firstAnimationsTracks(scenes []*Scene, except int) []Track {
	var tracks []Track
	for i, s := range scenes {
		if i != except && len(s.Animations) > 0 {
			tracks = append(tracks, s.Animations[0].Tracks...)
		}
	}
	return tracks
}

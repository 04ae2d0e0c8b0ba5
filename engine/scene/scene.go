// Package scene describes what is to be voxelized: a hierarchy of nodes that
// place triangle meshes and lights, and animations that move them. It
// knows nothing of Vulkan or of file formats.
//
// Coordinates are right-handed. A scene may be read by many goroutines at once,
// as long as none changes it.
package scene

import "github.com/voxkiln/voxkiln/engine/geom"

// Scene is a forest of nodes.
type Scene struct {
	Nodes      []*Node // the roots
	Animations []*Animation

	// Warnings says what a loader skipped or replaced, one sentence each.
	Warnings []string
}

// Node places its meshes and its children in its parent's space.
type Node struct {
	Name string

	// Transform leads from the node's space to its parent's. The zero matrix
	// stands for the identity.
	Transform geom.Mat4

	// TRS, unless nil, applies before Transform. It is what animations replace.
	TRS *TRS

	Meshes   []*Mesh // several nodes may share a mesh
	Children []*Node
	Light    *Light // in the node's space

	// Skin, unless nil, places the meshes that have influences. The node's own
	// transform does not apply to them.
	Skin *Skin

	// Weights are those of the meshes' morph targets, unless an animation says others.
	Weights []float64

	// Values feed the channels of the same names, for meshes that have none.
	Values map[string][]float32
}

// TRS is a transform that scales, then rotates, then translates.
type TRS struct {
	Translation geom.Vec3
	Rotation    geom.Quat
	Scale       geom.Vec3
}

// Skin is a skeleton.
type Skin struct {
	Joints []*Node // each must be in the scene

	// InverseBinds lead from the mesh's space to each joint's. If there are none,
	// they are identities.
	InverseBinds []geom.Mat4
}

func (n *Node) atRest() animated {
	if n.TRS == nil {
		return animated{TRS{Scale: geom.Vec3{1, 1, 1}}, n.Weights}
	}
	return animated{*n.TRS, n.Weights}
}

// New returns a scene that holds the meshes as they are.
func New(meshes ...*Mesh) *Scene {
	return &Scene{Nodes: []*Node{{Meshes: meshes}}}
}

// Merge returns one scene that holds, and shares, all that the given ones hold.
// Each of its animations is one of theirs, together with the first animation of
// every other scene, so that all models move.
func Merge(scenes ...*Scene) *Scene {
	merged := &Scene{}
	for i, s := range scenes {
		merged.Nodes = append(merged.Nodes, s.Nodes...)
		merged.Warnings = append(merged.Warnings, s.Warnings...)
		for _, a := range s.Animations {
			joint := &Animation{Name: a.Name}
			for j, other := range scenes {
				if j != i && len(other.Animations) > 0 {
					joint.Tracks = append(joint.Tracks, other.Animations[0].Tracks...)
				}
			}
			joint.Tracks = append(joint.Tracks, a.Tracks...)
			merged.Animations = append(merged.Animations, joint)
		}
	}
	return merged
}

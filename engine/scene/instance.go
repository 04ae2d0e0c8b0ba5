package scene

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// Instance is one mesh at one place in the world. Its vertices are morphed, then
// skinned, then transformed.
type Instance struct {
	// Mesh is required. Any number of instances may share it.
	Mesh *Mesh

	// Weights holds a weight for each of [Mesh.Targets]. Missing ones are 0.
	Weights []float64

	// Joints are the matrices that [Influence.Joint] indexes. Without any, the
	// mesh is not skinned.
	Joints []geom.Mat4

	// Transform leads to the world. The zero matrix stands for the identity.
	Transform geom.Mat4

	// Values holds, by a channel's name, the components of one value for the whole
	// mesh. [Mesh.Values] takes precedence.
	Values map[string][]float32

	// Object is the value of the object channel. [Scene.Pose] numbers the nodes that
	// have meshes, from 0.
	Object uint32
}

// Validate returns an error if the instance has no mesh, if the mesh fails
// [Mesh.Validate], or if it is skinned by a joint that is not in Joints.
func (in Instance) Validate() error {
	if in.Mesh == nil {
		return errors.New("an instance has no mesh")
	}
	if len(in.Joints) > 0 {
		for _, influence := range in.Mesh.Influences {
			if influence.Weight != 0 && int64(influence.Joint) >= int64(len(in.Joints)) {
				return fmt.Errorf("%s uses joint %d, but its skin has only %d",
					in.Mesh.label(), influence.Joint, len(in.Joints))
			}
		}
	}
	return in.Mesh.Validate()
}

// Vertex returns where in the world the vertex at index in [Mesh.Positions] is. The
// instance must be valid.
func (in *Instance) Vertex(index int) geom.Vec3 {
	mesh := in.Mesh
	p := geom.Widen(mesh.Positions[index])

	weightedTargets := mesh.Targets[:min(len(mesh.Targets), len(in.Weights))]
	for i, target := range weightedTargets {
		if len(target.Positions) > 0 && in.Weights[i] != 0 {
			p = p.Add(geom.Widen(target.Positions[index]).Mul(in.Weights[i]))
		}
	}

	if len(in.Joints) > 0 && len(mesh.Influences) > 0 {
		var skinned geom.Vec3
		for _, influence := range mesh.InfluencesOf(index) {
			if influence.Weight != 0 {
				moved := in.Joints[influence.Joint].Point(p)
				skinned = skinned.Add(moved.Mul(float64(influence.Weight)))
			}
		}
		p = skinned
	}

	// The last element of a real transform is 1, which spares comparing the other fifteen.
	if in.Transform[15] == 0 && in.Transform == (geom.Mat4{}) {
		return p
	}
	return in.Transform.Point(p)
}

// Bounds returns the box around the instance's finite triangles, in the world. It is
// empty if there are none. The instance must be valid.
func (in *Instance) Bounds() geom.Box {
	points := make([]geom.Vec3, len(in.Mesh.Positions))
	for i := range points {
		points[i] = in.Vertex(i)
	}
	box := geom.EmptyBox()
	for _, t := range in.Mesh.Triangles {
		a, b, c := points[t[0]], points[t[1]], points[t[2]]
		if a.IsFinite() && b.IsFinite() && c.IsFinite() {
			box = box.Extend(a).Extend(b).Extend(c)
		}
	}
	return box
}

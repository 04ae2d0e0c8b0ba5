package scene

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// Instance is one mesh at one place in the world. Its vertices are morphed, then
// skinned, then transformed.
type Instance struct {
	Mesh *Mesh

	// Weights are those of the mesh's morph targets. Missing ones are 0.
	Weights []float64

	// Joints are the matrices that the mesh's influences blend. Without any, the
	// mesh is not skinned.
	Joints []geom.Mat4

	// Transform leads to the world. The zero matrix stands for the identity.
	Transform geom.Mat4

	// Values feed the channels of the same names, where the mesh has none.
	Values map[string][]float32

	// Object is the value of the object channel. A pose counts the nodes that have
	// meshes, from 0.
	Object uint32
}

// Validate returns an error if the instance or its mesh refers to data that it
// does not have.
func (in Instance) Validate() error {
	if in.Mesh == nil {
		return errors.New("an instance has no mesh")
	}
	for i := 0; len(in.Joints) > 0 && i < len(in.Mesh.Influences); i++ {
		if f := in.Mesh.Influences[i]; f.Weight != 0 && int64(f.Joint) >= int64(len(in.Joints)) {
			return fmt.Errorf("%s uses joint %d, but its skin has only %d", in.Mesh.label(), f.Joint, len(in.Joints))
		}
	}
	return in.Mesh.Validate()
}

// Vertex returns where a vertex of a valid instance is in the world.
func (in *Instance) Vertex(index int) geom.Vec3 {
	m := in.Mesh
	p := geom.Widen(m.Positions[index])
	for i, target := range m.Targets[:min(len(m.Targets), len(in.Weights))] {
		if len(target.Positions) > 0 && in.Weights[i] != 0 {
			p = p.Add(geom.Widen(target.Positions[index]).Mul(in.Weights[i]))
		}
	}
	if len(in.Joints) > 0 && len(m.Influences) > 0 {
		var blended geom.Vec3
		for _, f := range m.InfluencesOf(index) {
			if f.Weight != 0 {
				blended = blended.Add(in.Joints[f.Joint].Point(p).Mul(float64(f.Weight)))
			}
		}
		p = blended
	}
	if in.Transform[15] == 0 && in.Transform == (geom.Mat4{}) {
		return p
	}
	return in.Transform.Point(p)
}

// Bounds returns the box around a valid instance's finite triangles, in the world.
func (in *Instance) Bounds() geom.Box {
	points := make([]geom.Vec3, len(in.Mesh.Positions))
	for i := range points {
		points[i] = in.Vertex(i)
	}
	box := geom.EmptyBox()
	for _, t := range in.Mesh.Triangles {
		if a, b, c := points[t[0]], points[t[1]], points[t[2]]; a.IsFinite() && b.IsFinite() && c.IsFinite() {
			box = box.Extend(a).Extend(b).Extend(c)
		}
	}
	return box
}

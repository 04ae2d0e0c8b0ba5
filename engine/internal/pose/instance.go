package pose

import (
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Instance is an instance of a prepared mesh.
type Instance struct {
	scene.Instance // with the prepared mesh, and only the joints and weights that act on it
	Prepared       *Mesh
}

// NewInstance returns in with its mesh prepared. It keeps none of in's slices.
func NewInstance(in scene.Instance, mesh *Mesh) (Instance, error) {
	if len(in.Joints) > 0 && len(in.Joints) < mesh.joints {
		return Instance{}, in.Validate()
	}
	in.Mesh, in.Joints = mesh.Mesh, slices.Clone(in.Joints)
	in.Weights = slices.Clone(in.Weights[:min(len(in.Weights), len(mesh.Targets))])
	if in.Values = maps.Clone(in.Values); len(in.Values) > 0 {
		for name, values := range in.Values {
			in.Values[name] = slices.Clone(values)
		}
	}
	if len(mesh.Influences) == 0 {
		in.Joints = nil
	}
	if in.Transform == (geom.Mat4{}) {
		in.Transform = geom.Identity()
	}
	return Instance{in, mesh}, nil
}

// Equal reports whether two instances give the same voxels and values.
func (in *Instance) Equal(other *Instance) bool {
	return in.Prepared == other.Prepared && in.Transform == other.Transform && in.Object == other.Object &&
		slices.Equal(in.Joints, other.Joints) && slices.Equal(in.Weights, other.Weights) && maps.EqualFunc(in.Values, other.Values, slices.Equal)
}

// With returns the instance with a subset of its mesh.
func (in Instance) With(subset *Mesh) Instance {
	in.Mesh, in.Prepared = subset.Mesh, subset
	return in
}

func (in *Instance) morphs() (count int) {
	for _, weight := range in.Weights {
		if weight != 0 {
			count++
		}
	}
	return count
}

// Deforms reports whether the instance is morphed or skinned.
func (in *Instance) Deforms() bool { return len(in.Joints)+in.morphs() > 0 }

// reach returns a box around the deformed vertices, before the transform, without
// visiting them.
func (in *Instance) reach() geom.Box {
	box := in.Prepared.Box
	for i, weight := range in.Weights {
		added := in.Prepared.morphBoxes[i].Transform(geom.Scale(geom.Vec3{weight, weight, weight}))
		box = geom.Box{Min: box.Min.Add(added.Min), Max: box.Max.Add(added.Max)}
	}
	if len(in.Joints) == 0 {
		return box
	}
	skinned := geom.EmptyBox()
	for _, joint := range in.Joints {
		skinned = skinned.Union(box.Transform(joint))
	}
	return skinned
}

// IsFinite reports whether the instance has triangles, and all lie at finite places.
func (in *Instance) IsFinite() bool {
	return !in.Prepared.Box.IsEmpty() && in.Transform.IsFinite() && in.reach().Transform(in.Transform).Size().IsFinite()
}

// HasSurface reports whether it has a triangle that is not scaled to a line or a point.
func (in *Instance) HasSurface() bool {
	flat := func(m geom.Mat4) bool { return Cofactors(m) == geom.Mat4{15: 1} }
	return len(in.Mesh.Triangles) > 0 && !flat(in.Transform) &&
		(len(in.Joints) == 0 || slices.ContainsFunc(in.Joints, func(m geom.Mat4) bool { return !flat(m) }))
}

// Cofactors returns the transform that m gives to the vector of an area.
func Cofactors(m geom.Mat4) geom.Mat4 {
	cofactors := geom.Mat4{15: 1}
	for c := range 3 {
		column := m.Column((c + 1) % 3).Cross(m.Column((c + 2) % 3))
		copy(cofactors[4*c:], column[:])
	}
	return cofactors
}

// Bounds returns the box around the instance's triangles in the world.
func (in *Instance) Bounds() geom.Box {
	if !in.Deforms() && keepsAxes(in.Transform) {
		return in.Prepared.Box.Transform(in.Transform)
	}
	box := geom.EmptyBox()
	for i := range in.Mesh.Positions {
		box = box.Extend(in.Vertex(i))
	}
	for i := 0; len(in.Joints) == 0 && i < len(in.Prepared.strays); i++ {
		box = box.Extend(in.Transform.Point(geom.Widen(in.Prepared.strays[i])))
	}
	return box
}

// keepsAxes reports whether m takes axis-aligned boxes to such boxes.
func keepsAxes(m geom.Mat4) bool {
	for r := range 3 {
		if x, y, z := m[r] != 0, m[4+r] != 0, m[8+r] != 0; x && y || y && z || z && x {
			return false
		}
	}
	return true
}

package pose

import (
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Instance is an instance of a prepared mesh.
type Instance struct {
	// The embedded Mesh is Prepared.Mesh. Joints and Weights are only those that act on it.
	scene.Instance
	Prepared *Mesh
}

// NewInstance returns in with mesh, which is in.Mesh prepared. It fails if in has too few
// joints for mesh. It copies in's slices and maps, so the caller may change them afterwards.
func NewInstance(in scene.Instance, mesh *Mesh) (Instance, error) {
	if len(in.Joints) > 0 && len(in.Joints) < mesh.joints {
		return Instance{}, in.Validate() // it names the missing joint
	}
	in.Mesh = mesh.Mesh
	if len(mesh.Influences) > 0 {
		in.Joints = slices.Clone(in.Joints)
	} else {
		in.Joints = nil
	}
	usedWeights := min(len(in.Weights), len(mesh.Targets))
	in.Weights = slices.Clone(in.Weights[:usedWeights])
	in.Values = cloneValues(in.Values)
	if in.Transform == (geom.Mat4{}) {
		in.Transform = geom.Identity()
	}
	return Instance{Instance: in, Prepared: mesh}, nil
}

// cloneValues returns a deep copy of values.
func cloneValues(values map[string][]float32) map[string][]float32 {
	clone := maps.Clone(values)
	if len(clone) == 0 {
		return clone // the usual case, and starting a loop over a map is not free
	}
	for name, components := range clone {
		clone[name] = slices.Clone(components)
	}
	return clone
}

// Equal reports whether in and other give the same voxels and values.
func (in *Instance) Equal(other *Instance) bool {
	return in.Prepared == other.Prepared &&
		in.Transform == other.Transform &&
		in.Object == other.Object &&
		slices.Equal(in.Joints, other.Joints) &&
		slices.Equal(in.Weights, other.Weights) &&
		maps.EqualFunc(in.Values, other.Values, slices.Equal)
}

// With returns the instance with subset in place of its mesh. See [Mesh.Subset].
func (in Instance) With(subset *Mesh) Instance {
	in.Mesh = subset.Mesh
	in.Prepared = subset
	return in
}

// Deforms reports whether the instance is morphed or skinned.
func (in *Instance) Deforms() bool { return len(in.Joints) > 0 || in.activeMorphs() > 0 }

// activeMorphs counts the morph targets whose weight is not 0.
func (in *Instance) activeMorphs() int {
	count := 0
	for _, weight := range in.Weights {
		if weight != 0 {
			count++
		}
	}
	return count
}

// IsFinite reports whether the instance has triangles, and all of them lie at finite places.
func (in *Instance) IsFinite() bool {
	if in.Prepared.Box.IsEmpty() || !in.Transform.IsFinite() {
		return false
	}
	return in.deformedBox().Transform(in.Transform).Size().IsFinite()
}

// HasSurface reports whether the instance has triangles, and neither its transform nor all
// of its joints scale them to a line or a point.
func (in *Instance) HasSurface() bool {
	if len(in.Mesh.Triangles) == 0 || !keepsArea(in.Transform) {
		return false
	}
	return len(in.Joints) == 0 || slices.ContainsFunc(in.Joints, keepsArea)
}

// Bounds returns the smallest box around the instance's triangles, after its transform.
func (in *Instance) Bounds() geom.Box {
	if !in.Deforms() && keepsAxes(in.Transform) {
		return in.Prepared.Box.Transform(in.Transform)
	}
	box := geom.EmptyBox()
	for i := range in.Mesh.Positions {
		box = box.Extend(in.Vertex(i))
	}
	if len(in.Joints) > 0 {
		return box // the collapsed triangles have lost their influences, so they cannot be skinned
	}
	for _, corner := range in.Prepared.collapsedCorners {
		box = box.Extend(in.Transform.Point(geom.Widen(corner)))
	}
	return box
}

// deformedNormal returns a vertex's normal, morphed and skinned as pose/deform.comp does it,
// before the transform. The mesh must have normals.
func (in *Instance) deformedNormal(vertex int) geom.Vec3 {
	morphed := geom.Widen(in.Mesh.Normals[vertex])
	for i, weight := range in.Weights {
		offsets := in.Mesh.Targets[i].Normals
		if len(offsets) > 0 && weight != 0 {
			morphed = morphed.Add(geom.Widen(offsets[vertex]).Mul(weight))
		}
	}
	if len(in.Joints) == 0 {
		return morphed
	}
	var skinned geom.Vec3
	for _, influence := range in.Mesh.InfluencesOf(vertex) {
		// An influence without weight may name a joint that does not exist.
		if influence.Weight != 0 {
			turned := in.Joints[influence.Joint].Direction(morphed)
			skinned = skinned.Add(turned.Mul(float64(influence.Weight)))
		}
	}
	return skinned
}

// deformedBox returns a box around the morphed and skinned vertices, before the transform.
// It does not visit the vertices, so the box may be larger than they need.
func (in *Instance) deformedBox() geom.Box {
	morphed := in.Prepared.Box
	for i, weight := range in.Weights {
		offsets := in.Prepared.morphBoxes[i].Transform(uniformScale(weight))
		morphed = geom.Box{Min: morphed.Min.Add(offsets.Min), Max: morphed.Max.Add(offsets.Max)}
	}
	if len(in.Joints) == 0 {
		return morphed
	}
	// A skinned vertex is a weighted mean of the places to which the joints take it.
	skinned := geom.EmptyBox()
	for _, joint := range in.Joints {
		skinned = skinned.Union(morphed.Transform(joint))
	}
	return skinned
}

package reference

import (
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Instance is a mesh on the lattice, and what it gives to the channels.
type Instance struct {
	scene.Instance // its transform is not used

	// Triangles are the mesh's, in the same order. If Mirrored, their last two corners are swapped.
	Triangles []Triangle
	Mirrored  bool

	NormalMatrix geom.Mat4
	MaterialID   uint32

	// These return the chart that a vertex has in each of the material's textures.
	BaseChart, EmissiveChart func(vertex int) Chart
}

func (in *Instance) hasAlpha() bool {
	return in.Mesh.Material != nil && in.Mesh.Material.AlphaMode != scene.AlphaOpaque
}

func (in *Instance) verticesOf(triangle int) [3]int {
	t := in.Mesh.Triangles[triangle]
	if in.Mirrored {
		return [3]int{int(t[0]), int(t[2]), int(t[1])}
	}
	return [3]int{int(t[0]), int(t[1]), int(t[2])}
}

// normalAt returns a vertex's normal in the world, at any length. It is zero if there is none.
// It shares no code with package pose, whose results it checks.
func (in *Instance) normalAt(vertex int) geom.Vec3 {
	m := in.Mesh
	if len(m.Normals) == 0 {
		return geom.Vec3{}
	}
	normal := geom.Widen(m.Normals[vertex])
	for i, weight := range in.Weights {
		added := m.Targets[i].Normals
		if len(added) > 0 && weight != 0 {
			normal = normal.Add(geom.Widen(added[vertex]).Mul(weight))
		}
	}
	if len(in.Joints) > 0 {
		var skinned geom.Vec3
		for _, influence := range m.InfluencesOf(vertex) {
			if influence.Weight != 0 {
				turned := in.Joints[influence.Joint].Direction(normal)
				skinned = skinned.Add(turned.Mul(float64(influence.Weight)))
			}
		}
		normal = skinned
	}
	return in.NormalMatrix.Direction(normal)
}

// valueAt returns a component of the user's channel at a vertex: the mesh's, or else the
// instance's, or else 0.
func (in *Instance) valueAt(vertex int, channel string, component int) float64 {
	if values := in.Mesh.Values[channel]; len(values) > 0 {
		components := len(values) / len(in.Mesh.Positions)
		return float64(values[vertex*components+component])
	}
	if values := in.Values[channel]; len(values) > 0 {
		return float64(values[component])
	}
	return 0
}

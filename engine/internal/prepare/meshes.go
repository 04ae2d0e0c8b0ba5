package prepare

import (
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Meshes holds the prepared copy of each of a scene's meshes: checked, and sorted in space.
type Meshes map[*scene.Mesh]*pose.Mesh

// NewMeshes prepares the meshes of instances, in parallel. If several are bad, the error
// is that of the first.
func NewMeshes(instances []scene.Instance) (Meshes, error) {
	meshes := Meshes{}
	var sources []*scene.Mesh
	for _, in := range instances {
		if _, seen := meshes[in.Mesh]; !seen {
			meshes[in.Mesh] = nil
			sources = append(sources, in.Mesh)
		}
	}

	prepared := make([]*pose.Mesh, len(sources))
	errs := make([]error, len(sources))
	forEach(len(sources), func(i int) { prepared[i], errs[i] = pose.Prepare(sources[i]) })
	for i, source := range sources {
		if errs[i] != nil {
			return nil, errs[i]
		}
		meshes[source] = prepared[i]
	}
	return meshes, nil
}

// Instances returns the instances of posed with their prepared meshes, which m must hold.
func (m Meshes) Instances(posed scene.Pose) ([]pose.Instance, error) {
	instances := make([]pose.Instance, len(posed.Instances))
	for i, in := range posed.Instances {
		instance, err := pose.NewInstance(in, m[in.Mesh])
		if err != nil {
			return nil, err
		}
		instances[i] = instance
	}
	return instances, nil
}

// Measure returns the box in the world around the finite instances of posed, and the stats of all.
func (m Meshes) Measure(posed scene.Pose) (bounds geom.Box, stats Stats, err error) {
	bounds = geom.EmptyBox()
	for _, in := range posed.Instances {
		instance, err := pose.NewInstance(in, m[in.Mesh])
		if err != nil {
			return geom.Box{}, Stats{}, err
		}
		stats.Add(&instance)
		if instance.IsFinite() {
			bounds = bounds.Union(instance.Bounds())
		}
	}
	return bounds, stats, nil
}

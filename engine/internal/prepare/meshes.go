package prepare

import (
	"runtime"

	"golang.org/x/sync/errgroup"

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
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, source := range sources {
		workers.Go(func() error {
			prepared[i], errs[i] = pose.Prepare(source)
			return nil
		})
	}
	_ = workers.Wait() // errs keeps the failures in order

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

// BoundsOf returns the box in the world around those of instances that are finite.
func BoundsOf(instances []pose.Instance) geom.Box {
	bounds := geom.EmptyBox()
	for i := range instances {
		if instances[i].IsFinite() {
			bounds = bounds.Union(instances[i].Bounds())
		}
	}
	return bounds
}

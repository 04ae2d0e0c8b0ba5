package cli

import (
	"cmp"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// InstanceBounds returns a box around each of instances, which must be valid. A rigid
// instance gets the box around its mesh's own, so that a shared mesh is measured only once.
func InstanceBounds(instances []scene.Instance) []geom.Box {
	meshBounds := map[*scene.Mesh]geom.Box{}
	boxes := make([]geom.Box, len(instances))
	for i, in := range instances {
		if len(in.Joints) > 0 || len(in.Weights) > 0 {
			boxes[i] = in.Bounds()
			continue
		}
		box, known := meshBounds[in.Mesh]
		if !known {
			untransformed := scene.Instance{Mesh: in.Mesh}
			box = untransformed.Bounds()
			meshBounds[in.Mesh] = box
		}
		boxes[i] = box.Transform(cmp.Or(in.Transform, geom.Identity()))
	}
	return boxes
}

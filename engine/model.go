package engine

import (
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// model is a scene as a flat list of instances that are fit for the device.
type model struct {
	instances []pose.Instance
	triangles int64
	warnings  []string
}

func newModel(sc *scene.Scene) (*model, error) {
	if sc == nil {
		return nil, fmt.Errorf("%w: the scene is nil", ErrNoTriangles)
	}
	posed, err := sc.Pose(nil, 0)
	instances := posed.Instances
	if err != nil {
		return nil, err
	}
	m := &model{warnings: slices.Clone(sc.Warnings)}
	meshes := map[*scene.Mesh]*pose.Mesh{}
	var nonFinite, collapsed int64
	for _, in := range instances {
		if meshes[in.Mesh] == nil {
			if meshes[in.Mesh], err = pose.Prepare(in.Mesh); err != nil {
				return nil, err
			}
		}
		mesh := meshes[in.Mesh]
		if mesh.Box.IsEmpty() || !in.Transform.IsFinite() || !mesh.Box.Transform(in.Transform).Size().IsFinite() {
			nonFinite += int64(len(in.Mesh.Triangles))
			continue
		}
		nonFinite, collapsed = nonFinite+int64(mesh.NonFinite), collapsed+int64(mesh.Collapsed)
		m.triangles += int64(len(mesh.Triangles) + mesh.Collapsed)
		m.instances = append(m.instances, pose.Instance{Mesh: mesh, Transform: in.Transform})
	}
	if nonFinite > 0 {
		m.warnings = append(m.warnings, fmt.Sprintf("dropped %s with non-finite vertices", counted(nonFinite, "triangle")))
	}
	switch {
	case m.triangles > collapsed:
		return m, nil
	case nonFinite+collapsed > 0:
		return nil, fmt.Errorf("%w: %d have non-finite vertices, and %d have no area; repair the model", ErrNoTriangles, nonFinite, collapsed)
	}
	return nil, fmt.Errorf("%w: export the model as a mesh, with faces", ErrNoTriangles)
}

func (m *model) bounds() geom.Box {
	bounds := geom.EmptyBox()
	for _, in := range m.instances {
		bounds = bounds.Union(in.Bounds())
	}
	return bounds
}

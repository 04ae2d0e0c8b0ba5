package slicemap

import (
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Scene is the triangles that a frame has posed.
type Scene struct {
	Grid     volume.Grid
	Groups   []Group
	Objects  []uint32 // of all instances, also those that miss the grid; sorted, each once
	AlphaCut bool     // alpha masks cut
	Version  int      // it changes when the triangles do, and is never 0
}

// Group is the posed triangles of the instances that are voxelized together, and their materials.
type Group struct {
	Pose      *pose.Pass
	Materials pass.Buffers
}

// CheckObjects returns an error if objects has a number that no instance has.
func (s *Scene) CheckObjects(objects []uint32) error {
	for _, object := range objects {
		if _, found := slices.BinarySearch(s.Objects, object); found {
			continue
		}
		if len(s.Objects) == 0 {
			return fmt.Errorf("there is no object %d: the scene is empty", object)
		}
		return fmt.Errorf("there is no object %d: the scene has %d, from %d to %d",
			object, len(s.Objects), s.Objects[0], s.Objects[len(s.Objects)-1])
	}
	return nil
}

// Box returns the bounds of the grid, in voxels.
func (s *Scene) Box() geom.Box {
	return geom.Box{Max: geom.Vec3{float64(s.Grid.Dims[0]), float64(s.Grid.Dims[1]), float64(s.Grid.Dims[2])}}
}

// among reports whether an instance belongs to one of objects. An empty list stands for all.
func among(objects []uint32, instance *pose.Placed) bool {
	return len(objects) == 0 || slices.Contains(objects, instance.Object)
}

// instancesOf returns the instances that are [among] objects.
func (s *Scene) instancesOf(objects []uint32) (all []pose.Placed) {
	for _, group := range s.Groups {
		for i := range group.Pose.Placed {
			instance := &group.Pose.Placed[i]
			if among(objects, instance) {
				all = append(all, *instance)
			}
		}
	}
	return all
}

// Reach returns a box around objects, in voxels. An empty list stands for all objects. If none of
// them is in the grid, Reach returns [Scene.Box].
func (s *Scene) Reach(objects []uint32) geom.Box {
	box := geom.EmptyBox()
	for _, instance := range s.instancesOf(objects) {
		box = box.Union(instance.Reach)
	}
	if box.IsEmpty() {
		return s.Box()
	}
	return geom.Box{Min: box.Min.Mul(1.0 / spirv.Lattice), Max: box.Max.Mul(1.0 / spirv.Lattice)}
}

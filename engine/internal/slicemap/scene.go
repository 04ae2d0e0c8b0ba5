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
	Grid    volume.Grid
	Groups  []Group
	Objects []uint32 // of all instances, also those that miss the grid; sorted, each once
	Holes   bool     // alpha masks cut
	Version int      // it changes when the triangles do, and is never 0
}

// Layer is some posed triangles, and how they look.
type Group struct {
	Pose      *pose.Pass
	Materials pass.Buffers
}

// CheckObjects returns an error if no instance has one of the numbers.
func (s *Scene) CheckObjects(objects []uint32) error {
	for _, object := range objects {
		if _, found := slices.BinarySearch(s.Objects, object); found {
			continue
		}
		if len(s.Objects) == 0 {
			return fmt.Errorf("there is no object %d: the scene is empty", object)
		}
		return fmt.Errorf("there is no object %d: the scene has %d, from %d to %d", object, len(s.Objects), s.Objects[0], s.Objects[len(s.Objects)-1])
	}
	return nil
}

// Box returns that of the grid, in voxels.
func (s *Scene) Box() geom.Box {
	return geom.Box{Max: geom.Vec3{float64(s.Grid.Dims[0]), float64(s.Grid.Dims[1]), float64(s.Grid.Dims[2])}}
}

// among reports whether an instance is one of some objects. None stands for all.
func among(objects []uint32, p *pose.Placed) bool {
	return len(objects) == 0 || slices.Contains(objects, p.Object)
}

func (s *Scene) placed(objects []uint32) (all []pose.Placed) {
	for _, layer := range s.Groups {
		for i := range layer.Pose.Placed {
			if p := &layer.Pose.Placed[i]; among(objects, p) {
				all = append(all, *p)
			}
		}
	}
	return all
}

// Reach returns a box around some objects, or all, in voxels. Without any, it is the grid's.
func (s *Scene) Reach(objects []uint32) geom.Box {
	box := geom.EmptyBox()
	for _, p := range s.placed(objects) {
		box = box.Union(p.Reach)
	}
	if box.IsEmpty() {
		return s.Box()
	}
	return geom.Box{Min: box.Min.Mul(1.0 / spirv.Lattice), Max: box.Max.Mul(1.0 / spirv.Lattice)}
}

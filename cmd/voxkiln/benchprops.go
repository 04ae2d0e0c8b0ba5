package main

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// prop is an instance that bench --edit moves or removes.
type prop struct {
	instance  scene.Instance // as the scene has it
	id        engine.ID
	changedAt int // the number of the frame that last changed it; 0 for none
}

// move puts p at offset from its place in the scene.
func (p *prop) move(world *engine.World, offset geom.Vec3) error {
	home := cmp.Or(p.instance.Transform, geom.Identity())
	return world.Move(p.id, geom.Translate(offset).Mul(home))
}

// addProps gives world, which has not stepped yet, the instances of posed in place of its
// own, since only [engine.World.Add] tells their IDs. It returns the typical ones.
func addProps(world *engine.World, posed scene.Pose) ([]*prop, error) {
	err := world.SetPose(scene.Pose{Lights: posed.Lights})
	if err != nil {
		return nil, err
	}
	ids := make([]engine.ID, len(posed.Instances))
	for i, in := range posed.Instances {
		ids[i], err = world.Add(in)
		if err != nil {
			return nil, err
		}
	}
	var props []*prop
	for _, i := range typicalInstances(posed.Instances, world.Grid()) {
		props = append(props, &prop{instance: posed.Instances[i], id: ids[i]})
	}
	return props, nil
}

// typicalInstances returns the indices of the middle half, by size, of the instances that
// reach grid. The largest is never among them, as it is likely to be the ground. The order is
// shuffled, but the same in every run.
func typicalInstances(instances []scene.Instance, grid volume.Grid) []int {
	boxes := cli.InstanceBounds(instances)
	var inGrid []int
	for i, box := range boxes {
		if _, _, meets := grid.Span(box); meets {
			inGrid = append(inGrid, i)
		}
	}
	slices.SortStableFunc(inGrid, func(a, b int) int {
		return cmp.Compare(boxes[a].Size().Len(), boxes[b].Size().Len())
	})
	typical := inGrid[len(inGrid)/4 : 3*len(inGrid)/4]

	random := rand.New(rand.NewPCG(0, 0))
	random.Shuffle(len(typical), func(a, b int) { typical[a], typical[b] = typical[b], typical[a] })
	return typical
}

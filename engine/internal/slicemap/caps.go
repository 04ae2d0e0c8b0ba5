package slicemap

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/vk"
)

// caps are the triangles that close the holes of one volume.
type caps struct {
	solid.Caps

	// What they were found for.
	sceneVersion int
	objects      []uint32

	pose pose.Pass
	tags *vk.Buffer
}

// record poses the caps of objects, and gives them a tag. It only searches for them again if the
// scene or the objects have changed.
func (c *caps) record(r *pass.Recorder, s *Scene, objects []uint32, tag uint32) {
	if c.sceneVersion != s.Version || !slices.Equal(c.objects, objects) {
		c.Caps = solid.FindCaps(s.instancesOf(objects))
		c.sceneVersion = s.Version
		c.objects = slices.Clone(objects)
	}
	if len(c.Triangles) == 0 {
		return
	}
	// The last upload may have been cancelled, so first make the pose forget what it holds.
	c.pose.Forget()
	c.pose.Upload(r, c.Rims, c.Triangles, s.Grid.Dims)
	c.pose.Record(r)
	tags := slices.Repeat([]uint32{tag}, len(c.Rims))
	r.Upload(&c.tags, "caps' tags", vk.Bytes(tags))
}

package surface

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Crossings are the places where the columns along z through a window's voxel
// centres cross triangles, those below the window included.
type Crossings struct {
	List    pass.List
	Columns *vk.Buffer // for each column, the index of the first of its chain

	splitters [2]splitter
}

// Source is triangles, and their load.
type Source struct {
	Pose     *pose.Pass
	Workload pose.Workload
}

// Record finds the crossings of up to two sources.
func (c *Crossings) Record(r *pass.Recorder, s Settings, sources ...Source) {
	area, size := 0.0, s.Window.Size()
	for _, source := range sources {
		area += source.Workload.Area
	}
	c.List.Reset(r, "crossings", pass.Guess(area/3))
	r.Reserve(&c.Columns, "columns", 4*size[0]*size[1])
	r.Zero(c.Columns)

	s.Cutoff = math.Inf(1)
	variant := pass.Variant{Sampling: spirv.SampleCentres}
	for i, source := range sources {
		push := s.args(0, source.Pose.Batches)
		push.First[2] = -2 * volume.MaxDim
		// No fragment has an owner here, but the shaders want some buffer.
		args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{"Fragments": c.List.Buffer, "Columns": c.Columns, "Owners": c.Columns}}
		r.Untimed(func() { c.splitters[i].split(r, source.Pose, source.Workload, s, variant, args, source.Pose.Batches) })
		c.splitters[i].patches.DispatchEach(r, spirv.SurfaceCrossings, variant, args)
	}
	c.List.Seal(r, 1)
	r.Mark("crossings")
}

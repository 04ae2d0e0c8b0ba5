package surface

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	// columnBytes is the size of an entry of [Crossings.Columns].
	columnBytes = 4

	// belowAllTriangles is a z, in voxels, that is lower than any snapped vertex.
	belowAllTriangles = -2 * volume.MaxDim
)

// Crossings are the places where triangles cross the columns of a window. A column is the
// line along z through the centres of voxels. Crossings below the window are included,
// because they count towards the winding numbers in it.
type Crossings struct {
	List    pass.List  // the crossings, in one linked list for each column
	Columns *vk.Buffer // for each column, the index in List of its first crossing, or 0

	splitters [2]splitter // one for each source
}

// Source is snapped triangles, and an estimate of the work that they make.
type Source struct {
	Pose     *pose.Pass
	Workload pose.Workload

	// Windows has a spirv.Window for each instance, if the settings have windows.
	Windows *vk.Buffer
}

// Record finds the crossings in and below the windows of s. It takes at most two sources: a scene,
// and its caps.
func (c *Crossings) Record(r *pass.Recorder, s Settings, sources ...Source) {
	r.Label("crossings")
	c.reset(r, s.Columns(), sources)

	s.Cutoff = math.Inf(1) // crossings are never rasterized
	variant := pass.Variant{Sampling: spirv.SampleCentres, Mode: s.windowMode()}
	for i, source := range sources {
		push := s.pushConstants(0, source.Pose.Batches)
		push.First[2] = belowAllTriangles
		buffers := pass.Buffers{
			"Fragments": c.List.Buffer,
			"Columns":   c.Columns,
			"Owners":    c.Columns, // unused, but the shaders need some buffer bound
		}
		args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}

		splitter := &c.splitters[i]
		r.Untimed(func() { splitter.record(r, source, s, variant, buffers, push) })
		splitter.patches.DispatchEach(r, spirv.SurfaceCrossings, variant, args)
	}
	c.List.Seal(r, 1)
	r.Mark("crossings")
}

// reset empties the list and every column.
func (c *Crossings) reset(r *pass.Recorder, columns int, sources []Source) {
	area := 0.0
	for _, source := range sources {
		area += source.Workload.Area
	}
	// The area is summed over the views along all three axes, and columns see one of them.
	c.List.Reset(r, "crossings", pass.Guess(area/3))

	r.Reserve(&c.Columns, "columns", columnBytes*columns)
	r.Fill(c.Columns, 0, columnBytes*columns, 0)
}

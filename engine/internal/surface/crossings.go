package surface

import (
	"errors"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	chainBytes = 4
	runBytes   = 8

	// belowAllTriangles is a z, in voxels, that is lower than any snapped vertex.
	belowAllTriangles = -2 * volume.MaxDim
)

// Crossings are the places where triangles cross the columns of a window. A column is the
// line along z through the centres of voxels. Crossings below the window are included,
// because they count towards the winding numbers in it.
type Crossings struct {
	// A sheet is the crossings of one triangle in one stamp: see shaders/lib/crossings.glsl.
	Sheets *vk.Buffer
	Runs   *vk.Buffer // for each stamp, where its sheets are

	// LongRuns says that some stamp has had so many sheets that it needs slower shaders.
	LongRuns bool

	chained pass.List  // the sheets as they are found, in a chain for each stamp
	chains  *vk.Buffer // for each stamp, the index in chained of its first sheet, or 0
	state   *vk.Buffer // a spirv.SheetState

	// tooDeep is a flag, kept as a capacity of size 0. A thread that gives up on a stamp
	// overflows it, so the frame is recorded again: with LongRuns, or else to report the error.
	tooDeep pass.Capacity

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
	switch c.tooDeep.Used {
	case spirv.NeedsLongChains:
		c.LongRuns = true
	case spirv.TooDeepToFill:
		r.Fail(errors.New("a column of voxels crosses over 15,000 surfaces, too many to fill: simplify the scene"))
	}
	c.tooDeep = pass.Capacity{}
	c.reset(r, s.Stamps(), sources)

	s.Cutoff = math.Inf(1) // crossings are never rasterized
	variant := pass.Variant{Sampling: spirv.SampleCentres, Mode: s.windowMode()}
	for i, source := range sources {
		push := s.pushConstants(0, source.Pose.Batches)
		push.First[2] = belowAllTriangles
		buffers := pass.Buffers{
			"Fragments": c.chained.Buffer,
			"Chains":    c.chains,
			"Owners":    c.chains, // unused, but the shaders need some buffer bound
		}
		args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}

		splitter := &c.splitters[i]
		r.Untimed(func() { splitter.record(r, source, s, variant, buffers, push) })
		splitter.patches.DispatchEach(r, spirv.SurfaceCrossings, variant, args)
	}
	c.chained.Seal(r, 1)
	c.makeRuns(r, s.Stamps())
	r.Mark("crossings")
}

// makeRuns copies the chain of each stamp to a run.
func (c *Crossings) makeRuns(r *pass.Recorder, stamps int) {
	r.Reserve(&c.Runs, "stamps' crossings", runBytes*stamps)
	r.Reserve(&c.Sheets, "crossings", c.chained.Buffer.Size())
	r.Reserve(&c.state, "crossings' state", spirv.SheetStateBytes)
	r.Zero(c.state)
	buffers := pass.Buffers{"Chains": c.chains, "Chained": c.chained.Buffer, "Runs": c.Runs, "Sheets": c.Sheets, "State": c.state}
	var variant pass.Variant
	if c.LongRuns {
		variant.Mode = spirv.LongChains
	}
	cost := pass.CostOf(spirv.SurfaceSheets, stamps+c.Expected())
	r.InChunks(stamps, cost, func(first, count int) {
		push := spirv.SheetArgs{First: uint32(first), Count: uint32(count)}
		r.DispatchUncosted(spirv.SurfaceSheets, variant, vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}, count)
	})
	r.Expect(&c.tooDeep, c.state, spirv.SheetStateTooDeep)
}

// Expected returns about how many sheets the recording has.
func (c *Crossings) Expected() int { return c.chained.Expected() }

// reset empties the list and every chain.
func (c *Crossings) reset(r *pass.Recorder, stamps int, sources []Source) {
	sheets := 0.0
	for _, source := range sources {
		sheets += source.Workload.Sheets()
	}
	c.chained.Reset(r, "crossings", pass.Guess(sheets))

	r.Reserve(&c.chains, "stamps' chains", chainBytes*stamps)
	r.Fill(c.chains, 0, chainBytes*stamps, 0)
}

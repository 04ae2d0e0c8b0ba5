package surface

import (
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// splitter cuts triangles into patches, so that each thread's work is bounded.
type splitter struct {
	// Jobs and regions take turns as the input and output of splitting.
	jobs, regions, patches, large pass.List
}

// split voxelizes the small triangles, if the variant has a surface, and leaves the
// others as patches or for the rasterizer. It adds its buffers to args.
func (p *splitter) split(r *pass.Recorder, in *pose.Pass, load pose.Workload, s Settings, variant pass.Variant, args vk.Args, batches int) {
	classifier, patches, whole := variant, float64(load.Triangles)+load.Perimeter/16+load.Area/256, min(float64(load.Triangles), load.Perimeter/16)
	rounds := splitRounds(min(s.tiles(), int(min(load.Longest, volume.MaxDim))/volume.BrickSize+2))
	switch {
	case s.Cutoff < 0:
		rounds, patches, whole = 1, 0, float64(load.Triangles)
	case variant.Sampling != spirv.SampleCentres:
		classifier.Mode |= spirv.ShortPath
		patches = min(patches, load.Perimeter/4+load.Area/128)
	}
	p.jobs.Reset(r, "deferred triangles", pass.Guess(max(whole, patches/8)))
	p.regions.Reset(r, "triangle regions", pass.Guess(patches/8))
	p.patches.Reset(r, "triangle patches", pass.Guess(patches))
	p.large.Reset(r, "large triangles", pass.Guess(min(whole, load.Area/max(s.Cutoff, 1e-9))))
	b := args.Buffers
	b["Vertices"], b["Triangles"], b["TriangleBatches"] = in.Vertices, in.Triangles, in.TriangleBatches
	b["Jobs"], b["Patches"], b["Large"] = p.jobs.Buffer, p.patches.Buffer, p.large.Buffer

	r.DispatchThreads(spirv.SurfaceClassify, classifier, args, batches*spirv.Strip)
	r.Mark("classify")
	from, to := &p.jobs, &p.regions
	for range rounds {
		b["Jobs"], b["Regions"] = from.Buffer, to.Buffer
		to.Clear(r)
		from.DispatchEach(r, spirv.SurfaceSplit, pass.Variant{Sampling: variant.Sampling}, args)
		from, to = to, from
	}
	r.Mark("split")
}

// splitRounds returns how often a triangle of so many tiles a side must be split
// into 4x4 to become patches.
func splitRounds(tiles int) int {
	lastPatch := (tiles - 1) * volume.BrickSize / spirv.PatchSize
	return max(bits.Len(uint(lastPatch))-1, 0)/2 + 1
}

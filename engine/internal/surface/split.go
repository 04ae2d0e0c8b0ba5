package surface

import (
	"cmp"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// splitter sorts triangles by size and cuts them into patches, so that no thread's work
// depends on how large a triangle is.
type splitter struct {
	// Classifying leaves whole triangles in deferred. Each round of splitting cuts them into 4x4
	// smaller regions, with deferred and regions taking turns as its input and output.
	deferred, regions pass.List

	patches pass.List // regions that are small enough for one thread
	large   pass.List // triangles for the rasterizer
}

// record classifies the triangle batches of source that push names, and splits them into
// s.patches and s.large. If variant samples a surface, small triangles become fragments at
// once. The buffers that record uses are added to buffers, for the shaders that follow.
func (s *splitter) record(
	r *pass.Recorder, source Source, settings Settings, variant pass.Variant, buffers pass.Buffers, push spirv.SurfaceArgs,
) {
	// The short path voxelizes a small triangle while classifying it.
	shortPath := !settings.CompilesLess && !settings.rasterizesAll() && variant.Sampling != spirv.SampleCentres
	boxPatches, takesWholeBoxes := settings.patchesOfWholeBoxes(source.Workload)
	if takesWholeBoxes {
		s.resetForWholeBoxes(r, boxPatches)
	} else {
		s.reset(r, source.Workload, settings, shortPath)
	}

	args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
	buffers["Vertices"] = source.Pose.Vertices
	buffers["Windows"] = cmp.Or(source.Windows, source.Pose.Vertices) // without windows, any buffer will do
	buffers["Triangles"] = source.Pose.Triangles
	buffers["TriangleBatches"] = source.Pose.TriangleBatches
	buffers["Deferred"] = s.deferred.Buffer
	buffers["Patches"] = s.patches.Buffer
	buffers["Large"] = s.large.Buffer

	classifyVariant := variant
	if shortPath {
		classifyVariant.Mode |= spirv.ShortPath
	}
	rounds := splitRounds(source.Workload, settings)
	if takesWholeBoxes {
		classifyVariant.Mode |= spirv.WholeBoxes
		rounds = 0
	}
	firstBatch, batches := push.FirstBatch, int(push.Batches)
	cost := pass.CostOf(spirv.SurfaceClassify, source.Workload.Triangles)
	r.InChunks(batches, cost, func(first, count int) {
		push.FirstBatch = firstBatch + uint32(first) // args.Push points at push
		push.Batches = uint32(count)
		r.DispatchUncosted(spirv.SurfaceClassify, classifyVariant, args, count*spirv.Strip)
	})
	r.Mark("classify")

	input, output := &s.deferred, &s.regions
	for range rounds {
		buffers["Deferred"] = input.Buffer
		buffers["Regions"] = output.Buffer
		output.Clear(r)
		input.DispatchEach(r, spirv.SurfaceSplit, pass.Variant{Sampling: variant.Sampling, Mode: settings.windowMode()}, args)
		input, output = output, input
	}
	r.Mark("split")
}

// reset empties the lists, and sizes them from estimates. One that is too low only costs
// another recording.
func (s *splitter) reset(r *pass.Recorder, workload pose.Workload, settings Settings, shortPath bool) {
	const (
		patchArea        = spirv.PatchSize * spirv.PatchSize
		patchesPerRegion = 8    // half of a region's 4x4
		smallestCutoff   = 1e-9 // keeps the division by the cutoff finite
	)
	triangles := float64(workload.Triangles)
	patches := workload.Cubes(spirv.PatchSize)
	deferred := min(triangles, workload.Perimeter/spirv.PatchSize) // triangles wider than one patch
	if settings.rasterizesAll() {
		patches = 0
		deferred = triangles
	}
	if shortPath {
		// Only triangles that are wider than a stamp are left to make patches.
		patches = min(patches, workload.Perimeter/stampSize+workload.Area/(patchArea/2))
	}
	regions := patches / patchesPerRegion
	large := min(deferred, workload.Area/max(settings.Cutoff, smallestCutoff))

	s.deferred.Reset(r, "deferred triangles", pass.Guess(max(deferred, regions)))
	s.regions.Reset(r, "triangle regions", pass.Guess(regions))
	s.patches.Reset(r, "triangle patches", pass.Guess(patches))
	s.large.Reset(r, "large triangles", pass.Guess(large))
}

// resetForWholeBoxes is [splitter.reset] for about so many patches, where nothing is split.
func (s *splitter) resetForWholeBoxes(r *pass.Recorder, patches float64) {
	s.deferred.Reset(r, "deferred triangles", 0)
	s.large.Reset(r, "large triangles", 0)
	s.patches.ResetUneven(r, "triangle patches", pass.Guess(patches))
}

// splitRounds returns how often the largest triangle of workload must be cut into 4x4 to
// become patches.
func splitRounds(workload pose.Workload, settings Settings) int {
	if settings.rasterizesAll() {
		return 1 // the first round hands every triangle to the rasterizer
	}
	// Each end of an edge may reach into one more stamp.
	longestInStamps := int(min(workload.Longest, volume.MaxDim))/stampSize + 2
	stamps := min(settings.windowStamps(), longestInStamps)
	lastPatch := (stamps - 1) * stampSize / spirv.PatchSize

	// Each round settles two bits of a patch's index.
	highestBit := max(bits.Len(uint(lastPatch))-1, 0)
	return highestBit/2 + 1
}

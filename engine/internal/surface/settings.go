package surface

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	// stampSize is the side of a stamp, in columns of voxels.
	stampSize = volume.BrickSize

	// largestCutoff is above the area of any triangle, and still finite in a shader's float.
	largestCutoff = 1e20
)

// Settings say which voxels to find, and by which path.
type Settings struct {
	Dims   [3]int      // of the grid, in voxels
	Window pass.Window // the voxels to find; it must start at the corner of a brick

	// Windows, unless nil, take the place of Window. Each instance then has one of them: see
	// [Source.Windows].
	Windows *pass.Windows

	// Thin asks for a thin surface. Otherwise it is conservative: every voxel that a triangle touches.
	Thin bool

	// Owners keeps the triangle of each fragment, in [Pass.Owners]. Fragments of different
	// triangles then cannot merge.
	Owners bool

	// Cutoff is the projected area, in voxels, above which a triangle is
	// rasterized. If it is negative, all are.
	Cutoff float64

	// CompilesLess does without the short path and, if no triangle is large, without splitting.
	// For a few triangles, compiling those takes far longer than they save.
	CompilesLess bool
}

func (s Settings) rasterizesAll() bool { return s.Cutoff < 0 }

// patchesOfWholeBoxes returns about how many patches the boxes of the triangles have, and whether it
// is better to take all of those than to split.
func (s Settings) patchesOfWholeBoxes(workload pose.Workload) (patches float64, isBetter bool) {
	const mostAlongASide, mostPatches = 8, 50_000
	longest := min(workload.Longest+stampSize, float64(s.windowStamps()*stampSize))
	alongASide := math.Ceil(longest / spirv.PatchSize)
	patches = float64(workload.Triangles) + alongASide*workload.Perimeter/spirv.PatchSize
	isSmall := alongASide <= mostAlongASide && patches <= mostPatches
	return patches, s.CompilesLess && isSmall && !s.mayRasterize(workload)
}

// mayRasterize reports whether any triangle of workload can be above the cutoff.
func (s Settings) mayRasterize(workload pose.Workload) bool {
	// A triangle with no edge longer than L has an area of at most L²/2.
	largestArea := workload.Longest * workload.Longest / 2
	return largestArea > s.Cutoff
}

// windowStamps returns the length of the longest side of any window, in stamps.
func (s Settings) windowStamps() int {
	if s.Windows != nil {
		return pass.CeilDiv(s.Windows.LongestSide(), stampSize)
	}
	return pass.CeilDiv(s.Window.Side(), stampSize)
}

// Stamps returns the number of stamps of columns along z, in all windows together.
func (s Settings) Stamps() int {
	if s.Windows != nil {
		return s.Windows.Stamps
	}
	return s.Window.Stamps()
}

// windowMode returns the bits of a variant that say where shaders find a triangle's window.
func (s Settings) windowMode() int {
	if s.Windows != nil {
		return spirv.InWindows
	}
	return 0
}

// variant returns the specialization of the shaders that find fragments.
func (s Settings) variant() pass.Variant {
	variant := pass.Variant{Sampling: spirv.SampleConservative, Mode: s.windowMode()}
	if s.Thin {
		variant.Sampling = spirv.SampleThin
	}
	if s.Owners {
		variant.Mode |= spirv.WithOwners
	}
	return variant
}

// pushConstants returns the shaders' arguments for the triangle batches from firstBatch up
// to, but not including, endBatch.
func (s Settings) pushConstants(firstBatch, endBatch int) spirv.SurfaceArgs {
	// A triangle within a cube of this side cannot be above the cutoff.
	sideBelowCutoff := math.Sqrt(2 * max(s.Cutoff, 0))
	return spirv.SurfaceArgs{
		Dims:       pass.Ints(s.Dims),
		First:      pass.Ints(s.Window.First),
		Last:       pass.Ints(s.Window.Last),
		FirstBatch: uint32(firstBatch),
		Batches:    uint32(endBatch - firstBatch),
		Cutoff:     float32(min(s.Cutoff, largestCutoff)),
		PatchUpTo:  int32(min(sideBelowCutoff, spirv.PatchSize)),
	}
}

package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// DefaultResolution is the number of voxels on the longest side, unless the
// options size the grid.
const DefaultResolution = 256

// Surface says which voxels a triangle sets.
type Surface string

const (
	// Conservative sets every voxel that a triangle touches. No path leads through
	// a closed mesh, not even across corners. It is the default.
	Conservative Surface = "conservative"

	// Thin sets fewer. No path leads through a closed mesh from face to face.
	Thin Surface = "thin"
)

// Method says how the device finds the voxels. All give the same ones.
type Method string

const (
	// Hybrid voxelizes small triangles in compute shaders and rasterizes large
	// ones. It is the default.
	Hybrid Method = "hybrid"

	// Raster rasterizes every triangle. It needs [vk.Features.FragmentStores].
	Raster Method = "raster"

	// Compute uses compute shaders alone.
	Compute Method = "compute"
)

// Options say how to voxelize. The zero Options are the defaults.
type Options struct {
	// Resolution fits the grid tightly, with so many voxels on its longest side.
	// Set at most one of Resolution, VoxelSize and Dims.
	Resolution int

	// VoxelSize is the side of a voxel in the scene's units. The grid's origin is a
	// multiple of it, so that separate runs share one lattice.
	VoxelSize float64

	// Dims are the grid's dimensions. The scene is centred in it, as large as fits.
	Dims [3]int

	// Bounds, unless zero, replace those of the scene. The grid then starts at
	// their least corner, and what lies outside it is cut off.
	Bounds geom.Box

	Surface Surface
	Method  Method

	// Cutoff is the projected area, in voxels, above which [Hybrid] rasterizes a
	// triangle. Zero takes a default for the kind of device; see also [AutoCutoff].
	Cutoff float64

	// Branching is the number of a node's children along each axis: 2, 4 or 8.
	// Zero means 4.
	Branching int

	// Verify compares the result with a slow reference on the CPU, and fails with
	// [ErrMismatch] if a voxel differs.
	Verify bool

	// Report, unless nil, is filled with counts and warnings.
	Report *Report
}

func invalid(format string, values ...any) error {
	return fmt.Errorf("%w: %s", ErrOptions, fmt.Sprintf(format, values...))
}

// Validate returns an error that matches [ErrOptions] if no scene could be
// voxelized with o.
func (o Options) Validate() error {
	if err := o.validateGrid(); err != nil {
		return err
	}
	if !(o.Cutoff >= 0) && o.Cutoff != AutoCutoff {
		return invalid("the cutoff is %v: it must not be negative", o.Cutoff)
	}
	if !slices.Contains([]int{0, 2, 4, 8}, o.Branching) {
		return invalid("the branching is %d: use 2, 4 or 8", o.Branching)
	}
	return cmp.Or(oneOf("surface", o.Surface, Conservative, Thin), oneOf("method", o.Method, Hybrid, Raster, Compute))
}

func oneOf[T ~string](what string, value T, known ...T) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	names := make([]string, len(known))
	for i, name := range known {
		names[i] = string(name)
	}
	return invalid("unknown %s %q: use one of %s", what, value, strings.Join(names, ", "))
}

func (o Options) validateGrid() error {
	hasDims := o.Dims != [3]int{}
	switch {
	case o.Resolution != 0 && (o.VoxelSize != 0 || hasDims) || o.VoxelSize != 0 && hasDims:
		return invalid("give only one of a resolution, a voxel size and dimensions")
	case o.Resolution < 0 || o.Resolution > volume.MaxDim:
		return invalid("the resolution is %d: use 1 to %d", o.Resolution, volume.MaxDim)
	case !(o.VoxelSize >= 0) || math.IsInf(o.VoxelSize, 0):
		return invalid("the voxel size is %v: use a positive number", o.VoxelSize)
	case hasDims && (slices.Min(o.Dims[:]) < 1 || slices.Max(o.Dims[:]) > volume.MaxDim):
		return invalid("the dimensions are %v: use 1 to %d on each side", o.Dims, volume.MaxDim)
	case o.hasBounds() && (!o.Bounds.Size().IsFinite() || o.Bounds.IsEmpty() || o.Bounds.Min == o.Bounds.Max):
		return invalid("the bounds run from %v to %v: give the least corner first, and a larger one second", o.Bounds.Min, o.Bounds.Max)
	}
	return nil
}

func (o Options) hasBounds() bool { return o.Bounds != geom.Box{} }

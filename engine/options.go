package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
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

	// Thin sets fewer voxels. No path leads through a closed mesh from face to face.
	Thin Surface = "thin"

	// NoSurface, with a [Fill], sets only the voxels whose centres are inside.
	NoSurface Surface = "none"
)

// Fill says what counts as inside a scene. A fill sets every voxel whose centre is inside.
type Fill string

const (
	// NoFill leaves the inside empty. It is the default.
	NoFill Fill = ""

	// Robust goes by the winding number. It is right on parts that overlap, have holes
	// or face inward. A lone open sheet has no inside.
	Robust Fill = "robust"

	// Parity counts the surfaces between a voxel and -z. It is for watertight meshes that
	// do not overlap, and warns of a mesh that is open.
	Parity Fill = "parity"

	// Flood fills all that no path from the outside reaches, cavities too. It is
	// for triangle soups.
	Flood Fill = "flood"
)

// Alpha says what the holes of materials do. One with [scene.AlphaMask] has them below its cutoff,
// and one with [scene.AlphaBlend] where its texture and vertex colours halve its opacity.
type Alpha string

const (
	// AlphaKeep sets the voxels of holes like any others. It is the default.
	AlphaKeep Alpha = "keep"

	// AlphaCut leaves the voxels of holes out.
	AlphaCut Alpha = "cut"
)

// Colors says how a voxel gets its albedo.
type Colors string

const (
	// AverageColors blends all surfaces in a voxel by their areas. It is the default.
	AverageColors Colors = "average"

	// CrispColors gives a voxel one colour that the scene really has there, for voxel art and
	// labels. A surface that another hides does not show. Where both sides of a wall share a voxel,
	// the side that is more open wins. That depends on the whole scene, so every change rebuilds a [World].
	CrispColors Colors = "crisp"
)

// Method says how the device finds the voxels. Hybrid, Raster and Compute give the
// same voxels.
type Method string

const (
	// Hybrid voxelizes small triangles in compute shaders and rasterizes large
	// ones. It is the default.
	Hybrid Method = "hybrid"

	// Raster rasterizes every triangle. It needs [vk.Features.FragmentStores].
	Raster Method = "raster"

	// Compute uses compute shaders alone.
	Compute Method = "compute"

	// SliceGeometry cuts triangles into a strip for each slice of the grid, and
	// SliceClip draws them whole into each and discards what lies outside it. Both
	// sample at the centres of pixels, so they set fewer voxels and take no [Surface]
	// or [Fill]. Their channels are albedo and normal, blended by their maximum. They
	// need [vk.Features.GeometryShaders].
	SliceGeometry Method = "slice-geometry"
	SliceClip     Method = "slice-clip"
)

// AutoCutoff, as [Options.Cutoff], times the scene at a range of cutoffs and takes the
// fastest. That costs some thirty frames, so it pays only if many more follow. Only
// [Hybrid] has a cutoff, and the other methods ignore it.
const AutoCutoff = -1

// Options say how to voxelize. The zero Options are the defaults.
type Options struct {
	// Resolution fits the grid tightly around the scene, with this many voxels on its
	// longest side. Set at most one of Resolution, VoxelSize and Dims.
	Resolution int

	// VoxelSize is the side of a voxel in the scene's units. The grid's origin is a
	// multiple of it, so that the voxels of separate runs line up.
	VoxelSize float64

	// Dims are the grid's dimensions in voxels. The scene is centred in it, as large as fits.
	Dims [3]int

	// Bounds, unless zero, replace those of the scene. The grid then starts at
	// Bounds.Min, and what lies outside the grid is cut off.
	Bounds geom.Box

	// Grid, unless zero, is the grid itself, instead of the four fields above.
	Grid volume.Grid

	// Animation, unless nil, poses the scene at Time, in seconds. It must be one of the
	// scene's own. Without it, the scene is in its rest pose.
	Animation *scene.Animation
	Time      float64

	// FPS, unless 0, fits the grid around every frame of Animation at this rate.
	FPS float64

	// Surface, Fill, Method, Alpha and Colors take the constants of their types.
	Surface Surface
	Fill    Fill
	Method  Method
	Alpha   Alpha
	Colors  Colors

	// Channels are the values to give each voxel. With nil, voxels have no colours.
	//
	// A channel of [ChannelNames] needs only its Name. A channel of any other name is fed by
	// the Values of meshes and instances, and is averaged unless its Blend says otherwise;
	// those may take 1,024 bits in all. For floats of 16 bits, set Type to [volume.Float16].
	Channels volume.Layout

	// Lights shine on the channels light, sh and sh_rgb, beside the scene's own lights.
	Lights []scene.Light

	// Cutoff is the projected area, in voxel faces, above which [Hybrid] rasterizes a
	// triangle. Zero takes a default for the kind of device; see also [AutoCutoff].
	Cutoff float64

	// Branching is the number of a node's children along each axis: 2 for an octree, 4 or
	// 8. Zero means 4.
	Branching int

	// Memory limits the bytes of the buffers on the device. A job that needs more is cut
	// into tiles, which changes no byte of the result. A [World] that needs more fails
	// with [ErrTooLarge]. Zero means half of the device's memory, or half of the process's if
	// the device shares that and it is less. A job, and the first frame of
	// [Engine.FitWorld], then also keep within three quarters of [vk.Device.AvailableBytes].
	Memory int64

	// Shards, if above 1, is how many runs share the work, and Shard is which of them
	// this is, from 0. Together they give each voxel once. A [World] ignores both.
	Shard, Shards int

	// Verify compares the result with a slow reference on the CPU, and fails with
	// [ErrMismatch] if a voxel or one of its channels differs. The report warns of
	// anything that could not be compared.
	Verify bool

	// Report, unless nil, is filled with counts and warnings. For a world, call [World.Report].
	Report *Report

	// Progress, unless nil, is told the share of a job that is done, from 0 to 1.
	Progress func(done float64)

	// FramesInFlight is how many steps of a [World] may run at once: 1 to 8. Zero means 2.
	FramesInFlight int

	// Interleave, if above 1, has a [World] without a fill spread the voxelizing of new
	// instances, and of those that have changed lately, over this many steps. The tree changes on the last of them.
	Interleave int

	// Levels has a [World] blend the channels into every node, for levels of detail.
	Levels bool
}

const mostFramesInFlight = 8

// Validate returns an error that matches [ErrOptions] if no scene could be voxelized with o.
func (o Options) Validate() error {
	return cmp.Or(
		o.validateGrid(),
		o.validateRanges(),
		oneOf("surface", o.Surface, Conservative, Thin, NoSurface),
		oneOf("fill", o.Fill, Robust, Parity, Flood),
		oneOf("method", o.Method, Hybrid, Raster, Compute, SliceGeometry, SliceClip),
		oneOf("alpha", o.Alpha, AlphaKeep, AlphaCut),
		oneOf("colors", o.Colors, AverageColors, CrispColors),
		o.validateSlicing(),
	)
}

// validateRanges negates its comparisons of floats, so that they refuse NaN too.
func (o Options) validateRanges() error {
	switch {
	case !(o.Cutoff >= 0) && o.Cutoff != AutoCutoff:
		return invalid("the cutoff is %v: it must not be negative", o.Cutoff)
	case !slices.Contains([]int{0, 2, 4, 8}, o.Branching):
		return invalid("the branching is %d: use 2, 4 or 8", o.Branching)
	case o.Surface == NoSurface && o.Fill == NoFill:
		return invalid("the surface is none, which needs a fill")
	case math.IsNaN(o.Time) || math.IsInf(o.Time, 0):
		return invalid("the time is %v: use a number of seconds", o.Time)
	case !(o.FPS >= 0) || math.IsInf(o.FPS, 0):
		return invalid("the frame rate is %v: use a positive number", o.FPS)
	case o.Memory < 0:
		return invalid("the memory is %d bytes: it must not be negative", o.Memory)
	case o.Shards < 0 || o.Shard < 0 || o.Shard >= max(o.Shards, 1):
		return invalid("shard %d of %d does not exist: shards count from 0", o.Shard, o.Shards)
	case o.FramesInFlight < 0 || o.FramesInFlight > mostFramesInFlight:
		return invalid("there are %d frames in flight: use 1 to %d", o.FramesInFlight, mostFramesInFlight)
	case o.Interleave < 0:
		return invalid("the interleave is %d: it must not be negative", o.Interleave)
	}
	return nil
}

func (m Method) slices() bool { return m == SliceGeometry || m == SliceClip }

func (o Options) validateSlicing() error {
	if !o.Method.slices() {
		return nil
	}
	cannotGive := func(what string) error {
		return invalid("the %s method cannot give %s: use the default method, %s", o.Method, what, Hybrid)
	}
	if o.Fill != NoFill {
		return cannotGive(fmt.Sprintf("a %s fill, as its surfaces may have gaps", o.Fill))
	}
	if o.Surface != "" {
		return cannotGive(fmt.Sprintf("a %s surface, as it samples at the centres of pixels", o.Surface))
	}
	if o.Colors == CrispColors {
		return cannotGive("crisp colours, as it keeps the largest of each component")
	}
	for _, c := range o.Channels {
		if c.Name != volume.Albedo && c.Name != volume.Normal {
			return cannotGive(fmt.Sprintf("the channel %s, only albedo and normal", c.Name))
		}
	}
	return nil
}

// Package verify compares what the device has found with the CPU reference.
package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/texture"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// ErrMismatch means that the device's result is wrong.
var ErrMismatch = errors.New("the device's result differs from the CPU reference")

// failIfDifferent takes a difference as the reference describes it, which is "" for none.
func failIfDifferent(difference string) error {
	if difference == "" {
		return nil
	}
	return fmt.Errorf("%w: %s", ErrMismatch, difference)
}

// Frame is the record of one frame: what it was given, and what it has found.
type Frame struct {
	reference.Space
	Sampling reference.Sampling
	Library  *channel.Library
	Lights   []scene.Light

	// The instances, and the caps that close them, as the device has snapped them. The
	// reference takes the same vertices, once they prove near enough to the host's.
	Instances []pose.Snapped
	Rims      []pose.Snapped // the vertices of the caps
	Caps      []reference.Triangle

	// Surface has all channels that the device stores. It may be nil if there is a Solid.
	Surface *volume.Volume

	// Solid is nil without a fill.
	Solid *volume.Volume
	Rule  solid.Rule

	// A tile cannot see all of the scene. Occluder then casts its shadows, and it floods
	// nothing itself: see [Flood].
	IsTile   bool
	Occluder *volume.Volume

	enclosed reference.Columns // what the prepass's flood has added to Solid; only an assembly has it
}

// Check returns an error that matches [ErrMismatch] if a voxel or a channel is wrong.
// Its warning says what it could not check, or is "".
func (f Frame) Check(ctx context.Context) (warning string, err error) {
	instances, err := f.referenceInstances()
	if err != nil {
		return "", err
	}
	return f.checkAgainst(ctx, instances)
}

func (f Frame) referenceInstances() ([]reference.Instance, error) {
	for _, in := range slices.Concat(f.Instances, f.Rims) {
		if err := in.Check(); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrMismatch, err)
		}
	}
	var instances []reference.Instance
	for _, in := range f.Instances {
		instances = append(instances, f.referenceOf(in))
	}
	return instances, nil
}

func (f Frame) checkAgainst(ctx context.Context, instances []reference.Instance) (warning string, err error) {
	input := reference.Scene{
		Space:     f.Space,
		Instances: instances,
		Sampling:  f.Sampling,
		Cuts:      f.Library.AlphaCut,
		Crisp:     f.Library.Crisp,
	}
	want, err := input.Voxelize(ctx)
	if err != nil {
		return "", err
	}

	// Rounding decides a few voxels, so the surface has a least and a most set of them. Once
	// the device's own surface has proved to lie between the two, the fill must be just its.
	least, most := want.Least, want.Most
	if f.Surface != nil {
		if err := f.checkSurface(ctx, want); err != nil {
			return "", err
		}
		least, most = f.Surface, f.Surface
	}
	if f.Solid == nil {
		return "", nil
	}
	if f.floodsItself() && !f.Rule.KeepSurface && least.Count() != most.Count() {
		return "the flood was not verified: rounding decides some voxels that an alpha mask cuts", nil
	}
	return "", f.checkSolid(ctx, input.Instances, least, most)
}

func (f Frame) referenceOf(in pose.Snapped) reference.Instance {
	base, emissive := f.Library.Mappings(in.Prepared)
	return reference.Instance{
		Instance:      in.Placed.Instance.Instance,
		Triangles:     in.Triangles(),
		Mirrored:      in.Mirrored,
		NormalMatrix:  in.NormalMatrix,
		MaterialID:    f.Library.MaterialID(in.Mesh),
		BaseChart:     chartsOf(base),
		EmissiveChart: chartsOf(emissive),
	}
}

func chartsOf(m texture.Mapping) func(vertex int) reference.Chart {
	return func(vertex int) reference.Chart {
		own := m.ChartAt(vertex)
		chart := reference.Chart{Origin: own.Origin, Size: own.Size, Tiles: own.Tiles}
		for _, level := range own.Levels {
			chart.Levels = append(chart.Levels, reference.Level(level))
		}
		return chart
	}
}

func (f Frame) checkSurface(ctx context.Context, want *reference.Surface) error {
	if err := failIfDifferent(reference.Between(want.Least, f.Surface, want.Most)); err != nil {
		return err
	}
	if len(f.Surface.Layout()) == 0 {
		return nil
	}
	shading := reference.Shading{Scale: f.Library.Scale, Lights: f.Lights, Occluder: f.Surface}
	if f.IsTile {
		shading.Occluder = f.Occluder
	}
	difference, err := want.CompareChannels(ctx, f.Surface, shading)
	if err != nil {
		return err
	}
	return failIfDifferent(difference)
}

// floodsItself reports whether the frame has run a flood, which a tile leaves to the prepass.
func (f Frame) floodsItself() bool { return f.Rule.Flood && !f.IsTile }

// checkSolid takes the least and the most that the surface may be.
func (f Frame) checkSolid(ctx context.Context, instances []reference.Instance, least, most *volume.Volume) error {
	var triangles []reference.Triangle
	for _, in := range instances {
		triangles = append(triangles, in.Triangles...)
	}
	inside, err := f.Inside(ctx, append(triangles, f.Caps...), f.Rule.Parity)
	if err != nil {
		return err
	}
	leastSolid := f.fill(reference.ColumnsOf(least), inside)
	mostSolid := leastSolid
	if most.Count() != least.Count() {
		mostSolid = f.fill(reference.ColumnsOf(most), inside)
	}
	return failIfDifferent(reference.ColumnsOf(f.Solid).Between(leastSolid, mostSolid))
}

// fill returns the solid of a surface, given the voxels whose centres are inside it.
func (f Frame) fill(surface, inside reference.Columns) reference.Columns {
	kept := surface
	if !f.Rule.KeepSurface {
		kept = surface.Intersection(inside)
	}
	if !f.Rule.Flood {
		return inside.Union(kept)
	}
	if f.IsTile {
		return kept.Union(f.enclosed)
	}
	filled := kept.Union(surface.Enclosed())
	// Without the surface, the walls of cavities have lost voxels.
	return filled.Union(filled.Enclosed())
}

// Flood returns an error that matches [ErrMismatch] unless enclosed is just what walls enclose.
func Flood(walls, enclosed *volume.Volume) error {
	want := reference.ColumnsOf(walls).Enclosed()
	return failIfDifferent(reference.ColumnsOf(enclosed).Between(want, want))
}

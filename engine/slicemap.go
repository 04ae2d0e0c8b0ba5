package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/internal/voxelshader"
	"github.com/voxkiln/voxkiln/vk"
)

// The number of slices in a slicemap's column, by default and at most.
const (
	DefaultSlices = 512
	MaxSlices     = 4096
)

// Spacing says where the slices of a column lie.
type Spacing string

const (
	// Uniform slices all have the same length. It is the default.
	Uniform Spacing = "uniform"

	// Logarithmic slices grow with their distance, as pixels do in perspective.
	Logarithmic Spacing = "logarithmic"

	// Refined slices are spread between each pixel's nearest and farthest surface,
	// which takes a second pass.
	Refined Spacing = "refined"
)

var spacings = map[Spacing]slicemap.Spacing{Logarithmic: slicemap.Logarithmic, Refined: slicemap.Refined}

func validateSlices(count int, spacing Spacing) error {
	if count != 0 && (count < 2 || count > MaxSlices) {
		return invalid("there are %d slices: use 2 to %d", count, MaxSlices)
	}
	return oneOf("spacing", spacing, Uniform, Logarithmic, Refined)
}

// Bits says which slices of a volume are set.
type Bits string

const (
	// SurfaceBits are the slices in which a pixel's ray meets a triangle. It is the default.
	SurfaceBits Bits = "surface"

	// FrontBits and BackBits are the slices in which it meets a triangle's front, or its back.
	FrontBits Bits = "front"
	BackBits  Bits = "back"

	// SolidBits are the slices that end inside a solid, as a [Robust] fill has it.
	SolidBits Bits = "solid"
)

// BitVolume is one of the volumes that a slicemap holds.
type BitVolume struct {
	Bits    Bits
	Objects []uint32 // as [scene.Instance.Object] numbers them; none stands for all of them
}

// plan returns the volume to draw, and which of its planes has the bits.
func (v BitVolume) plan() (slicemap.Volume, voxelshader.Plane) {
	if v.Bits == SolidBits {
		return slicemap.Solid(v.Objects...), voxelshader.Solid
	}
	drawn := slicemap.Surface(v.Objects...)
	drawn.Merged = v.Bits != FrontBits && v.Bits != BackBits // both sides go into the front plane
	if v.Bits == BackBits {
		drawn.Reads[voxelshader.Front] = false
		drawn.Reads[voxelshader.Back] = true
		return drawn, voxelshader.Back
	}
	return drawn, voxelshader.Front
}

// SlicemapOptions say which slicemap [World.Slicemap] makes. The zero SlicemapOptions are the
// defaults. For pictures that are made from slicemaps, see [SliceOptions].
type SlicemapOptions struct {
	Camera        Camera
	Width, Height int // in pixels; zero means 512
	Slices        int // in each column: 2 to [MaxSlices]; zero means [DefaultSlices]
	Spacing       Spacing

	// Near and Far bound the depths, in the scene's units. If both are zero they take in
	// the world's grid.
	Near, Far float64

	// Volumes are made together, and share their slices. There may be up to 8. None stands
	// for one, of the surface of everything.
	Volumes []BitVolume
}

func (o SlicemapOptions) validate(limits vk.Limits) error {
	if min(o.Width, o.Height) < 0 || max(o.Width, o.Height) > limits.CanvasSize {
		return invalid("the slicemap is %dx%d pixels: use 1 to %d on a side", o.Width, o.Height, limits.CanvasSize)
	}
	if o.hasDepths() && !o.depthsAreUsable() {
		return invalid("the depths run from %v to %v: give the nearer first, and in perspective none below 0", o.Near, o.Far)
	}
	if len(o.Volumes) > spirv.MostBitVolumes {
		return invalid("there are %d volumes: a slicemap holds %d", len(o.Volumes), spirv.MostBitVolumes)
	}
	for _, v := range o.Volumes {
		if err := oneOf("bits", v.Bits, SurfaceBits, FrontBits, BackBits, SolidBits); err != nil {
			return err
		}
	}
	return cmp.Or(validateSlices(o.Slices, o.Spacing), o.Camera.validate())
}

func (o SlicemapOptions) hasDepths() bool { return o.Near != 0 || o.Far != 0 }

func (o SlicemapOptions) depthsAreUsable() bool {
	inFrontOfEye := o.Near >= 0 || o.Camera.Orthographic
	return o.Near < o.Far && !math.IsInf(o.Far-o.Near, 0) && inFrontOfEye
}

// Slicemap voxelizes the triangles of the last step as options.Camera sees them, in one
// pass, and copies the bits to the host. To use them on the device, see [VoxelShader]. It
// needs [vk.Features.FragmentStores].
func (w *World) Slicemap(ctx context.Context, options SlicemapOptions) (*Slicemap, error) {
	if err := cmp.Or(options.validate(w.engine.info.Limits), slicemap.Check(w.engine.info)); err != nil {
		return nil, err
	}
	return ask(w, func() (*Slicemap, error) {
		triangles, err := w.world.Triangles(ctx)
		if err != nil {
			return nil, err
		}
		m, err := newSlicemap(triangles, options)
		if err != nil {
			return nil, err
		}
		return m, w.world.DrawSlicemap(ctx, triangles, m.plan, vk.Bytes(m.words))
	})
}

// lens returns the camera for a slicemap of triangles, in voxels.
func (o SlicemapOptions) lens(triangles *slicemap.Scene) slicemap.Lens {
	width := cmp.Or(o.Width, slicemap.DefaultSize)
	height := cmp.Or(o.Height, slicemap.DefaultSize)
	camera := o.Camera.inVoxels(triangles.Grid, float64(width)/float64(height))
	lens := camera.Lens(width, height).FitDepth(triangles.Box())
	if o.hasDepths() {
		lens.Near = o.Near / triangles.Grid.VoxelSize
		lens.Far = o.Far / triangles.Grid.VoxelSize
	}
	return lens
}

// newSlicemap returns a slicemap whose bits are all 0.
func newSlicemap(triangles *slicemap.Scene, o SlicemapOptions) (*Slicemap, error) {
	plan := slicemap.Plan{Lens: o.lens(triangles), Slices: cmp.Or(o.Slices, DefaultSlices), Spacing: spacings[o.Spacing]}
	if len(o.Volumes) == 0 {
		o.Volumes = []BitVolume{{Bits: SurfaceBits}}
	}
	var planes []voxelshader.Plane
	for _, v := range o.Volumes {
		if err := checkObjects(triangles, v.Objects); err != nil {
			return nil, err
		}
		drawn, plane := v.plan()
		plan.Volumes = append(plan.Volumes, drawn)
		planes = append(planes, plane)
	}
	if bytes := int64(plan.Bytes()); bytes > mostDenseBytes() {
		return nil, fmt.Errorf("%w: the slicemap takes %d MiB; use fewer pixels, slices or volumes", ErrTooLarge, bytes>>20)
	}

	m := &Slicemap{
		Width:       plan.Width,
		Height:      plan.Height,
		Slices:      plan.Slices,
		grid:        triangles.Grid,
		plan:        plan,
		columnWords: plan.ColumnBytes() / 4,
	}
	m.words = make([]uint32, m.Width*m.Height*m.columnWords)
	for i, plane := range planes {
		m.firstWords = append(m.firstWords, int(plan.Map().Planes[i][plane]))
	}
	return m, nil
}

package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/internal/voxelshader"
	"github.com/voxkiln/voxkiln/vk"
)

// The slices of a slicemap's column.
const (
	DefaultSlices = 512
	MaxSlices     = 4096
)

// Spacing says where the slices of a column lie.
type Spacing string

const (
	// Uniform slices are all as long. It is the default.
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
	// SurfaceBits are those in which a pixel's ray meets a triangle. It is the default.
	SurfaceBits Bits = "surface"

	// FrontBits and BackBits are those in which it meets its front, or its back.
	FrontBits Bits = "front"
	BackBits  Bits = "back"

	// SolidBits are those that end inside a solid, as a [Robust] fill has it.
	SolidBits Bits = "solid"
)

// BitVolume is one of the volumes that a slicemap holds.
type BitVolume struct {
	Bits    Bits
	Objects []uint32 // as [scene.Instance.Object] numbers them; none stands for all
}

func (v BitVolume) plan() (slicemap.Volume, voxelshader.Plane) {
	plan := slicemap.Surface(v.Objects...)
	switch plan.Merged = v.Bits != FrontBits && v.Bits != BackBits; v.Bits {
	case SolidBits:
		return slicemap.Solid(v.Objects...), voxelshader.Solid
	case BackBits:
		plan.Reads[voxelshader.Front], plan.Reads[voxelshader.Back] = false, true
		return plan, voxelshader.Back
	}
	return plan, voxelshader.Front
}

// SlicemapOptions say which slicemap to make. The zero SlicemapOptions are the defaults.
type SlicemapOptions struct {
	Camera        Camera
	Width, Height int // in pixels; zero means 512
	Slices        int
	Spacing       Spacing

	// Near and Far bound the depths, in the scene's units. If both are zero they take in
	// the world's grid.
	Near, Far float64

	// Volumes are made together, and share their slices. There may be 8. None stands for
	// the surface of everything.
	Volumes []BitVolume
}

func (o SlicemapOptions) validate(limits vk.Limits) error {
	switch {
	case min(o.Width, o.Height) < 0 || max(o.Width, o.Height) > limits.CanvasSize:
		return invalid("the slicemap is %dx%d pixels: use 1 to %d on a side", o.Width, o.Height, limits.CanvasSize)
	case (o.Near != 0 || o.Far != 0) && (!(o.Near < o.Far) || math.IsInf(o.Far-o.Near, 0) || o.Near < 0 && !o.Camera.Orthographic):
		return invalid("the depths run from %v to %v: give the nearer first, and in perspective none below 0", o.Near, o.Far)
	case len(o.Volumes) > spirv.MostBitVolumes:
		return invalid("there are %d volumes: a slicemap holds %d", len(o.Volumes), spirv.MostBitVolumes)
	}
	for _, v := range o.Volumes {
		if err := oneOf("bits", v.Bits, SurfaceBits, FrontBits, BackBits, SolidBits); err != nil {
			return err
		}
	}
	return cmp.Or(validateSlices(o.Slices, o.Spacing), o.Camera.validate())
}

// Slicemap voxelizes the triangles of the last step as a camera sees them, in one pass,
// and copies the bits to the host. To use them on the device, see [VoxelShader]. It
// needs [vk.Features.FragmentStores].
func (w *World) Slicemap(ctx context.Context, options SlicemapOptions) (*Slicemap, error) {
	if err := cmp.Or(options.validate(w.engine.info.Limits), slicemap.Check(w.engine.info)); err != nil {
		return nil, err
	}
	return ask(ctx, w, func(r *pass.Recorder, _ *frame) (*Slicemap, error) {
		s := w.triangles()
		m, err := newSlicemap(s, options)
		if err == nil {
			err = w.withSlicemaps(r, func(r *pass.Recorder, p *slicemap.Pass) error { return m.draw(ctx, r, p, s) })
		}
		if err != nil {
			return nil, refuseUnlessLost(err)
		}
		return m, nil
	})
}

func newSlicemap(s *slicemap.Scene, o SlicemapOptions) (*Slicemap, error) {
	m := &Slicemap{Width: cmp.Or(o.Width, slicemap.UsualSize), Height: cmp.Or(o.Height, slicemap.UsualSize), Slices: cmp.Or(o.Slices, DefaultSlices), grid: s.Grid}
	lens := o.Camera.on(s.Grid, float64(m.Width)/float64(m.Height)).Lens(m.Width, m.Height).Through(s.Box())
	if o.Near != o.Far {
		lens.Near, lens.Far = o.Near/s.Grid.VoxelSize, o.Far/s.Grid.VoxelSize
	}
	if m.plan = (slicemap.Plan{Lens: lens, Slices: m.Slices, Spacing: spacings[o.Spacing]}); len(o.Volumes) == 0 {
		o.Volumes = make([]BitVolume, 1)
	}
	var planes []voxelshader.Plane
	for _, v := range o.Volumes {
		if err := s.CheckObjects(v.Objects); err != nil {
			return nil, invalid("%v", err)
		}
		volume, plane := v.plan()
		m.plan.Volumes, planes = append(m.plan.Volumes, volume), append(planes, plane)
	}
	for i, plane := range planes {
		m.planes = append(m.planes, int(m.plan.Map().Planes[i][plane]))
	}
	if bytes := int64(m.plan.Bytes()); bytes > cmp.Or(hostMemory()/2, mostDenseBytes) {
		return nil, fmt.Errorf("%w: the slicemap takes %d MiB; use fewer pixels, slices or volumes", ErrTooLarge, bytes>>20)
	}
	m.stride = m.plan.ColumnBytes() / 4
	m.words = make([]uint32, m.Width*m.Height*m.stride)
	return m, nil
}

func (m *Slicemap) draw(ctx context.Context, r *pass.Recorder, p *slicemap.Pass, s *slicemap.Scene) error {
	rows, err := m.plan.BandRows(r.Pipelines.Device.Info().Limits, 1, 0)
	for first := 0; first < m.Height && err == nil; first += rows {
		band := m.plan.Band(first, rows)
		err = r.RunUntilComplete(ctx, func() {
			if first == 0 {
				p.Begin(r, s, band)
			}
			p.Record(r, s, band)
		})
		if err == nil {
			err = p.Columns.Read(0, vk.Bytes(m.words[first*m.Width*m.stride:min(first+rows, m.Height)*m.Width*m.stride]))
		}
	}
	return err
}

// slicemaps is a world's memory for them, which its limit does not count.
type slicemaps struct {
	arena pass.Arena
	slicemap.Pass
}

// withSlicemaps lends work an idle recorder that allocates from that memory.
func (w *World) withSlicemaps(r *pass.Recorder, work func(*pass.Recorder, *slicemap.Pass) error) error {
	defer func(own *pass.Arena) { r.Arena = own }(r.Arena)
	r.Arena = &w.slicemaps.arena
	return work(r, &w.slicemaps.Pass)
}

// refuseUnlessLost is for work that changes nothing of a world's tree.
func refuseUnlessLost(err error) error {
	if errors.Is(err, vk.ErrDeviceLost) {
		return err
	}
	return refuse(tooLarge(err))
}

// triangles returns those of the last step.
func (w *World) triangles() *slicemap.Scene {
	f := w.frame
	s := &slicemap.Scene{Grid: f.grid, Holes: f.library.Cuts, Version: w.launches}
	for _, l := range []*layer{&f.resting, &f.moving} {
		if len(l.placed) > 0 {
			s.Groups = append(s.Groups, slicemap.Group{Pose: &l.Pose, Materials: f.channels.MaterialBuffers(&l.Group)})
		}
	}
	for _, m := range w.members {
		s.Objects = append(s.Objects, m.Object)
	}
	slices.Sort(s.Objects)
	s.Objects = slices.Compact(s.Objects)
	return s
}

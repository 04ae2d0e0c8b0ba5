// Package slicemap voxelizes in one pass from any view, into a column of bits for each
// pixel: Eisemann and Décoret, "Fast Scene Voxelization and Applications". A column can
// hold several volumes, with front and back faces apart: Fischer, Whittaker, Lefohn and
// Gooch, "Semiautomatic Shader Code Generation for Rendering Voxelized Polygonal Models".
package slicemap

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/internal/voxelshader"
	"github.com/voxkiln/voxkiln/vk"
)

// Spacing says where a column's slices lie. It is the variant of the shaders that use them.
type Spacing int

// The spacings.
const (
	Uniform     Spacing = 0
	Logarithmic Spacing = spirv.Logarithmic
	Refined     Spacing = spirv.Refined
)

// Volume is some triangles, and the planes of bits to make of them. A closed one has its
// holes capped, and a bit for every surface even where several share a slice.
type Volume struct {
	voxelshader.Volume
	Merged bool // the front plane takes the back faces too
}

// Surface returns the volume whose front plane has every face of some objects, or of all.
func Surface(objects ...uint32) Volume {
	return Volume{Volume: voxelshader.Volume{Objects: objects, Reads: [voxelshader.Planes]bool{voxelshader.Front: true}}, Merged: true}
}

// Solid returns the volume whose solid plane has the inside of some objects, or of all.
func Solid(objects ...uint32) Volume {
	return Volume{Volume: voxelshader.Volume{Objects: objects, Closed: true, Reads: [voxelshader.Planes]bool{voxelshader.Solid: true}}}
}

// Plan is all that says what a slicemap holds. Lengths are in voxels.
type Plan struct {
	Lens
	Slices      int
	Spacing     Spacing
	Volumes     []Volume
	Cut         [4]float32 // a normal towards what is left out, and a height along it
	BackNormals bool
}

// Words returns the length of a plane.
func (p *Plan) Words() int { return pass.CeilDiv(p.Slices, 32) }

// Map returns the plan as shaders have it.
func (p *Plan) Map() spirv.SliceMap {
	m := spirv.SliceMap{
		Eye: p.Eye.Narrow(), Right: p.Right.Narrow(), Up: p.Up.Narrow(), Forward: p.Forward.Narrow(),
		Near: float32(p.Near), Far: float32(p.Far), Pixel: float32(p.Pixel), Lens: uint32(p.Kind), Cut: p.Cut,
		Centre: [2]float32{float32(p.Centre[0]), float32(p.Centre[1])}, Size: [2]int32{int32(p.Width), int32(p.Height)},
		Slices: int32(p.Slices), Knee: float32(p.knee()), Stride: uint32(spirv.ColumnTallies + spirv.TallyWords*len(p.Volumes)),
	}
	take := func(wanted bool, words int) (at uint32) {
		if wanted {
			at, m.Stride = m.Stride, m.Stride+uint32(words)
		}
		return at
	}
	m.BackNormals = take(p.BackNormals, 2)
	for i, v := range p.Volumes {
		front, back, solid, silhouette := v.Reads[voxelshader.Front], v.Reads[voxelshader.Back], v.Reads[voxelshader.Solid], v.Reads[voxelshader.Silhouette]
		planes := &m.Planes[i]
		planes[voxelshader.Front] = take(front || solid || silhouette, p.Words())
		planes[voxelshader.Back] = take(back || solid, p.Words())
		planes[voxelshader.Solid] = take(solid && (front || silhouette), p.Words())
		planes[voxelshader.Silhouette] = take(silhouette, p.Words())
		if solid && planes[voxelshader.Solid] == 0 { // nobody needs the fronts afterwards
			planes[voxelshader.Solid] = planes[voxelshader.Front]
		}
		if v.Merged {
			planes[voxelshader.Back] = planes[voxelshader.Front]
		}
		m.Closed |= pass.Bit(v.Closed) << i
	}
	return m
}

func (p *Plan) knee() float64 { return max(p.Near, (p.Far-p.Near)/256) }

// ColumnBytes returns what a pixel takes.
func (p *Plan) ColumnBytes() int { return 4 * int(p.Map().Stride) }

// Bytes returns what the slicemap takes.
func (p *Plan) Bytes() int { return p.Width * p.Height * p.Faces() * p.ColumnBytes() }

// mostBytes is what a slicemap may take where its size is ours to choose. Every device
// has buffers so large.
const mostBytes = 120 << 20

// BandRows returns how many rows fit a buffer, as a multiple of a step, with some to spare.
func (p *Plan) BandRows(limits vk.Limits, step, spare int) (int, error) {
	rowBytes := p.Width * p.ColumnBytes()
	if (step+spare)*rowBytes > int(limits.StorageBytes) {
		return 0, fmt.Errorf("%w: %d slices of %d pixels in a row are too many for this device; use fewer of either", pass.ErrOverLimit, p.Slices, p.Width)
	}
	return min(max((min(mostBytes/2/rowBytes, limits.CanvasSize)-spare)/step, 1), pass.CeilDiv(p.Height, step)) * step, nil
}

// Band returns the plan for some of the rows.
func (p Plan) Band(first, rows int) Plan {
	p.Height, p.Centre[1] = rows, p.Centre[1]-float64(first)
	return p
}

// Shrunk returns the plan with as many of its pixels as one buffer holds.
func (p Plan) Shrunk() Plan {
	if scale := math.Sqrt(mostBytes / float64(p.Bytes())); scale < 1 {
		p.Lens = p.Resized(max(int(scale*float64(p.Width)), 1), max(int(scale*float64(p.Height)), 1))
	}
	return p
}

// SliceStart returns the depth at which a slice starts, as map.glsl does. It takes the
// start of the column, which tells its nearest and farthest surfaces.
func (p *Plan) SliceStart(column []uint32, slice float64) float64 {
	span, count := p.Far-p.Near, float64(p.Slices)
	switch {
	case p.Spacing == Logarithmic:
		return p.Near + p.knee()*(math.Pow(1+span/p.knee(), slice/count)-1)
	case p.Spacing == Refined && column[spirv.ColumnNearest] != 0:
		nearest, farthest := float64(math.Float32frombits(^column[spirv.ColumnNearest])), float64(math.Float32frombits(column[spirv.ColumnFarthest]))
		return p.Near + nearest + (slice-.5)*max(farthest-nearest, 1e-4*span)/(count-1)
	}
	return p.Near + slice*span/count
}

func corners(box geom.Box) (all [8]geom.Vec3) {
	for i := range all {
		for a := range 3 {
			all[i][a] = [2]float64{box.Min[a], box.Max[a]}[i>>a&1]
		}
	}
	return all
}

// Package slicemap voxelizes in one pass from any view, into a column of bits for each
// pixel: Eisemann and Décoret, "Fast Scene Voxelization and Applications". A column can
// hold several volumes, with front and back faces apart: Fischer, Whittaker, Lefohn and
// Gooch, "Semiautomatic Shader Code Generation for Rendering Voxelized Polygonal Models".
package slicemap

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/internal/voxelshader"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	wordBytes     = 4
	slicesPerWord = 32

	// mostBytes is what a slicemap may take where its size is ours to choose. Every device
	// has buffers so large.
	mostBytes = 120 << 20
)

// Spacing says where a column's slices lie. It is the variant of the shaders that use them.
type Spacing int

// The spacings. Logarithmic slices grow with their depth, and Refined ones lie between the nearest
// and the farthest surface of their own column.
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

// Surface returns the volume whose front plane has every face of objects. Without any, it has those
// of all objects.
func Surface(objects ...uint32) Volume {
	v := Volume{Merged: true}
	v.Objects = objects
	v.Reads[voxelshader.Front] = true
	return v
}

// Solid returns the volume whose solid plane has the inside of objects. Without any, it has the
// inside of all objects.
func Solid(objects ...uint32) Volume {
	var v Volume
	v.Objects = objects
	v.Closed = true
	v.Reads[voxelshader.Solid] = true
	return v
}

// Plan says what a slicemap holds. Lengths are in voxels.
type Plan struct {
	Lens
	Slices      int
	Spacing     Spacing
	Volumes     []Volume
	Cut         [4]float32 // a normal towards what is left out, and a height along it
	BackNormals bool       // a column keeps the normals of its nearest and its farthest back face
}

// Words returns the number of words in one plane of a column.
func (p *Plan) Words() int { return pass.CeilDiv(p.Slices, slicesPerWord) }

// Map returns the plan as shaders have it, with the layout of a column.
func (p *Plan) Map() spirv.SliceMap {
	m := spirv.SliceMap{
		Lens:    uint32(p.Kind),
		Eye:     p.Eye.Narrow(),
		Right:   p.Right.Narrow(),
		Up:      p.Up.Narrow(),
		Forward: p.Forward.Narrow(),
		Near:    float32(p.Near),
		Far:     float32(p.Far),
		Pixel:   float32(p.Pixel),
		Centre:  [2]float32{float32(p.Centre[0]), float32(p.Centre[1])},
		Size:    [2]int32{int32(p.Width), int32(p.Height)},
		Cut:     p.Cut,
		Slices:  int32(p.Slices),
		Knee:    float32(p.knee()),
	}

	column := columnLayout{words: spirv.ColumnTallies + spirv.TallyWords*len(p.Volumes)}
	if p.BackNormals {
		m.BackNormals = column.add(2) // the nearest and the farthest
	}
	for i, v := range p.Volumes {
		m.Planes[i] = column.addPlanes(v, p.Words())
		m.Closed |= pass.Bit(v.Closed) << i
	}
	m.Stride = uint32(column.words)
	return m
}

// columnLayout hands out the words of a column.
type columnLayout struct{ words int }

// add appends words to the column, and returns the index of the first.
func (c *columnLayout) add(words int) uint32 {
	first := c.words
	c.words += words
	return uint32(first)
}

// addPlanes appends the planes that v reads, and those that they are made from. It returns where
// each plane starts, or 0 for one that is not needed.
func (c *columnLayout) addPlanes(v Volume, planeWords int) (planes [voxelshader.Planes]uint32) {
	solid := v.Reads[voxelshader.Solid]
	silhouette := v.Reads[voxelshader.Silhouette]
	keepsFronts := v.Reads[voxelshader.Front] || silhouette

	if keepsFronts || solid {
		planes[voxelshader.Front] = c.add(planeWords)
	}
	if v.Reads[voxelshader.Back] || solid {
		planes[voxelshader.Back] = c.add(planeWords)
	}
	switch {
	case solid && keepsFronts:
		planes[voxelshader.Solid] = c.add(planeWords)
	case solid: // it may overwrite the fronts, since nothing reads them afterwards
		planes[voxelshader.Solid] = planes[voxelshader.Front]
	}
	if silhouette {
		planes[voxelshader.Silhouette] = c.add(planeWords)
	}
	if v.Merged {
		planes[voxelshader.Back] = planes[voxelshader.Front]
	}
	return planes
}

// knee returns the depth over which logarithmic slices double in length.
func (p *Plan) knee() float64 {
	const mostGrowth = 256 // from the first slice to the last
	return max(p.Near, (p.Far-p.Near)/mostGrowth)
}

// ColumnBytes returns the size of one pixel's column.
func (p *Plan) ColumnBytes() int { return wordBytes * int(p.Map().Stride) }

// Bytes returns the size of all columns.
func (p *Plan) Bytes() int { return p.Width * p.Height * p.Faces() * p.ColumnBytes() }

// BandRows returns how many rows to make at a time, as a multiple of step, if each band needs spare
// more rows beside them. It returns an error if not even step rows fit a buffer within limits.
func (p *Plan) BandRows(limits vk.Limits, step, spare int) (int, error) {
	const mostBandBytes = mostBytes / 2
	rowBytes := p.Width * p.ColumnBytes()
	if (step+spare)*rowBytes > int(limits.StorageBytes) {
		return 0, fmt.Errorf("%w: %d slices of %d pixels in a row are too many for this device; use fewer of either",
			pass.ErrOverLimit, p.Slices, p.Width)
	}
	rowsThatFit := min(mostBandBytes/rowBytes, limits.CanvasSize) - spare
	stepsThatFit := max(rowsThatFit/step, 1)
	stepsNeeded := pass.CeilDiv(p.Height, step)
	return min(stepsThatFit, stepsNeeded) * step, nil
}

// Band returns the plan for a number of rows, from row first on.
func (p Plan) Band(first, rows int) Plan {
	p.Height = rows
	p.Centre[1] -= float64(first)
	return p
}

// Shrunk returns the plan with fewer pixels, if that is needed to fit one buffer.
func (p Plan) Shrunk() Plan {
	scale := math.Sqrt(mostBytes / float64(p.Bytes()))
	if scale < 1 {
		width := max(int(scale*float64(p.Width)), 1)
		height := max(int(scale*float64(p.Height)), 1)
		p.Lens = p.Resized(width, height)
	}
	return p
}

// SliceStart returns the depth at which slice starts, as map.glsl does. column is the first words of
// a pixel's column, which tell its nearest and farthest surfaces. Only [Refined] spacing reads it.
func (p *Plan) SliceStart(column []uint32, slice float64) float64 {
	const thinnestShare = 1e-4 // of the span, that refined slices cover together
	span := p.Far - p.Near
	count := float64(p.Slices)
	switch {
	case p.Spacing == Logarithmic:
		return p.Near + p.knee()*(math.Pow(1+span/p.knee(), slice/count)-1)
	case p.Spacing == Refined && column[spirv.ColumnNearest] != 0:
		// The nearest depth is stored inverted, so that 0 means an empty column.
		nearest := float64(math.Float32frombits(^column[spirv.ColumnNearest]))
		farthest := float64(math.Float32frombits(column[spirv.ColumnFarthest]))
		return p.Near + nearest + (slice-.5)*max(farthest-nearest, thinnestShare*span)/(count-1)
	}
	return p.Near + slice*span/count
}

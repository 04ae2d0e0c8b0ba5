package slicing

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Targets are the layers of one sweep, and the cell that the sweeps are merged into.
type Targets struct {
	canvas  *vk.Canvas
	layers  *vk.Buffer // a copy of the canvas: all of its first target, then all of the next
	bricks  *vk.Buffer // a bit for each voxel of the cell
	samples *vk.Buffer // a [Sample] for each voxel of the cell, with [Settings.WithChannels]
}

const (
	colourBytes = 4 // of a pixel in a target for albedo or normal; the occupancy target has 1
	brickVoxels = volume.BrickSize * volume.BrickSize * volume.BrickSize
)

// side returns the side of the canvas, which is a cube so that it serves every sweep.
func (s Settings) side() int {
	bricks := pass.CeilDiv(slices.Max(s.Dims[:]), volume.BrickSize)
	return min(bricks*volume.BrickSize, spirv.CellSize)
}

func (s Settings) voxels() int { return s.side() * s.side() * s.side() }

// formats returns the format of each render target. The first holds the occupancy.
func (s Settings) formats() []vk.Format {
	formats := []vk.Format{vk.R8}
	if s.WithChannels {
		for range spirv.PaintedTargets {
			formats = append(formats, vk.RGBA8)
		}
	}
	return formats
}

func (s Settings) brickBytes() int { return s.voxels() / 8 }

func (s Settings) sampleBytes() int {
	if !s.WithChannels {
		return 0
	}
	return spirv.SampleBytes * s.voxels()
}

// canvasBytes returns the size of the canvas, and so of its copy.
func (s Settings) canvasBytes() int { return s.voxels() + s.sampleBytes() }

// Bytes returns the memory that [Targets] take with these settings.
func (s Settings) Bytes() int { return 2*s.canvasBytes() + s.brickBytes() + s.sampleBytes() }

func (t *Targets) reserve(r *pass.Recorder, s Settings) {
	r.ReserveCanvas(&t.canvas, vk.Extent{Width: s.side(), Height: s.side(), Layers: s.side()}, s.formats()...)
	r.Reserve(&t.layers, "layers of a sweep", s.canvasBytes())
	r.Reserve(&t.bricks, "merged slices", s.brickBytes())
	r.Reserve(&t.samples, "merged slices' channels", s.sampleBytes())
}

// copyLayers copies the canvas to where a compute shader can read it.
func (t *Targets) copyLayers(r *pass.Recorder, s Settings) {
	r.CopyImage(t.layers, 0, t.canvas, 0)
	offset := s.voxels()
	for target := 1; target < len(s.formats()); target++ {
		r.CopyImage(t.layers, offset, t.canvas, target)
		offset += colourBytes * s.voxels()
	}
}

// Sample is what was drawn into a voxel: its albedo, and the positive and the negative part of
// its normal.
type Sample struct{ Albedo, Positive, Negative [4]uint8 }

// Normal returns the unit normal of the sample, as resolve_samples.comp computes it.
func (s Sample) Normal() [3]float32 {
	var positive, normal geom.Vec3
	for axis := range 3 {
		positive[axis] = float64(s.Positive[axis])
		normal[axis] = float64(s.Positive[axis]) - float64(s.Negative[axis])
	}
	if normal.Len() < spirv.LeastNormal { // the two sides of a thin wall have cancelled
		normal = positive
	}
	return normal.Normalize().Narrow()
}

// Visit calls visit for each set voxel of window, which a finished recording must have drawn last.
// Without s.WithChannels, the samples are zero.
func (t *Targets) Visit(s Settings, window pass.Window, visit func(volume.Coord, Sample)) error {
	masks := make([]uint64, s.voxels()/brickVoxels)
	if err := t.bricks.Read(0, vk.Bytes(masks)); err != nil {
		return err
	}
	samples := make([]Sample, s.sampleBytes()/spirv.SampleBytes)
	if err := t.samples.Read(0, vk.Bytes(samples)); err != nil {
		return err
	}

	corner := cellCorner(window.First)
	side := s.side()
	bricksPerRow := side / volume.BrickSize
	for i, mask := range masks {
		x := i % bricksPerRow
		y := (i / bricksPerRow) % bricksPerRow
		z := i / (bricksPerRow * bricksPerRow)
		brick := volume.Block{
			Min:  volume.Coord{x * volume.BrickSize, y * volume.BrickSize, z * volume.BrickSize},
			Size: volume.BrickSize,
			Mask: mask,
		}
		for inCell := range brick.Voxels() {
			voxel := volume.Coord{corner[0] + inCell[0], corner[1] + inCell[1], corner[2] + inCell[2]}
			if _, inside := window.Intersect(voxel, 1); !inside {
				continue
			}
			var sample Sample
			if s.WithChannels {
				sample = samples[inCell[0]+side*(inCell[1]+side*inCell[2])]
			}
			visit(voxel, sample)
		}
	}
	return nil
}

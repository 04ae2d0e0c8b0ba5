package slicing

import (
	"cmp"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Targets are the layers of one sweep, and the cell that the sweeps are merged into.
type Targets struct {
	canvas                 *vk.Canvas
	layers, bricks, paints *vk.Buffer
}

// side returns that of the canvas, which is a cube so that it serves every sweep.
func (s Settings) side() int {
	return min(pass.CeilDiv(slices.Max(s.Dims[:]), volume.BrickSize)*volume.BrickSize, spirv.CellSize)
}

func (s Settings) voxels() int { return s.side() * s.side() * s.side() }

func (s Settings) formats() []vk.Format {
	if !s.Painted {
		return []vk.Format{vk.R8}
	}
	return append([]vk.Format{vk.R8}, slices.Repeat([]vk.Format{vk.RGBA8}, spirv.PaintedTargets)...)
}

func (s Settings) paintBytes() int { return int(pass.Bit(s.Painted)) * spirv.SampleBytes * s.voxels() }

// Bytes returns the memory that the targets take.
func (s Settings) Bytes() int { return 2*s.voxels() + s.voxels()/8 + 3*s.paintBytes() }

func (t *Targets) reserve(r *pass.Recorder, s Settings) {
	r.ReserveCanvas(&t.canvas, vk.Extent{Width: s.side(), Height: s.side(), Layers: s.side()}, s.formats()...)
	r.Reserve(&t.layers, "layers of a sweep", s.voxels()+s.paintBytes())
	r.Reserve(&t.bricks, "merged slices", s.voxels()/8)
	r.Reserve(&t.paints, "merged slices' channels", s.paintBytes())
}

func (t *Targets) copyLayers(r *pass.Recorder, s Settings) {
	r.CopyImage(t.layers, 0, t.canvas, 0)
	for target := range len(s.formats()) - 1 {
		r.CopyImage(t.layers, (1+4*target)*s.voxels(), t.canvas, 1+target)
	}
}

// Sample is what was drawn into a voxel.
type Sample struct{ Albedo, Positive, Negative [4]uint8 }

// Normal is what resolve_samples.comp makes of the sample.
func (s Sample) Normal() [3]float32 {
	var positive, normal geom.Vec3
	for a := range 3 {
		positive[a], normal[a] = float64(s.Positive[a]), float64(s.Positive[a])-float64(s.Negative[a])
	}
	if normal.Len() < spirv.LeastNormal {
		normal = positive
	}
	return normal.Normalize().Narrow()
}

// Visit reads the window that a finished recording has drawn last, and calls visit
// for each of its set voxels.
func (t *Targets) Visit(s Settings, window pass.Window, visit func(volume.Coord, Sample)) error {
	bricks, samples := make([]uint64, s.voxels()/64), make([]Sample, s.paintBytes()/spirv.SampleBytes)
	if err := cmp.Or(t.bricks.Read(0, vk.Bytes(bricks)), t.paints.Read(0, vk.Bytes(samples))); err != nil {
		return err
	}
	corner, side, row := cornerOf(window.First), s.side(), s.side()/volume.BrickSize
	for i, mask := range bricks {
		at := volume.Coord{i % row * volume.BrickSize, i / row % row * volume.BrickSize, i / row / row * volume.BrickSize}
		for c := range (volume.Block{Min: at, Size: volume.BrickSize, Mask: mask}).Voxels() {
			voxel := volume.Coord{corner[0] + c[0], corner[1] + c[1], corner[2] + c[2]}
			if _, inside := window.Intersect(voxel, 1); !inside {
				continue
			}
			var sample Sample
			if s.Painted {
				sample = samples[c[0]+side*(c[1]+side*c[2])]
			}
			visit(voxel, sample)
		}
	}
	return nil
}

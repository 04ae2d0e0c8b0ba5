package tiler

import (
	"context"
	"sync"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Parts holds volumes on one grid, to be joined.
type Parts []*volume.Volume

// Add adds part, and never fails. It can be given to [Run].
func (p *Parts) Add(part *volume.Volume) error {
	*p = append(*p, part)
	return nil
}

// Join returns one volume with the voxels of all parts, which have grid and layout.
func (p Parts) Join(grid volume.Grid, layout volume.Layout) (*volume.Volume, error) {
	if len(p) == 1 {
		return p[0], nil
	}
	b := volume.Builder{Layout: layout}
	for _, part := range p {
		b.AddVolume(part)
	}
	return b.Volume(grid)
}

// emitParts emits what the tiles have found in a cube of one part or more.
func (t *tiler) emitParts(c cube) error {
	if err := t.addEnclosed(c); err != nil {
		return err
	}
	found, err := t.takeFound()
	if err != nil {
		return err
	}
	part, err := found.Merge(t.painter)
	if err != nil {
		return err
	}
	if part.Count() == 0 {
		return nil
	}
	t.result.Voxels += part.Count()
	if t.Verify {
		t.assembly.Add(part)
	}
	return t.emit(part)
}

// addEnclosed adds what the prepass's flood has set in a cube.
func (t *tiler) addEnclosed(c cube) error {
	if t.prepass == nil || t.prepass.enclosed == nil {
		return nil
	}
	for _, block := range c.blocks() {
		enclosed, err := t.prepass.enclosed.Part(block)
		if err != nil {
			return err
		}
		t.solids = append(t.solids, enclosed)
	}
	return nil
}

// takeFound joins what the tiles have found since the last call.
func (t *tiler) takeFound() (found frame.Voxels, err error) {
	fills := t.Scene.Fill != prepare.NoFill
	layout := t.Scene.Layout()
	if fills {
		found.Solid, err = t.solids.Join(t.Scene.Grid, nil)
		if err != nil {
			return frame.Voxels{}, err
		}
	}
	if !fills || len(layout) > 0 {
		found.Surface, err = t.surfaces.Join(t.Scene.Grid, layout)
		if err != nil {
			return frame.Voxels{}, err
		}
	}
	t.surfaces = nil
	t.solids = nil
	return found, nil
}

// NewPainter returns the painter for the inside of job's scene. The first time that it
// meets a part without any surface, it voxelizes the scene at a coarse resolution.
func NewPainter(ctx context.Context, pipelines *pass.Pipelines, job Job) solid.Painter {
	return solid.Painter{Coarse: sync.OnceValues(func() (*volume.Volume, error) {
		coarse := job.subJob(job.Scene.Coarser(solid.CoarseFactor))
		coarse.Settings.Surface = frame.Conservative
		return collect(ctx, pipelines, coarse)
	})}
}

// paintWhite returns a function that gives each part a white albedo, and hands it to emit.
func paintWhite(layout volume.Layout, emit func(*volume.Volume) error) func(*volume.Volume) error {
	white := []byte{255, 255, 255, 255}
	return func(part *volume.Volume) error {
		b := volume.Builder{Layout: layout}
		for block := range part.Blocks() {
			b.Add(block, white...)
		}
		painted, err := b.Volume(part.Grid())
		if err != nil {
			return err
		}
		return emit(painted)
	}
}

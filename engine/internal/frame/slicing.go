package frame

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/slicing"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func slicingSettings(method Method, prepared *prepare.Scene) slicing.Settings {
	return slicing.Settings{
		Dims:           prepared.Grid.Dims,
		ClipsFragments: method == SliceClip,
		WithChannels:   prepared.Library.ReadsMaterials(),
		AlphaCut:       prepared.Library.AlphaCut,
	}
}

// TargetBytes returns the memory of the render targets that method takes for prepared,
// however small the tile. Only the slicing methods have any.
func TargetBytes(method Method, prepared *prepare.Scene) int {
	if !method.Slices() {
		return 0
	}
	return slicingSettings(method, prepared).Bytes()
}

// sliceTriangles is the slicing methods. They draw the grid one dense cell at a time.
func (f *Frame) sliceTriangles(r *pass.Recorder, g *group, work Work) {
	cells, err := f.cellsOf(g)
	if err != nil {
		r.Fail(err)
		return
	}
	settings := slicingSettings(f.settings.Method, f.scene)
	if work.Turn == 0 {
		slicing.Reset(r, g.onDevice.Surface, g.Workload, settings)
	}
	g.slicer.Begin(r, &f.targets, g.Workload, settings)
	for _, cell := range cells {
		g.slicer.Draw(r, &f.targets, f.slicingSource(g, work), settings, cell)
		f.targets.Collect(r, g.onDevice.Surface, settings, cell)
	}
	r.Mark("slices")
}

func (f *Frame) slicingSource(g *group, work Work) slicing.Source {
	source := slicing.Source{Pose: &g.onDevice.Pose, Turn: work.Turn, Turns: work.Turns}
	if f.hasMaterials(g) {
		source.Materials = f.channels.MaterialBuffers(&g.onDevice)
	}
	return source
}

func (f *Frame) cellsOf(g *group) ([]pass.Window, error) {
	windows := []pass.Window{f.window()}
	if f.isOfEdit(g) {
		windows = f.windows.All
	}
	var all []pass.Window
	for _, window := range windows {
		cells, fewEnough := slicing.Cells(g.Placed, window)
		if !fewEnough {
			return nil, f.tooManyCells()
		}
		all = append(all, cells...)
	}
	return all, nil
}

func (f *Frame) tooManyCells() error {
	name := "slice-geometry"
	if f.settings.Method == SliceClip {
		name = "slice-clip"
	}
	return fmt.Errorf("%w: the %s method draws up to %d dense cells of %d³ voxels in a frame, and the scene "+
		"reaches more; lower the resolution, or use the default method, hybrid",
		ErrTooLarge, name, slicing.MostCells, spirv.CellSize)
}

// DrawDense draws the resting group of prepared with a slicing method, and builds no tree.
// It calls visit for each voxel that is set. After each cell it tells progress, unless that
// is nil, the share that is done.
func DrawDense(
	ctx context.Context, pipelines *pass.Pipelines, settings Settings, prepared *prepare.Scene,
	visit func(volume.Coord, slicing.Sample), progress func(done float64),
) error {
	f := New(settings, prepared)
	defer f.Release()
	f.SetResting(prepared.Resting, prepare.Group{})
	r, err := f.NewRecorder(pipelines)
	if err != nil {
		return err
	}
	defer r.Release()
	g := &f.resting
	cells, err := f.cellsOf(g)
	if err != nil {
		return err
	}
	err = r.RunUntilComplete(ctx, func() {
		f.uploadTextures(r)
		f.upload(r, g)
		g.onDevice.Pose.Record(r)
	})
	if err != nil {
		return err
	}

	draw := slicingSettings(settings.Method, prepared)
	for i, cell := range cells {
		err := r.RunUntilComplete(ctx, func() {
			g.slicer.Begin(r, &f.targets, g.Workload, draw)
			g.slicer.Draw(r, &f.targets, f.slicingSource(g, inOneTurn), draw, cell)
		})
		if err != nil {
			return err
		}
		if err := f.targets.Visit(draw, cell, visit); err != nil {
			return err
		}
		if progress != nil {
			progress(float64(i+1) / float64(len(cells)))
		}
	}
	return nil
}

package engine

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicing"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// slicedTileSide keeps a tile to a few cells, each of which looks at all its triangles.
const slicedTileSide = 2 * spirv.CellSize

func (m Method) slices() bool { return m == SliceGeometry || m == SliceClip }

func (o Options) validateSlicing() error {
	refuse := func(what string) error {
		return invalid("the %s method cannot give %s: use the default method, %s", o.Method, what, Hybrid)
	}
	switch {
	case !o.Method.slices():
		return nil
	case o.Fill != NoFill:
		return refuse(fmt.Sprintf("a %s fill, as its surfaces may have gaps", o.Fill))
	case o.Surface != "":
		return refuse(fmt.Sprintf("a %s surface, as it samples at the centres of pixels", o.Surface))
	}
	for _, c := range o.Channels {
		if c.Name != volume.Albedo && c.Name != volume.Normal {
			return refuse(fmt.Sprintf("the channel %s, only albedo and normal", c.Name))
		}
	}
	return nil
}

func slicingSettings(method Method, library *channel.Library, grid volume.Grid) slicing.Settings {
	return slicing.Settings{Dims: grid.Dims, Clips: method == SliceClip, Painted: library.ReadsMaterials(), Cuts: library.Cuts}
}

// targetBytes returns the memory that a slicing method takes, however small the tile.
func (j *Job) targetBytes() int {
	if !j.options.Method.slices() {
		return 0
	}
	return slicingSettings(j.options.Method, j.library, j.Grid()).Bytes()
}

func (f *frame) slicingSource(l *layer, w work) slicing.Source {
	source := slicing.Source{Pose: &l.Pose, Share: w.share, Shares: w.shares}
	if f.library.ReadsMaterials() {
		source.Materials = f.channels.MaterialBuffers(&l.Group)
	}
	return source
}

func (f *frame) cellsOf(l *layer) ([]pass.Window, error) {
	cells, few := slicing.Cells(l.placed, f.settings.Window)
	if !few {
		return nil, fmt.Errorf("%w: the %s method draws up to %d dense cells of %d³ voxels in a frame, and the scene reaches more; lower the resolution, or use the default method, %s",
			ErrTooLarge, f.options.Method, slicing.MostCells, spirv.CellSize, Hybrid)
	}
	return cells, nil
}

// slice appends a layer's fragments, as a slicing method finds them.
func (f *frame) slice(r *pass.Recorder, l *layer, w work) {
	settings := slicingSettings(f.options.Method, f.library, f.grid)
	cells, err := f.cellsOf(l)
	if r.Fail(err); w.share == 0 {
		slicing.Reset(r, &l.Surface, l.load, settings)
	}
	l.slicer.Begin(r, &f.targets, l.load, settings)
	for _, cell := range cells {
		l.slicer.Draw(r, &f.targets, f.slicingSource(l, w), settings, cell)
		f.targets.Collect(r, &l.Surface, settings, cell)
	}
	r.Mark("slices")
}

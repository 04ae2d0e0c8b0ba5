package verify

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Assembly collects the parts of a tiled job, to check which voxels they set against the
// whole scene. The check of a tile cannot show a triangle or a tile that was left out.
//
// It goes through the grid in regions of its own, which bounds the reference's memory.
type Assembly struct {
	grid    volume.Grid
	side    int
	regions map[volume.Coord]*volume.Builder // by their least corners
}

// NewAssembly takes a side for its regions that is a power of 2, and at least a brick's.
func NewAssembly(grid volume.Grid, side int) *Assembly {
	return &Assembly{grid: grid, side: side, regions: map[volume.Coord]*volume.Builder{}}
}

// Add adds the voxels of a part, without their channels.
func (a *Assembly) Add(part *volume.Volume) {
	for block := range part.Blocks() {
		if block.Size <= a.side {
			a.regionAt(block.Min).Add(block)
			continue
		}
		window, _ := pass.Whole(a.grid.Dims).Intersect(block.Min, block.Size)
		for _, region := range a.regionsIn(window) {
			region.AddFullBlock(a.regionAt(region.First), block.Min, block.Size)
		}
	}
}

func (a *Assembly) regionAt(voxel volume.Coord) *volume.Builder {
	for axis := range voxel {
		voxel[axis] -= voxel[axis] % a.side
	}
	if a.regions[voxel] == nil {
		a.regions[voxel] = &volume.Builder{}
	}
	return a.regions[voxel]
}

// regionsIn takes a window that starts at a region.
func (a *Assembly) regionsIn(window pass.Window) (regions []pass.Window) {
	for z := window.First[2]; z <= window.Last[2]; z += a.side {
		for y := window.First[1]; y <= window.Last[1]; y += a.side {
			for x := window.First[0]; x <= window.Last[0]; x += a.side {
				region, _ := window.Intersect(volume.Coord{x, y, z}, a.side)
				regions = append(regions, region)
			}
		}
	}
	return regions
}

// Whole is what the parts of an [Assembly] must add up to.
type Whole struct {
	Frame // with all instances and caps, and nothing that was found

	Fills    bool
	Enclosed *volume.Volume // by a flood, or nil; [Flood] checks it

	// Owns reports whether the job is to give the region with a least corner.
	Owns func(corner volume.Coord) bool
}

// Check returns an error that matches [ErrMismatch] if the parts lack a voxel, or have
// one too many.
func (a *Assembly) Check(ctx context.Context, whole Whole) error {
	instances, err := whole.referenceInstances()
	if err != nil {
		return err
	}
	enclosed := NewAssembly(a.grid, a.side)
	if whole.Enclosed != nil {
		enclosed.Add(whole.Enclosed)
	}
	for _, region := range a.regionsIn(pass.Whole(a.grid.Dims)) {
		got, err := a.regionAt(region.First).Volume(a.grid)
		if err != nil {
			return err
		}
		if !whole.Owns(region.First) {
			if got.Count() > 0 {
				return fmt.Errorf("%w: it has voxels of another shard", ErrMismatch)
			}
			continue
		}
		flooded, err := enclosed.regionAt(region.First).Volume(a.grid)
		if err != nil {
			return err
		}
		// The region is checked as if it were one tile, with the prepass's flood added.
		f := whole.Frame
		f.Space = reference.Space{Grid: a.grid, First: region.First, Last: region.Last}
		f.IsTile = true
		f.enclosed = reference.ColumnsOf(flooded)
		if whole.Fills {
			f.Solid = got
		} else {
			f.Surface = got
		}
		if _, err := f.checkAgainst(ctx, instances); err != nil { // a tile gives no warning
			return err
		}
	}
	return nil
}

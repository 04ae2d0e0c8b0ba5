package viewer

// The keys that voxelize the scene in another way.

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// unlessVolume returns state, or "" for a file of voxels, which has no such setting.
func (v *viewer) unlessVolume(state string) string {
	if v.subject.Scene == nil {
		return ""
	}
	return state
}

// resolution returns the voxels on the grid's longest side.
func (v *viewer) resolution() int {
	dims := v.renderable.Grid().Dims
	return slices.Max(dims[:])
}

func (v *viewer) resolutionState() string {
	return strconv.Itoa(v.resolution())
}

// nextResolution doubles or halves the resolution.
func (v *viewer) nextResolution(ctx context.Context, direction int) error {
	resolution := v.resolution() * 2
	if direction == backwards {
		resolution = v.resolution() / 2
	}
	return v.changeVoxelOptions(ctx, func(o *engine.Options) {
		o.Resolution = clamp(resolution, 1, volume.MaxDim)
		o.VoxelSize = 0
		o.Dims = [3]int{}
	})
}

func (v *viewer) surfaceState() string {
	return v.unlessVolume(string(cmp.Or(v.voxelOptions.Surface, engine.Conservative)))
}

func (v *viewer) nextSurface(ctx context.Context, direction int) error {
	surfaces := []engine.Surface{engine.Conservative, engine.Thin}
	if v.voxelOptions.Fill != engine.NoFill {
		surfaces = append(surfaces, engine.NoSurface)
	}
	return v.changeVoxelOptions(ctx, func(o *engine.Options) {
		o.Surface = cycle(surfaces, o.Surface, direction)
		if o.Surface == engine.Conservative {
			o.Surface = "" // the same surface, and the only value that the slicing methods accept
		}
	})
}

func (v *viewer) fillState() string {
	return v.unlessVolume(string(cmp.Or(v.voxelOptions.Fill, "none")))
}

func (v *viewer) nextFill(ctx context.Context, direction int) error {
	fills := []engine.Fill{engine.NoFill, engine.Robust, engine.Parity, engine.Flood}
	return v.changeVoxelOptions(ctx, func(o *engine.Options) {
		o.Fill = cycle(fills, o.Fill, direction)
		if o.Fill == engine.NoFill && o.Surface == engine.NoSurface { // that would leave no voxel
			o.Surface = ""
		}
	})
}

func (v *viewer) methodState() string {
	return v.unlessVolume(string(cmp.Or(v.voxelOptions.Method, engine.Hybrid)))
}

// nextMethod turns to the next method that the device and the other settings allow.
func (v *viewer) nextMethod(ctx context.Context, direction int) error {
	if v.subject.Scene == nil {
		return errNoModel
	}
	current := cmp.Or(v.voxelOptions.Method, cli.Methods[0])
	method := cycle(cli.Methods, current, direction)
	for method != current && v.running(ctx) {
		err := v.changeVoxelOptions(ctx, func(o *engine.Options) { o.Method = method })
		if err == nil {
			break
		}
		v.showError(err)
		method = cycle(cli.Methods, method, direction)
	}
	return nil
}

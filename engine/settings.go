package engine

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/dynamic"
	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/tiler"
	"github.com/voxkiln/voxkiln/vk"
)

// This file resolves valid options, with their defaults, into the settings of the packages below.

const (
	defaultBranching      = 4
	defaultFramesInFlight = 2

	// cpuCutoff is high, since on the drivers that run on the CPU patches are faster than the rasterizer.
	// Only above it would their list take much memory.
	cpuCutoff = 1 << 22

	// gpuCutoff is 4 pixels of 16 voxels, since Rauwendaal found 2 to 3.5 pixels best.
	gpuCutoff = 64
)

// A constant that a table lacks, such as a default, stands for the zero value.
var (
	preparedFills = map[Fill]prepare.Fill{Robust: prepare.Robust, Parity: prepare.Parity, Flood: prepare.Flood}
	frameSurfaces = map[Surface]frame.Surface{Thin: frame.Thin, NoSurface: frame.NoSurface}
	frameMethods  = map[Method]frame.Method{SliceGeometry: frame.SliceGeometry, SliceClip: frame.SliceClip}
)

// frameSettings returns an error if device cannot do the method.
func (o Options) frameSettings(device vk.Info) (frame.Settings, error) {
	if err := o.checkMethod(device); err != nil {
		return frame.Settings{}, err
	}
	settings := frame.Settings{
		Surface:    frameSurfaces[o.Surface],
		Method:     frameMethods[o.Method],
		Cutoff:     o.cutoff(device),
		BranchBits: bits.TrailingZeros(uint(cmp.Or(o.Branching, defaultBranching))),
		Memory:     o.Memory,
	}
	settings.TunesCutoff = o.Cutoff == AutoCutoff && settings.IsHybrid()
	return settings, nil
}

func (o Options) checkMethod(device vk.Info) error {
	if o.Method == Raster && !device.Features.FragmentStores {
		return fmt.Errorf("%s cannot write from fragment shaders, which the raster method needs: "+
			"use the hybrid or the compute method", device.Name)
	}
	if o.Method.slices() && !device.Features.GeometryShaders {
		return fmt.Errorf("%s has no geometry shaders, which the %s method needs: use the default method, %s",
			device.Name, o.Method, Hybrid)
	}
	return nil
}

// cutoff returns the area above which triangles are rasterized on device.
func (o Options) cutoff(device vk.Info) float64 {
	switch {
	case o.Method == Raster:
		return frame.RasterizeAll
	case o.Method == Compute || o.Method.slices() || !device.Features.FragmentStores:
		return frame.RasterizeNone
	case o.Cutoff > 0:
		return o.Cutoff
	case device.Kind == vk.CPU:
		return cpuCutoff
	}
	return gpuCutoff
}

// fewTriangles is the count below which a job compiles fewer shaders. The others would save it
// about a millisecond, and take hundreds to compile.
const fewTriangles = 20_000

// tilerJob returns the job of voxelizing prepared once, on e, which must be open.
func (o Options) tilerJob(prepared *prepare.Scene, e *Engine) (tiler.Job, error) {
	settings, err := o.frameSettings(e.info)
	if err != nil {
		return tiler.Job{}, err
	}
	settings.Memory = cmp.Or(o.Memory, e.memoryNow())
	settings.CompilesLess = prepared.Resting.Workload.Triangles < fewTriangles && !e.pipelines.ForceAllShaders
	return tiler.Job{
		Scene:    prepared,
		Settings: settings,
		Shard:    o.Shard,
		Shards:   o.Shards,
		Verify:   o.Verify,
		Progress: o.Progress,
	}, nil
}

func (o Options) worldSettings(device vk.Info) (dynamic.Settings, error) {
	settings, err := o.frameSettings(device)
	if err != nil {
		return dynamic.Settings{}, err
	}
	settings.Levels = o.Levels
	// A world outlives the moment, so what the device has left just now is no limit for it.
	settings.Memory = cmp.Or(o.Memory, defaultMemory(device, hostMemory()))
	return dynamic.Settings{
		Frame:          settings,
		FramesInFlight: cmp.Or(o.FramesInFlight, defaultFramesInFlight),
		Interleave:     max(o.Interleave, 1),
	}, nil
}

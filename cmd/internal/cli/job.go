package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Job is what the flags say about a voxelization.
type Job struct {
	Config  engine.Config
	Load    format.LoadOptions
	Options engine.Options
}

// Methods are the values of --method.
var Methods = []engine.Method{engine.Hybrid, engine.Raster, engine.Compute}

// Resolution parses a value of --resolution.
var Resolution = Whole(1, volume.MaxDim)

// AddFlags adds every flag of a job.
func (j *Job) AddFlags(c *cobra.Command) {
	o := &j.Options
	Flag(c, "resolution,r", "N", fmt.Sprintf("voxels on the longest side (default %d)", engine.DefaultResolution), Into(&o.Resolution, Resolution))
	Choice(c, &o.Method, "method", "how the device finds the voxels", Methods...)
	Flag(c, "cutoff", "AREA", "projected area in voxels above which hybrid rasterizes a triangle, or auto to search for it", Into(&o.Cutoff, Cutoff))
	j.AddFixedFlags(c)
}

// Cutoff parses a value of --cutoff.
func Cutoff(text string) (float64, error) {
	if text == "auto" {
		return engine.AutoCutoff, nil
	}
	area, err := Number(text)
	if err != nil || area < 0 {
		return 0, errors.New("use auto, or a number of voxels from 0 up")
	}
	return max(area, 1e-9), nil // the engine's 0 is its default
}

// AddFixedFlags adds the flags that a benchmark does not vary.
func (j *Job) AddFixedFlags(c *cobra.Command) {
	o, flags := &j.Options, c.Flags()
	flags.SortFlags = false
	Flag(c, "voxel-size", "S", "side of a voxel in the scene's units, instead of -r", Into(&o.VoxelSize, Positive))
	Flag(c, "dims", "X,Y,Z", "exact dimensions of the grid, instead of -r", Into(&o.Dims, Triple(Resolution)))
	Flag(c, "bounds", "X0,Y0,Z0,X1,Y1,Z1", "voxelize this box instead of the whole scene", Into(&o.Bounds, Box))
	Choice(c, &o.Surface, "surface", "which voxels a triangle sets", engine.Conservative, engine.Thin)
	Flag(c, "branching", "N", "children of a tree node along each axis: 2, 4 or 8 (default 4)", Into(&o.Branching, branching))
	Complete(c, "branching", "2", "4", "8")
	flags.BoolVar(&o.Verify, "verify", false, "compare the result with a slow reference on the CPU")
	j.AddLoadFlags(c)
	flags.StringVar(&j.Config.Device, "device", "", "part of a device's `NAME`, or its index (see 'voxkiln devices')")
	flags.BoolVar(&j.Config.Validate, "validate", false, "run the Khronos validation layer; any message fails the run")
}

// AddLoadFlags adds the flags that say how to read a model.
func (j *Job) AddLoadFlags(c *cobra.Command) {
	c.Flags().StringVar(&j.Load.Scene, "scene", "", "`NAME` or index of the glTF scene to read")
	c.Flags().BoolVar(&j.Load.AllowOutside, "allow-outside", false, "let a model refer to files outside its folder")
}

func branching(text string) (int, error) {
	if _, err := OneOf("2", "4", "8")(text); err != nil {
		return 0, err
	}
	return strconv.Atoi(text)
}

// Box parses two corners.
func Box(text string) (geom.Box, error) {
	v, err := List(6, Number)(text)
	if err != nil {
		return geom.Box{}, err
	}
	box := geom.Box{Min: geom.Vec3(v[:3]), Max: geom.Vec3(v[3:])}
	if box.IsEmpty() || box.Min == box.Max {
		return box, errors.New("give the least corner first, and a larger one second")
	}
	return box, nil
}

// LoadModels reads models as one scene.
func (j *Job) LoadModels(paths []string) (*scene.Scene, error) {
	scenes := make([]*scene.Scene, len(paths))
	for i, path := range paths {
		sc, err := j.Load.LoadScene(path)
		if err != nil {
			return nil, err
		}
		for w, warning := range sc.Warnings {
			sc.Warnings[w] = filepath.Base(path) + ": " + warning
		}
		scenes[i] = sc
	}
	return scene.Merge(scenes...), nil
}

// OpenEngine opens the device, with the user's cache of pipelines.
func (j *Job) OpenEngine() (*engine.Engine, error) {
	config := j.Config
	if folder, err := os.UserCacheDir(); err == nil {
		config.CacheDir = filepath.Join(folder, "voxkiln")
	}
	return engine.New(config)
}

// WithEngine runs work on an engine, which it opens and warms while load runs.
func (j *Job) WithEngine(ctx context.Context, load func() error, work func(*engine.Engine) error) error {
	if err := j.Options.Validate(); err != nil {
		return err
	}
	loaded := make(chan error, 1)
	warming, stopWarming := context.WithCancel(ctx)
	defer stopWarming()
	go func() {
		err := load()
		if loaded <- err; err != nil {
			stopWarming()
		}
	}()
	eng, err := j.OpenEngine()
	if err != nil {
		return cmp.Or(<-loaded, err)
	}
	err = eng.Warm(warming, j.Options)
	if err = cmp.Or(<-loaded, err); err == nil {
		err = work(eng)
	}
	return cmp.Or(err, eng.Close())
}

package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Methods are the values of --method.
var Methods = []engine.Method{engine.Hybrid, engine.Raster, engine.Compute, engine.SliceGeometry, engine.SliceClip}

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
	Choice(c, &o.Surface, "surface", "which voxels a triangle sets", engine.Conservative, engine.Thin, engine.NoSurface)
	Choice(c, &o.Fill, "fill", "also set the inside", engine.Robust, engine.Parity, engine.Flood)
	Flag(c, "channels", "LIST", "values for each voxel, or none: "+strings.Join(engine.ChannelNames(), ", ")+", or one of the model's own; each may end in :16, and the model's in :max or :add", j.setChannels)
	Complete(c, "channels", append(engine.ChannelNames(), "none")...)
	Choice(c, &o.Alpha, "alpha", "what to do with the holes of alpha masks", engine.AlphaKeep, engine.AlphaCut)
	Flag(c, "light", "LIGHT", "add a light: "+lightShapes+", then perhaps :INTENSITY and :R,G,B; may be repeated", j.addLight)
	Flag(c, "time", "SECONDS", "pose the scene at this time of its animation, and not at rest", j.setTime)
	Flag(c, "fps", "F", "take the whole animation, at so many frames a second, on one grid", Into(&o.FPS, Positive))
	c.MarkFlagsMutuallyExclusive("time", "fps")
	flags.StringVar(&j.Animation, "animation", "", "`NAME` or index of the animation (default the first)")
	Flag(c, "memory", "SIZE", "device memory to stay within, such as 512MiB (default half of it)", Into(&o.Memory, Size))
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

// AddUnpackFlag adds --max-unpacked.
func AddUnpackFlag(c *cobra.Command, load *format.LoadOptions) {
	const usage = "the most that a file of voxels may unpack to in memory, such as 4GiB (default 1GiB, or 128 times the file's size)"
	Flag(c, "max-unpacked", "SIZE", usage, Into(&load.MaxUnpacked, Size))
}

// AddShardFlag adds --shard.
func AddShardFlag(c *cobra.Command, shard, shards *int, usage string) {
	Flag(c, "shard", "K/N", usage+"; K counts from 0", func(text string) (err error) {
		index, count, _ := strings.Cut(text, "/")
		if *shards, err = Whole(1, 1<<20)(count); err != nil {
			return errors.New("give a shard and the number of shards, as in 0/4")
		}
		if *shard, err = Whole(0, *shards-1)(index); err != nil {
			return fmt.Errorf("shards count from 0: use 0/%d to %d/%[1]d", *shards, *shards-1)
		}
		return nil
	})
}

func (j *Job) setTime(text string) (err error) {
	j.Timed = true
	j.Options.Time, err = Number(text)
	return err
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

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

// nearlyZero stands for a flag's 0 in an option where 0 asks for the engine's default.
const nearlyZero = 1e-9

// AddFlags adds every flag of a job to c.
func (j *JobFlags) AddFlags(c *cobra.Command) {
	o := &j.Options
	Flag(c, "resolution,r", "N", fmt.Sprintf("voxels on the longest side (default %d)", engine.DefaultResolution),
		Into(&o.Resolution, Resolution))
	Choice(c, &o.Method, "method", "how the device finds the voxels", Methods...)
	Flag(c, "cutoff", "AREA",
		"projected area in voxels above which hybrid rasterizes a triangle, or auto to search for it",
		Into(&o.Cutoff, Cutoff))
	j.AddFixedFlags(c)
}

// AddFixedFlags adds to c the flags that a benchmark does not vary: all but
// --resolution, --method and --cutoff.
func (j *JobFlags) AddFixedFlags(c *cobra.Command) {
	c.Flags().SortFlags = false // the help lists them in this order
	j.addGridFlags(c)
	j.addVoxelFlags(c)
	j.addAnimationFlags(c)
	j.addTuningFlags(c)
	j.AddLoadFlags(c)
	j.AddDeviceFlags(c)
}

func (j *JobFlags) addGridFlags(c *cobra.Command) {
	o := &j.Options
	Flag(c, "voxel-size", "S", "side of a voxel in the scene's units, instead of -r", Into(&o.VoxelSize, Positive))
	Flag(c, "dims", "X,Y,Z", "exact dimensions of the grid, instead of -r", Into(&o.Dims, Triple(Resolution)))
	Flag(c, "bounds", "X0,Y0,Z0,X1,Y1,Z1", "voxelize this box instead of the whole scene", Into(&o.Bounds, Box))
}

// addVoxelFlags adds the flags that say which voxels are set, and what they hold.
func (j *JobFlags) addVoxelFlags(c *cobra.Command) {
	o := &j.Options
	Choice(c, &o.Surface, "surface", "which voxels a triangle sets", engine.Conservative, engine.Thin, engine.NoSurface)
	Choice(c, &o.Fill, "fill", "also set the inside", engine.Robust, engine.Parity, engine.Flood)
	channelsUsage := "values for each voxel, or none: " + strings.Join(engine.ChannelNames(), ", ") +
		", or one of the model's own; each may end in :16, and the model's in :max or :add"
	Flag(c, "channels", "LIST", channelsUsage, j.setChannels)
	Complete(c, "channels", append(engine.ChannelNames(), "none")...)
	Choice(c, &o.Alpha, "alpha", "what to do with the holes of alpha masks", engine.AlphaKeep, engine.AlphaCut)
	Choice(c, &o.Colors, "colors", "blend the surfaces in a voxel, or give it one real colour",
		engine.AverageColors, engine.CrispColors)
	Flag(c, "light", "LIGHT", "add a light: "+lightSyntax+", then perhaps :INTENSITY and :R,G,B; may be repeated",
		j.addLight)
}

func (j *JobFlags) addAnimationFlags(c *cobra.Command) {
	Flag(c, "time", "SECONDS", "pose the scene at this time of its animation, and not at rest", j.setTime)
	Flag(c, "fps", "F", "take the whole animation, at so many frames a second, on one grid",
		Into(&j.Options.FPS, Positive))
	c.MarkFlagsMutuallyExclusive("time", "fps")
	c.Flags().StringVar(&j.Animation, "animation", "", "`NAME` or index of the animation (default the first)")
}

func (j *JobFlags) addTuningFlags(c *cobra.Command) {
	o := &j.Options
	Flag(c, "memory", "SIZE", "device memory to stay within, such as 512MiB (default half of it)", Into(&o.Memory, Size))
	Flag(c, "branching", "N", "children of a tree node along each axis: 2, 4 or 8 (default 4)",
		Into(&o.Branching, parseBranching))
	Complete(c, "branching", "2", "4", "8")
	c.Flags().BoolVar(&o.Verify, "verify", false, "compare the result with a slow reference on the CPU")
}

// AddDeviceFlags adds to c the flags that say which device to open, and how.
func (j *JobFlags) AddDeviceFlags(c *cobra.Command) {
	flags := c.Flags()
	flags.StringVar(&j.Config.Device, "device", "", "part of a device's `NAME`, or its index (see 'voxkiln devices')")
	flags.BoolVar(&j.Config.Validate, "validate", false, "run the Khronos validation layer; any message fails the run")
}

// AddLoadFlags adds to c the flags that say how to read a model.
func (j *JobFlags) AddLoadFlags(c *cobra.Command) {
	c.Flags().StringVar(&j.Load.Scene, "scene", "", "`NAME` or index of the glTF scene to read")
	c.Flags().BoolVar(&j.Load.AllowOutside, "allow-outside", false, "let a model refer to files outside its folder")
}

// AddUnpackFlag adds to c the flag --max-unpacked, which sets load.MaxUnpacked.
func AddUnpackFlag(c *cobra.Command, load *format.LoadOptions) {
	const usage = "the most that a file of voxels may unpack to in memory, such as 4GiB " +
		"(default 1GiB, or 128 times the file's size)"
	Flag(c, "max-unpacked", "SIZE", usage, Into(&load.MaxUnpacked, Size))
}

// AddShardFlag adds to c the flag --shard K/N, which sets shard to K and shards to N.
func AddShardFlag(c *cobra.Command, shard, shards *int, usage string) {
	const mostShards = 1 << 20
	Flag(c, "shard", "K/N", usage+"; K counts from 0", func(text string) error {
		indexText, countText, _ := strings.Cut(text, "/")
		count, err := Whole(1, mostShards)(countText)
		if err != nil {
			return errors.New("give a shard and the number of shards, as in 0/4")
		}
		index, err := Whole(0, count-1)(indexText)
		if err != nil {
			return fmt.Errorf("shards count from 0: use 0/%d to %d/%d", count, count-1, count)
		}
		*shard, *shards = index, count
		return nil
	})
}

func (j *JobFlags) setTime(text string) (err error) {
	j.Timed = true
	j.Options.Time, err = Number(text)
	return err
}

// Cutoff parses text as a value of --cutoff: an area in voxels, or "auto".
func Cutoff(text string) (float64, error) {
	if text == "auto" {
		return engine.AutoCutoff, nil
	}
	area, err := Number(text)
	if err != nil || area < 0 {
		return 0, errors.New("use auto, or a number of voxels from 0 up")
	}
	return max(area, nearlyZero), nil
}

func parseBranching(text string) (int, error) {
	if _, err := OneOf("2", "4", "8")(text); err != nil {
		return 0, err
	}
	return strconv.Atoi(text)
}

// Box parses text as six numbers: a box's least corner, and then its greatest.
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

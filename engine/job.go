package engine

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// mostFrames stops a rate that is a mistake.
const mostFrames = 1 << 20

// Job is a scene that is ready to be voxelized: checked, on its grid, and with its
// textures decoded. Making one needs no device, so it can happen while the device
// opens or works. The scene must not change while the job is in use.
type Job struct {
	source  *scene.Scene
	options Options // with the grid and the whole layout
	meshes  meshes
	library *channel.Library
	frames  int

	// At one time.
	census   census
	placed   []pose.Placed
	caps     solid.Caps
	lights   []scene.Light
	warnings []string
	overview overview // if it is known already
}

// NewJob prepares a scene for [Engine.Stream].
func NewJob(ctx context.Context, sc *scene.Scene, options Options) (*Job, error) {
	j, posed, err := newJob(ctx, sc, options)
	if err != nil {
		return nil, err
	}
	if err := j.setPose(ctx, posed); err != nil {
		return nil, err
	}
	return j, j.census.check()
}

// newJob does what holds for every time.
func newJob(ctx context.Context, sc *scene.Scene, options Options) (*Job, scene.Pose, error) {
	if err := options.Validate(); err != nil {
		return nil, scene.Pose{}, err
	}
	if sc == nil {
		sc = &scene.Scene{}
	}
	j := &Job{source: sc, options: options, frames: 1}
	posed, err := sc.Pose(options.Animation, options.Time)
	if err == nil {
		j.meshes, err = prepareMeshes(posed.Instances)
	}
	if err == nil {
		j.options.Channels, err = layoutFor(options.Channels, posed.Instances)
	}
	if err == nil {
		err = j.fitGrid(ctx, posed)
	}
	j.library = channel.NewLibrary(j.options.Channels, options.Alpha == AlphaCut)
	return j, posed, err
}

// layoutFor completes a layout, with the widths of the user's channels from the
// values that the instances have.
func layoutFor(asked volume.Layout, instances []scene.Instance) (volume.Layout, error) {
	widths := map[string]int{}
	for _, in := range instances {
		for name, values := range in.Values {
			widths[name] = max(widths[name], len(values))
		}
		for name, values := range in.Mesh.Values {
			widths[name] = max(widths[name], len(values)/max(len(in.Mesh.Positions), 1))
		}
	}
	layout := slices.Clone(asked)
	for i, c := range layout {
		if _, _, builtIn := channel.BuiltIn.Find(c.Name); builtIn || c.Components != 0 {
			continue
		}
		if layout[i].Components = widths[c.Name]; widths[c.Name] == 0 {
			return nil, invalid("unknown channel %q: use %s", c.Name, strings.Join(append(ChannelNames(), slices.Sorted(maps.Keys(widths))...), ", "))
		}
	}
	layout, err := channel.Complete(layout)
	if err != nil {
		return nil, invalid("%v", err)
	}
	return layout, nil
}

func (j *Job) fitGrid(ctx context.Context, posed scene.Pose) (err error) {
	o := &j.options
	if o.FPS > 0 {
		// A duration in float32 may fall just short of its last frame.
		frames := math.Floor(o.Animation.Duration()*o.FPS*(1+1e-6)) + 1
		if !(frames <= mostFrames) {
			return invalid("%g frames a second make %.0f frames, and the limit is %d", o.FPS, frames, mostFrames)
		}
		j.frames = int(frames)
	}
	bounds := geom.EmptyBox()
	for i := 0; i < j.frames && o.needsBounds(); i++ {
		if o.FPS > 0 {
			posed, err = j.source.Pose(o.Animation, float64(i)/o.FPS)
		}
		var instances []pose.Instance
		if err == nil {
			instances, err = j.meshes.instances(posed)
		}
		if err == nil && i == 0 {
			err = censusOf(instances).check()
		}
		if err != nil {
			return err
		}
		if bounds = bounds.Union(boundsOf(instances)); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	grid, err := o.fitGrid(bounds)
	*o = o.onGrid(grid)
	return err
}

func (j *Job) setPose(ctx context.Context, posed scene.Pose) error {
	instances, err := j.meshes.instances(posed)
	if err != nil {
		return err
	}
	j.census, j.placed, j.lights = censusOf(instances), nil, append(posed.Lights, j.options.Lights...)
	for _, in := range instances {
		j.library.Name(in.Mesh)
		if j.placed, err = place(j.placed, in, j.options.Grid, j.options.Fill); err != nil {
			return err
		}
	}
	j.caps, j.warnings = closeUp(j.placed, j.options.Fill)
	if err := checkLights(j.library, j.lights); err != nil {
		return err
	}
	return j.library.Include(ctx, j.placed)
}

func checkLights(library *channel.Library, lights []scene.Light) error {
	if !library.Lit() {
		return nil
	}
	return channel.CheckLights(lights)
}

// Seek moves the job to another time of its animation, on the same grid.
func (j *Job) Seek(ctx context.Context, time float64) error {
	posed, err := j.source.Pose(j.options.Animation, time)
	if err != nil {
		return err
	}
	j.options.Time = time
	return j.setPose(ctx, posed)
}

// Grid returns the grid that the options ask for.
func (j *Job) Grid() volume.Grid { return j.options.Grid }

// Layout returns the channels, with all that the options left to defaults.
func (j *Job) Layout() volume.Layout { return slices.Clone(j.options.Channels) }

// Frames returns how many the animation has at [Options.FPS], or 1 without a rate.
func (j *Job) Frames() int { return j.frames }

// Estimate returns about how many voxels the surface has, and the bytes that they
// take in memory. It errs on the high side.
func (j *Job) Estimate() (voxels, bytes int64) {
	dims := j.Grid().Dims
	load := pose.LoadOf(j.placed, slices.Max(dims[:]))
	count := min(load.Voxels(), float64(dims[0])*float64(dims[1])*float64(dims[2])) / float64(max(j.options.Shards, 1))
	return int64(count), int64(count * (0.6 + float64(j.options.Channels.RowBytes())))
}

// Fingerprint returns a text that is the same for jobs that are to give the same
// volume, whatever their shards, and differs for others. It leaves out textures.
func (j *Job) Fingerprint() string {
	o, hash := j.options, sha256.New()
	fmt.Fprintln(hash, o.Grid, o.Surface == Thin, o.Surface == NoSurface, o.Fill, o.Channels, o.Alpha == AlphaCut, j.lights)
	seen := map[*scene.Mesh]int{}
	for _, p := range j.placed {
		if m := p.Mesh; seen[m] == 0 {
			seen[m] = len(seen) + 1
			for _, list := range [][]byte{vk.Bytes(m.Positions), vk.Bytes(m.Triangles), vk.Bytes(m.Normals), vk.Bytes(m.Colors), vk.Bytes(m.Influences)} {
				hash.Write(list)
			}
			if m.Material != nil {
				fmt.Fprintln(hash, m.Material.Name, m.Material.BaseColor, m.Material.Emissive)
			}
		}
		fmt.Fprintln(hash, seen[p.Mesh], p.Transform, p.Joints, p.Weights, p.Values)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

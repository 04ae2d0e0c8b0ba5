package engine

import (
	"context"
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
	prepass  *prepass // if it is known already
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
	layout, err := channel.CompleteLayout(layout)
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

// setPose leaves the job in its old pose if it fails.
func (j *Job) setPose(ctx context.Context, posed scene.Pose) error {
	instances, err := j.meshes.instances(posed)
	if err != nil {
		return err
	}
	var placed []pose.Placed
	for _, in := range instances {
		j.library.NumberMaterial(in.Mesh)
		placed, err = place(placed, in, j.options.Grid, j.options.Fill)
		if err != nil {
			return err
		}
	}
	lights := slices.Concat(posed.Lights, j.options.Lights)
	if err := checkLights(j.library, lights); err != nil {
		return err
	}
	needs, err := j.library.NeedsOf(placed)
	if err != nil {
		return err
	}
	if _, err := j.library.Update(ctx, needs, channel.Needs{}); err != nil {
		return err
	}
	j.census = censusOf(instances)
	j.placed = placed
	j.lights = lights
	j.caps, j.warnings = closeUp(placed, j.options.Fill)
	return nil
}

func checkLights(library *channel.Library, lights []scene.Light) error {
	if !library.Lit() {
		return nil
	}
	return channel.CheckLights(lights)
}

// Seek moves the job to another time of its animation, on the same grid. If it fails,
// the job stays at the time that it had.
func (j *Job) Seek(ctx context.Context, time float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	posed, err := j.source.Pose(j.options.Animation, time)
	if err != nil {
		return err
	}
	if err := j.setPose(ctx, posed); err != nil {
		return err
	}
	j.options.Time = time
	return nil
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
	load := pose.WorkloadOf(j.placed, slices.Max(dims[:]))
	count := min(load.Voxels(), float64(dims[0])*float64(dims[1])*float64(dims[2])) / float64(max(j.options.Shards, 1))
	return int64(count), int64(count * (0.6 + float64(j.options.Channels.RowBytes())))
}

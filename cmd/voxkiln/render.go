package main

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
)

func newRender() *cobra.Command {
	var r rendering
	c := &cobra.Command{
		Use:   "render MODEL...|VOLUME -o FILE.png",
		Short: "Make a picture or a GIF of models' voxels, or of a file of voxels",
		Example: `  voxkiln render fox.glb -r 128 -o fox.png
  voxkiln render fox.glb -r 64 --animation Run -o run.gif
  voxkiln render part.stl --up z --fill robust --view slice -o inside.png
  voxkiln render city.vxk --show tree --turntable 90 --size 640x480 -o city.gif`,
		Args: needsModels,
		RunE: r.runCommand,
	}
	c.Flags().StringArrayVarP(&r.outputs, "output", "o", nil,
		"`FILE` to write: a .png, a .gif, or numbered frames such as f%03d.png; may be repeated")
	require(c, "output")
	r.picture.AddFlags(c, engine.DefaultWidth, engine.DefaultHeight)
	cli.Flag(c, "turntable", "FRAMES", "circle the model in so many frames", cli.Into(&r.turntable, cli.Whole(2, 10_000)))
	r.flags.AddFlags(c)
	cli.AddUnpackFlag(c, &r.flags.Load)
	return c
}

// rendering turns models, or a file of voxels, into pictures.
type rendering struct {
	flags     cli.JobFlags
	picture   cli.PictureFlags
	outputs   []string
	turntable int // frames in one turn, or 0 for a camera that stands still

	// Set by load.
	input   cli.Subject
	options engine.Options
	frames  int
	fps     float64

	// Set by run.
	voxels *cli.Renderable
	result renderResult
}

func (r *rendering) runCommand(c *cobra.Command, inputs []string) error {
	ctx := c.Context()
	if err := r.picture.Validate(); err != nil {
		return err
	}
	if err := r.checkOutputs(inputs); err != nil {
		return err
	}
	if err := r.picture.LoadShader(ctx); err != nil {
		return err
	}
	bar := cli.NewProgress(c.ErrOrStderr(), "rendering")
	load := func() error { return r.load(inputs) }
	err := r.flags.WithEngine(ctx, load, func(eng *engine.Engine) error {
		defer r.input.Close()
		defer bar.Clear()
		return r.run(ctx, eng, bar.Set)
	})
	if err != nil {
		return err
	}
	cli.Warn(c.ErrOrStderr(), r.result.Warnings...)
	return show(c, r.result)
}

func (r *rendering) checkOutputs(inputs []string) error {
	for _, output := range r.outputs {
		if !format.IsPicture(output) {
			const message = "%s is not a picture: write a .png or a .gif, or use 'voxkiln voxelize' for voxels"
			return cli.Usage(fmt.Errorf(message, output))
		}
		if err := checkOutputs(inputs, []string{numbered(output, 0)}); err != nil {
			return err
		}
	}
	return nil
}

// run renders and saves each frame, and fills in r.result.
func (r *rendering) run(ctx context.Context, eng *engine.Engine, progress func(done float64)) error {
	pixels := r.picture.Options.Width * r.picture.Options.Height
	voxels, err := cli.NewRenderable(ctx, eng, r.input, r.options, pixels)
	if err != nil {
		return err
	}
	defer voxels.Close()
	r.voxels = voxels
	r.result = r.describe(eng)

	aspect := float64(r.picture.Options.Width) / float64(r.picture.Options.Height)
	camera, err := r.picture.Camera(voxels.Grid().Bounds(), aspect, r.turntable > 0)
	if err != nil {
		return err
	}
	if err := r.warmUp(ctx, camera); err != nil {
		return err
	}

	holdsAllFrames := func(output string) bool { return !isNumbered(output) }
	keepsFrames := slices.ContainsFunc(r.outputs, holdsAllFrames)
	var kept []*image.RGBA
	for frame := range r.frames {
		picture, err := r.renderFrame(ctx, camera, frame)
		if err != nil {
			return err
		}
		r.result.add(picture)
		if keepsFrames {
			kept = append(kept, picture.Image)
		}
		if err := r.save(ctx, isNumbered, frame, picture.Image); err != nil {
			return err
		}
		progress(float64(frame+1) / float64(r.frames))
	}
	return r.save(ctx, holdsAllFrames, 0, kept...)
}

// warmUp compiles the view's pipelines on a tiny picture, so that compiling is not counted
// as time for rays. Which pipelines a view takes depends on the size of a pixel, so the
// tiny picture is the middle of the real one.
func (r *rendering) warmUp(ctx context.Context, camera engine.Camera) error {
	options := r.picture.Options
	side := min(16, options.Height)
	slope := cli.Slope(camera) * float64(side) / float64(options.Height)
	camera.FieldOfView = math.Atan(slope) * 360 / math.Pi
	options.Camera = camera
	options.Width, options.Height = side, side
	options.Samples = 1
	options.Tint = r.tint()
	_, err := r.voxels.Render(ctx, options)
	return err
}

// renderFrame renders frame. camera is that of frame 0.
func (r *rendering) renderFrame(ctx context.Context, camera engine.Camera, frame int) (*engine.Picture, error) {
	for _, step := range r.stepsTo(frame) {
		if err := r.voxelizeFrame(ctx, step); err != nil {
			return nil, cli.WithModelNames(r.input.Names, err)
		}
	}
	if r.options.Verify && r.voxels.World != nil {
		// Reading the voxels back is what compares them with the reference.
		if _, err := r.voxels.World.Volume(ctx); err != nil {
			return nil, cli.WithModelNames(r.input.Names, err)
		}
	}
	if r.turntable > 0 {
		azimuth, elevation := camera.Angles()
		camera = camera.Orbit(azimuth+360*float64(frame)/float64(r.turntable), elevation)
	}
	options := r.picture.Options
	options.Camera = camera
	options.Tint = r.tint()
	return r.voxels.Render(ctx, options)
}

// stepsTo returns the frames to voxelize before frame is rendered. The world starts at frame 0.
func (r *rendering) stepsTo(frame int) []int {
	switch {
	case !r.playsAnimation():
		return nil
	case frame > 0:
		return []int{frame}
	case r.picture.ShowsChanged && r.frames > 1: // or frame 0 would be all tinted, since the first build changes the whole grid
		return []int{r.frames - 1, 0}
	}
	return nil
}

// tint returns the boxes that --show changed asks for.
func (r *rendering) tint() []engine.VoxelBox {
	if !r.picture.ShowsChanged {
		return nil
	}
	return r.voxels.World.Changed()
}

// voxelizeFrame brings the world to the pose of frame. The animation loops.
func (r *rendering) voxelizeFrame(ctx context.Context, frame int) error {
	animation := r.options.Animation
	seconds := math.Mod(float64(frame)/r.fps, max(animation.Duration(), 1e-9))
	posed, err := r.input.Scene.Pose(animation, seconds)
	if err != nil {
		return err
	}
	if err := r.voxels.World.SetPose(posed); err != nil {
		return err
	}
	return r.voxels.World.Step(ctx)
}

// save writes pictures to each output that wants them. A numbered output gets the number frame.
func (r *rendering) save(ctx context.Context, wants func(output string) bool, frame int, pictures ...*image.RGBA) error {
	for _, output := range r.outputs {
		if !wants(output) {
			continue
		}
		path := numbered(output, frame)
		if err := format.SavePictures(ctx, path, r.fps, pictures...); err != nil {
			return err
		}
		r.result.Outputs = append(r.result.Outputs, path)
	}
	return nil
}

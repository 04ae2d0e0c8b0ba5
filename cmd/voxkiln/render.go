package main

import (
	"cmp"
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

// What a .gif gets unless the flags say otherwise.
const (
	movieFPS  = 20
	movieTurn = 60 // frames
)

func newRender() *cobra.Command {
	var s shoot
	c := &cobra.Command{
		Use:   "render MODEL...|VOLUME -o FILE.png",
		Short: "Make a picture or a GIF of models' voxels, or of a file of voxels",
		Example: `  voxkiln render fox.glb -r 128 -o fox.png
  voxkiln render fox.glb -r 64 --animation Run -o run.gif
  voxkiln render part.stl --up z --fill robust --view slice -o inside.png
  voxkiln render city.vxk --show tree --turntable 90 --size 640x480 -o city.gif`,
		Args: needsModels,
		RunE: s.runCommand,
	}
	c.Flags().StringArrayVarP(&s.outputs, "output", "o", nil, "`FILE` to write: a .png, a .gif, or numbered frames such as f%03d.png; may be repeated")
	_ = c.MarkFlagRequired("output") // it exists
	s.picture.AddFlags(c, engine.DefaultWidth, engine.DefaultHeight)
	cli.Flag(c, "turntable", "FRAMES", "circle the model in so many frames", cli.Into(&s.turn, cli.Whole(2, 10_000)))
	s.flags.AddFlags(c)
	cli.AddUnpackFlag(c, &s.flags.Load)
	return c
}

// shoot takes a subject to pictures.
type shoot struct {
	flags   cli.Job
	picture cli.Picture
	outputs []string
	turn    int // frames, or 0

	subject cli.Subject
	options engine.Options
	frames  int
	fps     float64
}

func (s *shoot) runCommand(c *cobra.Command, inputs []string) error {
	if err := cmp.Or(s.picture.Options.Validate(), s.checkOutputs(inputs)); err != nil {
		return err
	}
	if err := s.picture.LoadShader(c.Context()); err != nil {
		return err
	}
	var result renderResult
	bar := cli.NewProgress(c.ErrOrStderr(), "rendering")
	err := s.flags.WithEngine(c.Context(), func() error { return s.load(inputs) }, func(eng *engine.Engine) (err error) {
		defer s.subject.Close()
		defer bar.Clear()
		result, err = s.run(c.Context(), eng, bar.Set)
		return err
	})
	if err != nil {
		return err
	}
	cli.Warn(c.ErrOrStderr(), result.Warnings...)
	return show(c, result)
}

func (s *shoot) checkOutputs(inputs []string) error {
	for _, output := range s.outputs {
		if !format.IsPicture(output) {
			return cli.Usage(fmt.Errorf("%s is not a picture: write a .png or a .gif, or use 'voxkiln voxelize' for voxels", output))
		}
		if err := checkOutputs(inputs, []string{numbered(output, 0)}); err != nil {
			return err
		}
	}
	return nil
}

func isMovie(output string) bool { return hasType(output, ".gif") && !frameNumber.MatchString(output) }

// load does all that needs no device.
func (s *shoot) load(inputs []string) (err error) {
	if s.subject, err = s.flags.LoadSubject(inputs); err != nil {
		return err
	}
	flags, sc := s.flags, s.subject.Scene
	s.options, s.fps = flags.Options, cmp.Or(flags.Options.FPS, movieFPS)
	animated := sc != nil && len(sc.Animations) > 0
	if slices.ContainsFunc(s.outputs, isMovie) && s.turn == 0 {
		if flags.Options.FPS = s.fps; !animated || flags.Timed {
			flags.Options.FPS, s.turn = 0, movieTurn
		}
	} else if s.turn > 0 && !animated {
		flags.Options.FPS = 0 // it only says how fast to turn
	}
	if sc != nil {
		if s.options, err = flags.OptionsFor(sc); err == nil {
			s.options.Alpha = cli.AlphaFor(s.options.Alpha, s.picture.Options.View)
			s.options.Channels, err = flags.ChannelsFor(sc, s.picture.Options.View)
		}
	}
	if s.frames = cmp.Or(s.turn, 1); s.turn == 0 && s.plays() {
		// The last key is left out, since a loop goes on with the first.
		s.frames = max(int(min(math.Round(s.options.Animation.Duration()*s.fps), 1<<30)), 1)
	}
	return cmp.Or(cli.Blame(inputs, err), s.checkFrames())
}

func (s *shoot) plays() bool { return s.options.Animation != nil && s.options.FPS > 0 }

func (s *shoot) checkFrames() error {
	size := s.picture.Options
	for _, output := range s.outputs {
		if frameNumber.MatchString(output) {
			continue
		}
		if err := format.CheckPictures(output, s.frames, s.fps); err != nil {
			return cli.Usage(err)
		}
		if s.frames == 1 {
			continue
		}
		bytes := 4 * int64(size.Width) * int64(size.Height) * int64(s.frames)
		if err := checkMovieRoom(output, s.frames, bytes); err != nil {
			return err
		}
	}
	return nil
}

func (s *shoot) run(ctx context.Context, eng *engine.Engine, progress func(float64)) (result renderResult, err error) {
	stage, err := cli.NewStage(ctx, eng, s.subject, s.options)
	if err != nil {
		return result, err
	}
	defer stage.Close()
	result = s.describe(eng, stage)
	options := s.picture.Options
	camera, err := s.picture.Camera(stage.Grid().Bounds(), float64(options.Width)/float64(options.Height), s.turn > 0)
	if err == nil {
		err = warm(ctx, stage, options, camera)
	}
	var held []*image.RGBA
	for frame := 0; frame < s.frames && err == nil; frame++ {
		if options.Camera = camera; s.turn > 0 {
			azimuth, elevation := camera.Angles()
			options.Camera = camera.Orbit(azimuth+360*float64(frame)/float64(s.turn), elevation)
		}
		var picture *engine.Picture
		if picture, err = s.renderFrame(ctx, stage, options, frame); err != nil {
			break
		}
		if result.add(picture); slices.ContainsFunc(s.outputs, func(o string) bool { return !frameNumber.MatchString(o) }) {
			held = append(held, picture.Image)
		}
		err = s.save(ctx, &result, true, frame, picture.Image)
		progress(float64(frame+1) / float64(s.frames))
	}
	if err == nil {
		err = s.save(ctx, &result, false, 0, held...)
	}
	return result, err
}

// warm compiles the view's pipelines on a tiny picture, so that the time of that is
// not counted as the rays'. Which ones it takes depends on the size of a pixel, so
// this is the middle of the real picture.
func warm(ctx context.Context, stage *cli.Stage, options engine.RenderOptions, camera engine.Camera) error {
	side := min(16, options.Height)
	camera.FieldOfView = math.Atan(cli.Slope(camera)*float64(side)/float64(options.Height)) * 360 / math.Pi
	options.Camera, options.Width, options.Height, options.Samples = camera, side, side, 1
	_, err := stage.Render(ctx, options)
	return err
}

func (s *shoot) renderFrame(ctx context.Context, stage *cli.Stage, options engine.RenderOptions, frame int) (*engine.Picture, error) {
	if s.plays() && frame > 0 {
		animation := s.options.Animation
		posed, err := s.subject.Scene.Pose(animation, math.Mod(float64(frame)/s.fps, max(animation.Duration(), 1e-9)))
		if err == nil {
			err = stage.World.SetPose(posed)
		}
		if err == nil {
			err = stage.World.Step(ctx)
		}
		if err != nil {
			return nil, cli.Blame(s.subject.Names, err)
		}
	}
	if s.options.Verify && stage.World != nil {
		if _, err := stage.World.Volume(ctx); err != nil {
			return nil, cli.Blame(s.subject.Names, err)
		}
	}
	return stage.Render(ctx, options)
}

// save writes the outputs that are numbered, or the others.
func (s *shoot) save(ctx context.Context, result *renderResult, numberedOnes bool, frame int, pictures ...*image.RGBA) error {
	for _, output := range s.outputs {
		if frameNumber.MatchString(output) != numberedOnes {
			continue
		}
		if err := format.SavePictures(ctx, numbered(output, frame), s.fps, pictures...); err != nil {
			return err
		}
		result.Outputs = append(result.Outputs, numbered(output, frame))
	}
	return nil
}

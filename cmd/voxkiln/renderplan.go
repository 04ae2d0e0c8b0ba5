package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/internal/machine"
)

const (
	// What a .gif gets unless the flags say otherwise.
	movieFPS       = 20
	movieTurntable = 60 // frames

	// mostMovieBytes bounds the frames that are held until a .gif has its palette.
	mostMovieBytes = 2 << 30

	// mostFrames keeps the count of a very long animation within an int.
	mostFrames = 1 << 30
)

// hostMemory is a variable so that tests can replace it.
var hostMemory = machine.Memory

func isMovie(output string) bool { return hasType(output, ".gif") && !isNumbered(output) }

// load does all that needs no device: it reads inputs, and plans the frames.
func (r *rendering) load(inputs []string) error {
	input, err := r.flags.LoadSubject(inputs)
	if err != nil {
		return err
	}
	if err := r.picture.CheckSubject(input); err != nil {
		input.Close()
		return cli.WithModelNames(inputs, err)
	}
	r.input = input
	r.options = r.flags.Options
	r.fps = cmp.Or(r.flags.Options.FPS, movieFPS)
	animationFPS := r.chooseMotion()
	if input.Scene != nil {
		r.options, err = r.sceneOptions(animationFPS)
		if err != nil {
			return cli.WithModelNames(inputs, err)
		}
	}
	r.frames = r.countFrames()
	if r.picture.ShowsChanged && (!r.playsAnimation() || r.frames == 1) {
		const warning = "no animation plays, so --show changed tints the whole grid: play one with --fps"
		input.Scene.Warnings = append(input.Scene.Warnings, warning)
	}
	return r.checkFrames()
}

// chooseMotion settles what moves. A .gif without --turntable plays the scene's animation
// or, if there is none to play, gets a turntable. It returns the rate at which to play the
// animation, or 0 to keep one pose.
func (r *rendering) chooseMotion() (animationFPS float64) {
	isAnimated := r.input.Scene != nil && len(r.input.Scene.Animations) > 0
	needsMotion := r.turntable == 0 && slices.ContainsFunc(r.outputs, isMovie)
	switch {
	case needsMotion && isAnimated && !r.flags.Timed:
		return r.fps
	case needsMotion:
		r.turntable = movieTurntable
		return 0
	case r.turntable > 0 && !isAnimated:
		return 0 // --fps only says how fast to turn
	}
	return r.flags.Options.FPS
}

// sceneOptions returns the options that voxelize the scene for the chosen view.
func (r *rendering) sceneOptions(animationFPS float64) (engine.Options, error) {
	flags := r.flags // a copy, because the engine is being warmed with r.flags
	flags.Options.FPS = animationFPS
	options, err := flags.OptionsFor(r.input.Scene)
	if err != nil {
		return options, err
	}
	view := r.picture.Options.View
	options.Alpha = cli.AlphaFor(options.Alpha, view)
	options.Channels, err = flags.ChannelsFor(r.input.Scene, view)
	return options, err
}

func (r *rendering) playsAnimation() bool { return r.options.Animation != nil && r.options.FPS > 0 }

func (r *rendering) countFrames() int {
	if r.turntable > 0 {
		return r.turntable
	}
	if !r.playsAnimation() {
		return 1
	}
	// The last key is left out, since a loop goes on with the first.
	frames := math.Round(r.options.Animation.Duration() * r.fps)
	return max(int(min(frames, mostFrames)), 1)
}

// checkFrames refuses an output that is to hold all frames, and cannot.
func (r *rendering) checkFrames() error {
	for _, output := range r.outputs {
		if isNumbered(output) {
			continue
		}
		if err := format.CheckPictures(output, r.frames, r.fps); err != nil {
			return cli.Usage(err)
		}
		if r.frames == 1 {
			continue
		}
		if err := r.checkMovieFitsMemory(output); err != nil {
			return err
		}
	}
	return nil
}

func (r *rendering) checkMovieFitsMemory(path string) error {
	const bytesAPixel = 4
	size := r.picture.Options
	need := bytesAPixel * int64(size.Width) * int64(size.Height) * int64(r.frames)
	limit := int64(mostMovieBytes)
	if memory := hostMemory(); memory > 0 {
		limit = min(limit, memory)
	}
	if need <= limit {
		return nil
	}
	const advice = "lower --size or --fps, or write numbered frames"
	return fmt.Errorf("%s: %w: %d frames take %s, and there is memory for %s; %s",
		path, engine.ErrTooLarge, r.frames, cli.Bytes(need), cli.Bytes(limit), advice)
}

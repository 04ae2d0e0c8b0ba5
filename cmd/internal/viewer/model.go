package viewer

import (
	"cmp"
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	// The grid of an animation is fitted around so many of its poses.
	fittedPoses = 120

	// countInterval is how often the overlay's figures change while a scene moves.
	countInterval = 500 * time.Millisecond
)

// settings are what the keys change.
type settings struct {
	voxels engine.Options
	look   engine.RenderOptions

	outlined int // the tree depth that the look comes to
}

func (s settings) view() engine.View { return cmp.Or(s.look.View, engine.Views()[0]) }

func (s settings) alpha() engine.Alpha { return cli.AlphaFor(s.voxels.Alpha, s.view()) }

// parts returns what is shown.
func (s settings) parts() engine.Parts {
	if s.look.Shader != nil {
		return 0
	}
	return (s.view().Parts() | s.look.Show) &^ s.look.Hide
}

// model is the subject, and how far its animation has got.
type model struct {
	subject cli.Subject
	stage   *cli.Stage

	playing  bool
	time     float64
	lastTick time.Time

	report    engine.Report
	renderMS  float64
	lastCount time.Time
}

func (m *model) close() {
	if m.stage != nil {
		m.stage.Close()
	}
	m.subject.Close()
}

func (m *model) title() string {
	names := make([]string, len(m.subject.Names))
	for i, name := range m.subject.Names {
		names[i] = cli.Plain(filepath.Base(name))
	}
	return strings.Join(names, ", ")
}

// start shows the subject of the command line, with its camera.
func (v *viewer) start(ctx context.Context, subject cli.Subject) (err error) {
	if subject.Scene != nil {
		if v.voxels.Animation, err = subject.Scene.FindAnimation(v.Job.Animation); err != nil {
			return cli.Usage(cli.Blame(subject.Names, err))
		}
	}
	v.playing = v.voxels.Animation != nil && !v.Job.Timed
	if err := v.show(ctx, subject, v.settings, v.voxels.Time); err != nil {
		subject.Close()
		return err
	}
	v.camera, err = v.Picture.Camera(v.stage.Grid().Bounds(), 1, false)
	v.steered = v.Picture.PlacesCamera()
	v.display.SetTitle(v.title())
	return err
}

// open replaces the subject, unless the new one fails.
func (v *viewer) open(ctx context.Context, paths []string) {
	if len(paths) == 0 {
		return
	}
	v.announce("Opening " + filepath.Base(paths[0]) + "…")
	job := v.Job
	job.Load.Scene = "" // it was the first file's, as are the bounds and the channels
	subject, err := job.LoadSubject(paths)
	if v.tolerate(err) {
		return
	}
	s := settings{
		voxels: engine.Options{Resolution: v.voxels.Resolution, Surface: v.voxels.Surface, Fill: v.voxels.Fill, Method: v.voxels.Method, Alpha: v.voxels.Alpha, Memory: v.voxels.Memory, Branching: v.voxels.Branching},
		look:   engine.RenderOptions{Samples: v.look.Samples},
	}
	if subject.Scene != nil && len(subject.Scene.Animations) > 0 {
		s.voxels.Animation = subject.Scene.Animations[0]
	}
	old, oldJob := v.subject, v.Job
	v.Job.Options.Channels, v.Job.ChoseChannels = nil, false
	if v.tolerate(v.show(ctx, subject, s, 0)) {
		v.Job = oldJob
		subject.Close()
		return
	}
	old.Close()
	v.playing = s.voxels.Animation != nil
	v.reframe()
	v.display.SetTitle(v.title())
}

// show voxelizes a subject anew. If that fails, all stays as it was.
func (v *viewer) show(ctx context.Context, subject cli.Subject, s settings, at float64) (err error) {
	if subject.Scene != nil {
		if s.voxels.Channels, err = v.channelsFor(subject.Scene, s); err != nil {
			return err
		}
	}
	if s.voxels.Time, s.voxels.FPS = at, 0; s.voxels.Animation.Duration() > 0 {
		s.voxels.FPS = fittedPoses / s.voxels.Animation.Duration()
	}
	options := s.voxels
	options.Alpha = s.alpha()
	stage, err := cli.NewStage(ctx, v.engine, subject, options)
	if err != nil {
		return err
	}
	if err := s.try(ctx, stage); err != nil {
		stage.Close()
		return err
	}
	if v.stage != nil {
		v.stage.Close()
	}
	known := v.report.Warnings
	v.subject, v.stage, v.settings, v.time = subject, stage, s, at
	v.picture, v.changed, v.lastTick, v.lastCount = nil, true, time.Now(), time.Time{}
	v.count(ctx)
	warnings := slices.DeleteFunc(slices.Clone(v.report.Warnings), func(w string) bool { return slices.Contains(known, w) })
	if warnings = slices.Concat(stage.Warnings, warnings); len(warnings) > 0 {
		cli.Warn(v.Log, warnings...)
		v.say(warning, strings.Join(warnings, "; "))
	}
	return nil
}

// try makes a tiny picture, to see whether one can be made and to compile its pipelines.
func (s *settings) try(ctx context.Context, stage *cli.Stage) error {
	look := s.look
	look.Width, look.Height, look.Samples, look.OnDevice = 8, 8, 1, true
	picture, err := stage.Render(ctx, look)
	if err == nil {
		s.outlined = picture.TreeDepth
	}
	return err
}

var errNoModel = errors.New("this is a file of voxels: open a model to voxelize it in another way")

// revoxelize changes how the scene is voxelized.
func (v *viewer) revoxelize(ctx context.Context, change func(*engine.Options)) {
	if v.subject.Scene == nil {
		v.tolerate(errNoModel)
		return
	}
	s := v.settings
	change(&s.voxels)
	v.announce("Voxelizing…")
	v.tolerate(v.show(ctx, v.subject, s, v.time))
}

// relook changes what is shown, and voxelizes again only for a channel that is missing.
func (v *viewer) relook(ctx context.Context, change func(*engine.RenderOptions)) error {
	s := v.settings
	if change(&s.look); v.subject.Scene != nil && s.view() != v.view() {
		layout, err := v.channelsFor(v.subject.Scene, s)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(layout, v.lacks) || v.report.HasMasks && s.alpha() != v.alpha() {
			v.announce("Voxelizing…")
			return v.show(ctx, v.subject, s, v.time)
		}
	}
	v.picture, v.changed = nil, true
	err := s.try(ctx, v.stage)
	if err == nil {
		v.settings = s
	}
	return err
}

func (v *viewer) channelsFor(sc *scene.Scene, s settings) (volume.Layout, error) {
	job := v.Job
	job.Options.Method = s.voxels.Method
	return job.ChannelsFor(sc, s.view())
}

func (v *viewer) lacks(c volume.Channel) bool {
	_, _, found := v.stage.World.Layout().Find(c.Name)
	return !found
}

// advance poses the scene as it is now.
func (v *viewer) advance(ctx context.Context) {
	animation := v.voxels.Animation
	v.time = math.Mod(v.time+min(time.Since(v.lastTick).Seconds(), 0.5), max(animation.Duration(), 1e-9))
	v.lastTick, v.changed = time.Now(), true
	posed, err := v.subject.Scene.Pose(animation, v.time)
	if err == nil {
		err = v.stage.World.SetPose(posed)
	}
	if err == nil {
		err = cmp.Or(v.stage.World.Step(ctx), v.stage.World.Wait(ctx))
	}
	if err != nil && ctx.Err() == nil { // a world that has failed is of no more use
		v.playing = false
		v.tolerate(err)
		v.insist(ctx, v.show(ctx, v.subject, v.settings, 0))
	}
}

// count brings the overlay's figures up to date, unless they are fresh.
func (v *viewer) count(ctx context.Context) {
	moving := v.playing || time.Since(v.lastMove) < settleTime
	if moving && time.Since(v.lastCount) < countInterval {
		return
	}
	if v.picture != nil {
		v.renderMS = 1000 * v.picture.Duration.Seconds()
	}
	if v.stage.World == nil {
		v.report = engine.Report{Voxels: v.subject.Volume.Count()}
	} else if v.playing || v.lastCount.IsZero() {
		report, err := v.stage.World.Report(ctx)
		if v.insist(ctx, err); err == nil {
			v.report = report
		}
	}
	v.lastCount = time.Now()
}

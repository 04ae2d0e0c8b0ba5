package viewer

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// fittedPoses is how many poses of an animation the grid is fitted around.
const fittedPoses = 120

// model is what the viewer shows: the subject, its voxels on the device, and their figures.
type model struct {
	subject    cli.Subject
	renderable *cli.Renderable

	changed []engine.VoxelBox // by the last step that changed anything

	playing  bool
	time     float64   // in the animation, in seconds
	lastTick time.Time // when time last advanced

	report    engine.Report
	renderMS  float64   // how long a recent picture took
	lastStats time.Time // when report and renderMS were updated; zero forces an update
}

func (m *model) close() {
	if m.renderable != nil {
		m.renderable.Close()
	}
	m.subject.Close()
}

// title returns the names of the subject's files.
func (m *model) title() string {
	names := make([]string, len(m.subject.Names))
	for i, name := range m.subject.Names {
		names[i] = cli.ForTerminal(filepath.Base(name))
	}
	return strings.Join(names, ", ")
}

// channels returns the channels that the voxels have.
func (m *model) channels() volume.Layout {
	if m.renderable.World == nil {
		return m.subject.Volume.Layout()
	}
	return m.renderable.World.Layout()
}

// start shows subject with the animation and the camera that the command line gives.
func (v *viewer) start(ctx context.Context, subject cli.Subject) error {
	if subject.Scene != nil {
		animation, err := subject.Scene.FindAnimation(v.Job.Animation)
		if err != nil {
			return cli.Usage(cli.WithModelNames(subject.Names, err))
		}
		v.voxelOptions.Animation = animation
	}
	v.playing = v.voxelOptions.Animation != nil && !v.Job.Timed

	err := v.rebuild(ctx, subject, v.settings, v.voxelOptions.Time)
	if err != nil {
		subject.Close()
		return err
	}
	v.display.SetTitle(v.title())

	v.cameraMoved = v.Picture.PlacesCamera()
	v.camera, err = v.Picture.Camera(v.renderable.Grid().Bounds(), 1, false)
	return err
}

// open replaces the subject with the files at paths. If that fails, the old one stays.
func (v *viewer) open(ctx context.Context, paths []string) error {
	if len(paths) == 0 {
		return nil
	}
	v.announce("Opening " + filepath.Base(paths[0]) + "…")

	// The command line's --scene, --bounds and --channels were meant for its own files.
	job := v.Job
	job.Load.Scene = ""
	subject, err := job.LoadSubject(paths)
	if err != nil {
		return err
	}
	v.stopWalking()
	oldSubject := v.subject
	oldJob := v.Job
	v.Job.Options.Channels = nil
	v.Job.ChoseChannels = false

	err = v.rebuild(ctx, subject, v.settingsFor(subject), 0)
	if err != nil {
		v.Job = oldJob
		subject.Close()
		return err
	}
	oldSubject.Close()
	v.playing = v.voxelOptions.Animation != nil
	v.reframe()
	v.display.SetTitle(v.title())
	return nil
}

// settingsFor returns the settings for a newly opened subject: those of the present ones
// that suit any model, and the subject's first animation.
func (v *viewer) settingsFor(subject cli.Subject) settings {
	next := settings{
		voxelOptions: engine.Options{
			Resolution: v.voxelOptions.Resolution,
			Surface:    v.voxelOptions.Surface,
			Fill:       v.voxelOptions.Fill,
			Method:     v.voxelOptions.Method,
			Alpha:      v.voxelOptions.Alpha,
			Colors:     v.voxelOptions.Colors,
			Memory:     v.voxelOptions.Memory,
			Branching:  v.voxelOptions.Branching,
		},
		renderOptions: engine.RenderOptions{Samples: v.renderOptions.Samples},
	}
	if subject.Scene != nil && len(subject.Scene.Animations) > 0 {
		next.voxelOptions.Animation = subject.Scene.Animations[0]
	}
	return next
}

// rebuild voxelizes subject with the settings next, posed at seconds, and makes the result
// what the viewer shows. If that fails, nothing changes.
func (v *viewer) rebuild(ctx context.Context, subject cli.Subject, next settings, seconds float64) error {
	if subject.Scene != nil {
		channels, err := v.channelsFor(subject.Scene, next)
		if err != nil {
			return err
		}
		next.voxelOptions.Channels = channels
	}
	next.voxelOptions.Time = seconds
	next.voxelOptions.FPS = 0
	if duration := next.voxelOptions.Animation.Duration(); duration > 0 {
		next.voxelOptions.FPS = fittedPoses / duration
	}

	// The settings keep the user's own choice of alpha, since the default depends on the view.
	options := next.voxelOptions
	options.Alpha = next.alpha()
	renderable, err := cli.NewRenderable(ctx, v.engine, subject, options, v.windowSize.X*v.windowSize.Y)
	if err != nil {
		return err
	}
	err = next.tryOn(ctx, renderable)
	if err != nil {
		renderable.Close()
		return err
	}

	if v.renderable != nil {
		v.renderable.Close()
	}
	v.subject = subject
	v.renderable = renderable
	v.settings = next
	v.time = seconds
	v.lastTick = time.Now()
	v.changed = nil
	if renderable.World != nil {
		v.changed = renderable.World.Changed()
	}
	v.discardPicture()
	v.explainWholeTint()
	err = v.refollow()
	v.showError(err)

	oldWarnings := v.report.Warnings
	v.lastStats = time.Time{}
	v.updateStats(ctx)
	v.showWarnings(oldWarnings)
	return nil
}

// showWarnings shows and logs the renderable's warnings, and the report's that are not among old.
func (v *viewer) showWarnings(old []string) {
	warnings := slices.Clone(v.renderable.Warnings)
	for _, text := range v.report.Warnings {
		if !slices.Contains(old, text) {
			warnings = append(warnings, text)
		}
	}
	if len(warnings) > 0 {
		cli.Warn(v.Log, warnings...)
		v.say(warning, strings.Join(warnings, "; "))
	}
}

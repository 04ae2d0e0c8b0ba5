package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Subject is what to make pictures of: a scene, or else a volume.
type Subject struct {
	Names  []string
	Scene  *scene.Scene
	Volume volume.Source
}

// LoadSubject reads some models, or opens one file of voxels. Close it.
func (j *Job) LoadSubject(paths []string) (s Subject, err error) {
	if s.Names = paths; !slices.ContainsFunc(paths, format.IsVolume) {
		s.Scene, err = j.LoadModels(paths)
		return s, err
	}
	if len(paths) > 1 {
		return s, Usage(errors.New("a file of voxels is shown by itself: name one, or only models"))
	}
	file, err := j.Load.OpenVolume(paths[0])
	if err == nil {
		s.Volume = file
	}
	return s, err
}

// Close closes the subject's file, if it has one.
func (s Subject) Close() {
	if file, isFile := s.Volume.(*format.VolumeFile); isFile {
		_ = file.Close() // it was only read
	}
}

// ChannelsFor returns the channels that the flags name, or else those that make a
// scene look its best, and in any case the one that a view needs.
func (j *Job) ChannelsFor(sc *scene.Scene, view engine.View) (volume.Layout, error) {
	posed, err := sc.Pose(nil, 0)
	layout, needed := slices.Clone(j.Options.Channels), view.Channel()
	if !j.ChoseChannels && needed == "" {
		layout = engine.PictureChannels(posed, j.Options)
	}
	if _, _, found := layout.Find(needed); err != nil || needed == "" || found {
		return layout, err
	}
	isOwn := func(in scene.Instance) bool { return len(in.Values[needed])+len(in.Mesh.Values[needed]) > 0 }
	if !slices.Contains(engine.Views(), view) && !slices.ContainsFunc(posed.Instances, isOwn) {
		return nil, Usage(fmt.Errorf("unknown view %q: use %s, or a channel of the model's own", view, strings.Join(texts(engine.Views()), ", ")))
	}
	return append(layout, volume.Channel{Name: needed}), nil
}

// Stage is a subject on the device.
type Stage struct {
	Renderer
	World    *engine.World // nil for a volume
	Report   engine.Report // of its first frame
	Warnings []string
}

// Renderer is an [engine.World] or an [engine.Exhibit].
type Renderer interface {
	Render(context.Context, engine.RenderOptions) (*engine.Picture, error)
	Grid() volume.Grid
	Close()
}

// NewStage puts a subject on the device: at a coarser level, with a warning, if it is
// too large. Close it.
func NewStage(ctx context.Context, eng *engine.Engine, s Subject, options engine.Options) (*Stage, error) {
	if s.Scene != nil {
		stage, err := stageScene(ctx, eng, s.Scene, options)
		return stage, Blame(s.Names, err)
	}
	exhibit, err := eng.NewExhibit(ctx, s.Volume, options.Memory)
	if err != nil {
		return nil, err
	}
	stage := &Stage{Renderer: exhibit}
	if file, isFile := s.Volume.(*format.VolumeFile); isFile && file.Frames() > 1 {
		stage.Warnings = append(stage.Warnings, fmt.Sprintf("only the first of the file's %d frames is shown", file.Frames()))
	} else if isFile && file.Shard().Count > 1 {
		stage.Warnings = append(stage.Warnings, fmt.Sprintf("the file is only shard %d/%d: 'voxkiln merge' joins them all", file.Shard().Index, file.Shard().Count))
	}
	stage.warnIfCoarser(s.Volume.Grid())
	return stage, nil
}

func stageScene(ctx context.Context, eng *engine.Engine, sc *scene.Scene, options engine.Options) (*Stage, error) {
	world, asked, err := eng.FitWorld(ctx, sc, options)
	if err != nil {
		return nil, err
	}
	report, err := world.Report(ctx)
	if err != nil {
		world.Close()
		return nil, err
	}
	stage := &Stage{Renderer: world, World: world, Report: report}
	stage.warnIfCoarser(asked)
	return stage, nil
}

func (s *Stage) warnIfCoarser(asked volume.Grid) {
	if shown := s.Grid(); shown != asked {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the grid of %s is too large for the device at once, so the picture shows a coarser level, of %s", Dims(asked), Dims(shown)))
	}
}

// Dims returns a grid's dimensions as text.
func Dims(g volume.Grid) string { return fmt.Sprintf("%dx%dx%d", g.Dims[0], g.Dims[1], g.Dims[2]) }

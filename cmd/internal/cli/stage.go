package cli

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Stage is the voxels of a [Subject] on the device, ready to be rendered.
type Stage struct {
	Renderer
	World    *engine.World // nil for a volume
	Report   engine.Report // of the world's first frame
	Warnings []string      // about what is not shown
}

// Renderer is an [engine.World] or an [engine.Exhibit].
type Renderer interface {
	Render(context.Context, engine.RenderOptions) (*engine.Picture, error)
	Grid() volume.Grid
	Close()
}

// NewStage puts s on the device of eng: it voxelizes a scene with options, and uploads a
// volume within options.Memory. If s is too large, it takes a coarser level, with a
// warning. Close the result.
func NewStage(ctx context.Context, eng *engine.Engine, s Subject, options engine.Options) (*Stage, error) {
	if s.Scene == nil {
		return uploadVolume(ctx, eng, s.Volume, options.Memory)
	}
	stage, err := voxelizeScene(ctx, eng, s.Scene, options)
	return stage, Blame(s.Names, err)
}

func uploadVolume(ctx context.Context, eng *engine.Engine, source volume.Source, maxBytes int64) (*Stage, error) {
	exhibit, err := eng.NewExhibit(ctx, source, maxBytes)
	if err != nil {
		return nil, err
	}
	stage := &Stage{Renderer: exhibit}
	if file, isFile := source.(*format.VolumeFile); isFile {
		stage.warnIfPartial(file)
	}
	stage.warnIfCoarser(source.Grid())
	return stage, nil
}

func voxelizeScene(ctx context.Context, eng *engine.Engine, sc *scene.Scene, options engine.Options) (*Stage, error) {
	var report engine.Report
	options.Report = &report
	world, asked, err := eng.FitWorld(ctx, sc, options)
	if err != nil {
		return nil, err
	}
	stage := &Stage{Renderer: world, World: world, Report: report}
	stage.warnIfCoarser(asked)
	return stage, nil
}

func (s *Stage) warnIfPartial(file *format.VolumeFile) {
	shard := file.Shard()
	switch {
	case file.Frames() > 1:
		s.warn(fmt.Sprintf("only the first of the file's %d frames is shown", file.Frames()))
	case shard.Count > 1:
		s.warn(fmt.Sprintf("the file is only shard %d/%d: 'voxkiln merge' joins them all", shard.Index, shard.Count))
	}
}

func (s *Stage) warnIfCoarser(asked volume.Grid) {
	const message = "the grid of %s is too large for the device at once, so the picture shows a coarser level, of %s"
	if shown := s.Grid(); shown != asked {
		s.warn(fmt.Sprintf(message, Dims(asked), Dims(shown)))
	}
}

func (s *Stage) warn(warning string) { s.Warnings = append(s.Warnings, warning) }

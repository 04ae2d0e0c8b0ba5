package viewer

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// trialSide is the width and height of the picture that tries out new settings.
const trialSide = 8

var errNoModel = errors.New("this is a file of voxels: open a model to voxelize it in another way")

// settings are what the keys change. A change is made to a copy, which replaces the
// viewer's settings only once it has proved to work.
type settings struct {
	voxelOptions  engine.Options
	renderOptions engine.RenderOptions

	outlinedDepth int // how many levels of the tree the renderer outlines with renderOptions
}

func (s settings) view() engine.View {
	return cmp.Or(s.renderOptions.View, engine.Views()[0])
}

func (s settings) alpha() engine.Alpha {
	return cli.AlphaFor(s.voxelOptions.Alpha, s.view())
}

// shows reports whether the picture includes part. A voxel shader's picture has no parts.
func (s settings) shows(part engine.Parts) bool {
	if s.renderOptions.Shader != nil {
		return false
	}
	shown := (s.view().Parts() | s.renderOptions.Show) &^ s.renderOptions.Hide
	return shown&part != 0
}

// validRenderOptions returns renderOptions with the cutting plane inside the grid. A grid that
// scrolls may leave the plane behind.
func (s settings) validRenderOptions() engine.RenderOptions {
	options := s.renderOptions
	options.Cut.At = clamp(options.Cut.At, 0, 1)
	return options
}

// tryOn renders a tiny picture of renderable, to see whether the settings work and to compile
// their pipelines. It sets outlinedDepth.
func (s *settings) tryOn(ctx context.Context, renderable *cli.Renderable) error {
	options := s.validRenderOptions()
	options.Width = trialSide
	options.Height = trialSide
	options.Samples = 1
	options.OnDevice = true
	picture, err := renderable.Render(ctx, options)
	if err != nil {
		return err
	}
	s.outlinedDepth = picture.TreeDepth
	return nil
}

// changeVoxelOptions voxelizes the scene again, with its options edited by change.
// If that fails, the old voxels and options stay.
func (v *viewer) changeVoxelOptions(ctx context.Context, change func(*engine.Options)) error {
	if v.subject.Scene == nil {
		return errNoModel
	}
	next := v.settings
	change(&next.voxelOptions)
	v.announce(voxelizingText)
	return v.rebuild(ctx, v.subject, next, v.time)
}

// changeRenderOptions renders with the options edited by change, and voxelizes again only
// if a new view needs it. If that fails, the old options stay.
func (v *viewer) changeRenderOptions(ctx context.Context, change func(*engine.RenderOptions)) error {
	next := v.settings
	change(&next.renderOptions)

	needsVoxels, err := v.needsOtherVoxels(next)
	if err != nil {
		return err
	}
	if needsVoxels {
		v.announce(voxelizingText)
		return v.rebuild(ctx, v.subject, next, v.time)
	}

	v.discardPicture()
	err = next.tryOn(ctx, v.renderable)
	if err != nil {
		return err
	}
	v.settings = next
	return nil
}

// needsOtherVoxels reports whether the view of next needs a channel that the voxels lack,
// or treats the scene's alpha masks in another way.
func (v *viewer) needsOtherVoxels(next settings) (bool, error) {
	if v.subject.Scene == nil || next.view() == v.view() {
		return false, nil
	}
	channels, err := v.channelsFor(v.subject.Scene, next)
	if err != nil {
		return false, err
	}
	masksChange := v.report.HasMasks && next.alpha() != v.alpha()
	return masksChange || slices.ContainsFunc(channels, v.lacksChannel), nil
}

// channelsFor returns the channels that sc needs for the view and the method of s.
func (v *viewer) channelsFor(sc *scene.Scene, s settings) (volume.Layout, error) {
	job := v.Job
	job.Options.Method = s.voxelOptions.Method
	return job.ChannelsFor(sc, s.view())
}

func (v *viewer) lacksChannel(channel volume.Channel) bool {
	_, _, found := v.renderable.World.Layout().Find(channel.Name)
	return !found
}

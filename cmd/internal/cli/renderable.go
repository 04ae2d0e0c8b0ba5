package cli

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Renderable holds the voxels of a [Subject] on the device.
type Renderable struct {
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

// NewRenderable puts s on the device of eng: it voxelizes a scene with options, and uploads a
// volume within options.Memory. If s is too large to fit beside a picture of so many
// pixels, it takes a coarser level, with a warning. Close the result.
func NewRenderable(
	ctx context.Context, eng *engine.Engine, s Subject, options engine.Options, pixels int,
) (*Renderable, error) {
	release := holdPictureMemory(eng.Device(), pixels)
	defer release()
	if s.Scene == nil {
		return uploadVolume(ctx, eng, s.Volume, options.Memory)
	}
	renderable, err := voxelizeScene(ctx, eng, s.Scene, options)
	return renderable, WithModelNames(s.Names, err)
}

// holdPictureMemory takes the memory that a lit picture of so many pixels will need, so
// that the voxels cannot: the engine then sees less as available, and the driver refuses sooner.
// If there is not that much, the picture itself will say so.
func holdPictureMemory(device *vk.Device, pixels int) (release func()) {
	const sampleBytes, ambientBytes, colourBytes = 16, 16, 4
	var held []*vk.Buffer
	for _, bytesAPixel := range []int{sampleBytes, ambientBytes, colourBytes} {
		buffer, err := device.NewBuffer("picture's reserve", bytesAPixel*pixels)
		if err != nil {
			break
		}
		held = append(held, buffer)
	}
	return func() {
		for _, buffer := range held {
			buffer.Release()
		}
	}
}

func uploadVolume(ctx context.Context, eng *engine.Engine, source volume.Source, maxBytes int64) (*Renderable, error) {
	exhibit, err := eng.NewExhibit(ctx, source, maxBytes)
	if err != nil {
		return nil, err
	}
	renderable := &Renderable{Renderer: exhibit}
	if file, isFile := source.(*format.VolumeFile); isFile {
		renderable.warnIfPartial(file)
	}
	renderable.warnIfCoarser(source.Grid())
	return renderable, nil
}

func voxelizeScene(
	ctx context.Context, eng *engine.Engine, sc *scene.Scene, options engine.Options,
) (*Renderable, error) {
	var report engine.Report
	options.Report = &report
	world, asked, err := eng.FitWorld(ctx, sc, options)
	if err != nil {
		return nil, err
	}
	renderable := &Renderable{Renderer: world, World: world, Report: report}
	renderable.warnIfCoarser(asked)
	return renderable, nil
}

func (r *Renderable) warnIfPartial(file *format.VolumeFile) {
	shard := file.Shard()
	switch {
	case file.Frames() > 1:
		r.warn(fmt.Sprintf("only the first of the file's %d frames is shown", file.Frames()))
	case shard.Count > 1:
		r.warn(fmt.Sprintf("the file is only shard %d/%d: 'voxkiln merge' joins them all", shard.Index, shard.Count))
	}
}

func (r *Renderable) warnIfCoarser(asked volume.Grid) {
	const message = "the grid of %s is too large for the device at once, so the picture shows a coarser level, of %s"
	if shown := r.Grid(); shown != asked {
		r.warn(fmt.Sprintf(message, Dims(asked), Dims(shown)))
	}
}

func (r *Renderable) warn(warning string) { r.Warnings = append(r.Warnings, warning) }

package viewer

import (
	"image"
	"io"
	"sync"
	"testing"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

// countedDisplay says when it has shown a frame.
type countedDisplay struct{ shown chan struct{} }

func (countedDisplay) SetTitle(string) {}

func (countedDisplay) CapturePointer(bool) {}

func (d countedDisplay) Present(int, int, ...vk.Layer) (bool, error) {
	select {
	case d.shown <- struct{}{}:
	default:
	}
	return true, nil
}

func TestEventsArriveWhileTheViewerRuns(t *testing.T) {
	config := Config{Log: io.Discard, Picture: cli.DefaultPictureFlags()}
	config.Job.Options.Resolution = 16
	subject := cli.Subject{Names: []string{"cube"}, Scene: scene.New(testmesh.Cube(0, 1))}
	display := countedDisplay{shown: make(chan struct{}, 1)}
	input := NewInput()
	input.Resize(image.Pt(sidebarWidth+40, 30), 1)

	var window sync.WaitGroup
	window.Go(func() {
		for i := range 12 {
			input.Orbit(3, 1)
			input.Pan(1, 1)
			input.Zoom(0.1)
			input.Resize(image.Pt(sidebarWidth+40+i, 30), 1)
			input.Expose()
			select {
			case <-display.shown:
			case <-t.Context().Done():
				return
			}
		}
		input.Key("up", false)
		input.Key("escape", false)
	})
	t.Cleanup(window.Wait)

	result, err := Run(t.Context(), shared, display, input, subject, config)
	if err != nil || result.Voxels != 32*32*32-30*30*30 || result.Frames < 6 {
		t.Errorf("got %+v, %v", result, err)
	}
}

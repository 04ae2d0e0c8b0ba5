package format

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestAGIFPlaysBackItsFramesInTime(t *testing.T) {
	var frames []*image.RGBA
	for i := range 6 {
		frame := image.NewRGBA(image.Rect(0, 0, 9, 5))
		draw.Draw(frame, frame.Rect, image.Black, image.Point{}, draw.Src)
		frame.SetRGBA(i, i%5, color.RGBA{255, uint8(40 * i), 7, 255})
		frames = append(frames, frame)
	}
	path := filepath.Join(t.TempDir(), "dot.GIF")
	if err := SavePictures(t.Context(), path, 30, frames...); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	movie, err := gif.DecodeAll(bytes.NewReader(data))
	if err != nil || !slices.Equal(movie.Delay, []int{3, 4, 3, 3, 4, 3}) || movie.LoopCount != 0 {
		t.Fatalf("got %+v, %v", movie, err)
	}
	screen := image.NewRGBA(frames[0].Rect)
	for i, changes := range movie.Image {
		if draw.Draw(screen, screen.Rect, changes, image.Point{}, draw.Over); !bytes.Equal(screen.Pix, frames[i].Pix) {
			t.Errorf("frame %d comes back changed", i)
		}
	}

	for what, bad := range map[string][]*image.RGBA{"no frames": nil, "a nil frame": {nil}, "two sizes": {frames[0], image.NewRGBA(image.Rect(0, 0, 2, 2))}} {
		err := SavePictures(t.Context(), path, 30, bad...)
		if kept, _ := os.ReadFile(path); err == nil || !bytes.Equal(kept, data) {
			t.Errorf("%s gives %v, or the old file is gone", what, err)
		}
	}
}

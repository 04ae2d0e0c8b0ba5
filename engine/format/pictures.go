package format

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"path/filepath"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format/internal/atomicfile"
	"github.com/voxkiln/voxkiln/engine/format/internal/movie"
)

// IsPicture reports whether path has the extension of a type that [SavePictures] writes.
func IsPicture(path string) bool { return isGIF(path) || strings.EqualFold(filepath.Ext(path), ".png") }

func isGIF(path string) bool { return strings.EqualFold(filepath.Ext(path), ".gif") }

// CheckPictures returns an error if [SavePictures] would refuse path, for so many
// frames at a rate. Call it before the work that makes them.
func CheckPictures(path string, frames int, fps float64) error {
	var err error
	switch {
	case !IsPicture(path):
		err = fmt.Errorf("%q is not a known type of picture: use .png or .gif", filepath.Ext(path))
	case frames < 1:
		err = errors.New("there are no frames to save")
	case frames > 1 && !isGIF(path):
		err = errors.New("a .png holds one frame: write a .gif, or a file for each frame, as in f%03d.png")
	case frames > 1 && !(fps > 0 && fps <= movie.MostFPS):
		err = fmt.Errorf("a .gif plays at up to %d frames a second, not %v", movie.MostFPS, fps)
	default:
		err = atomicfile.Check(path)
	}
	return inFile(path, err)
}

// SavePictures writes one opaque picture as a .png, or some of one size as a .gif that
// plays them in a loop, at a rate. If it fails, a file that was at path stays whole.
func SavePictures(ctx context.Context, path string, fps float64, frames ...*image.RGBA) error {
	if err := CheckPictures(path, len(frames), fps); err != nil {
		return err
	}
	for i, frame := range frames {
		if frame == nil || frame.Rect.Empty() || frame.Rect.Size() != frames[0].Rect.Size() {
			return inFile(path, fmt.Errorf("frame %d is empty, or not of the size of frame 0", i))
		}
	}
	if len(frames) == 1 {
		fps = 1
	}
	return inFile(path, atomicfile.Write(ctx, path, func(w atomicfile.Output) error {
		if isGIF(path) {
			return movie.Write(w, frames, fps)
		}
		return png.Encode(w, frames[0])
	}))
}

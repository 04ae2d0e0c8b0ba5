package format

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"path/filepath"

	"github.com/voxkiln/voxkiln/engine/format/internal/atomicfile"
	"github.com/voxkiln/voxkiln/engine/format/internal/movie"
)

// pictureWriter writes frames, of which there is at least one, to play at fps.
type pictureWriter func(w atomicfile.Output, frames []*image.RGBA, fps float64) error

func writePNG(w atomicfile.Output, frames []*image.RGBA, _ float64) error {
	return png.Encode(w, frames[0])
}

func writeGIF(w atomicfile.Output, frames []*image.RGBA, fps float64) error {
	return movie.Write(w, frames, fps)
}

// CheckPictures returns an error if [SavePictures] would refuse to write frames pictures
// to path, at fps frames a second. For one picture, fps is ignored. Call it before the
// work that makes the pictures.
func CheckPictures(path string, frames int, fps float64) error {
	var err error
	isPlayable := fps > 0 && fps <= movie.MostFPS // and not NaN
	switch {
	case !IsPicture(path):
		known := listTypes(fileType.writesPictures)
		err = fmt.Errorf("%q is not a known type of picture: use %s", filepath.Ext(path), known)
	case frames < 1:
		err = errors.New("there are no frames to save")
	case frames > 1 && typeOf(path).extension != movieExtension:
		err = errors.New("a .png holds one frame: write a .gif, or a file for each frame, as in f%03d.png")
	case frames > 1 && !isPlayable:
		err = fmt.Errorf("a .gif plays at up to %d frames a second, not %v", movie.MostFPS, fps)
	default:
		err = atomicfile.Check(path)
	}
	return inFile(path, err)
}

// SavePictures writes frames, which are opaque and of one size, to path. A .png holds
// one frame. A .gif plays its frames in a loop, at fps frames a second; for one frame,
// fps is ignored. If writing fails, or ctx is done first, a file that was at path stays whole.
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
	err := atomicfile.Write(ctx, path, func(w atomicfile.Output) error {
		return typeOf(path).writePictures(w, frames, fps)
	})
	return inFile(path, err)
}

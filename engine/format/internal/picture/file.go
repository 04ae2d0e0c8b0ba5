package picture

import (
	"image"
	"sync"

	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/pixels"
)

// Cutoff is the alpha below which a texel is a hole, in a format that does not state one.
const Cutoff = 0.5

// File is a texture of OBJ or PLY, which do not say whether its alpha counts.
type File struct {
	Image *scene.Image // as it is stored

	// Cutout is Image for use with AlphaMode: its alpha is ignored unless it makes holes.
	Cutout *scene.Image

	// AlphaMode returns AlphaMask if the image may have holes, and otherwise AlphaOpaque. It
	// reads only the header, and only once, so that a job without colours decodes nothing.
	// Its error says that the image cannot be loaded.
	AlphaMode func() (scene.AlphaMode, error)
}

// NewFile returns the image called name, which is at the first of paths that can be read.
// It reads nothing yet.
func NewFile(name string, files sidefile.Reader, paths ...string) *File {
	stored := Lazy(text.Name([]byte(name)), func() ([]byte, error) {
		data, _, err := sidefile.ReadFirst(files.Read, paths...)
		return data, err
	})
	loadCutout := func() (image.Image, error) {
		decoded, err := stored.Load()
		if err != nil {
			return nil, err
		}
		return dropUnusedAlpha(decoded), nil
	}
	return &File{
		Image:     stored,
		Cutout:    &scene.Image{Name: stored.Name, Load: loadCutout},
		AlphaMode: sync.OnceValues(func() (scene.AlphaMode, error) { return readAlphaMode(files, paths) }),
	}
}

func readAlphaMode(files sidefile.Reader, paths []string) (scene.AlphaMode, error) {
	header, _, err := sidefile.ReadFirst(files.ReadHeader, paths...)
	if err != nil {
		return scene.AlphaOpaque, err
	}
	hasAlpha, err := mayHaveAlpha(header)
	if err != nil {
		return scene.AlphaOpaque, err
	}
	if hasAlpha {
		return scene.AlphaMask, nil
	}
	return scene.AlphaOpaque, nil
}

// dropUnusedAlpha returns p if it has holes, and otherwise its colours, opaque. It may change p.
func dropUnusedAlpha(p image.Image) image.Image {
	if pixels.IsOpaque(p) {
		return p
	}
	unpacked := Unpack(p)
	if hasHoles(unpacked) {
		return p
	}
	for i := 3; i < len(unpacked.Pix); i += 4 {
		unpacked.Pix[i] = 255
	}
	return unpacked
}

// hasHoles reports whether a texel of p is below the cutoff. An alpha of 0 everywhere is
// taken for a channel that the writer left unused.
func hasHoles(p *image.NRGBA) bool {
	var lowest, highest uint8 = 255, 0
	for i := 3; i < len(p.Pix); i += 4 {
		lowest = min(lowest, p.Pix[i])
		highest = max(highest, p.Pix[i])
	}
	return float64(lowest) < 255*Cutoff && highest > 0
}

package format

import (
	"io/fs"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// TraceScene is [LoadOptions.LoadScene] for a caller who must know what a result was
// made from. It calls reading with the name of each side file just before it is read,
// even if it is missing. For a texture that happens when its image is loaded, so
// reading must be safe for concurrent use.
func (o LoadOptions) TraceScene(path string, reading func(name string)) (*scene.Scene, error) {
	folder := o.folderOf(path)
	return o.loadScene(path, func(name string) ([]byte, error) {
		reading(name)
		return folder.Read(name)
	})
}

// StatSideFile describes the file that a model would now get for a name that
// [LoadOptions.TraceScene] gave. It fails if that could not be opened, and reads
// neither file.
func (o LoadOptions) StatSideFile(model, name string) (fs.FileInfo, error) {
	return o.folderOf(model).Stat(name)
}

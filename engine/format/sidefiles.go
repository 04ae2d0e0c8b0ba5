package format

import (
	"io/fs"

	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// TraceScene reads the model at path as [LoadOptions.LoadScene] does, for a caller who
// must know which files a result was made from.
//
// It calls reading with the name of each side file just before that file is read, even
// if it is missing. For a texture that also happens when its image is loaded, so reading
// must be safe for concurrent use.
func (o LoadOptions) TraceScene(path string, reading func(name string)) (*scene.Scene, error) {
	folder := o.folderOf(path)
	return o.loadScene(path, sidefile.Reader{
		Read: func(name string) ([]byte, error) {
			reading(name)
			return folder.Read(name)
		},
		ReadHeader: func(name string) ([]byte, error) {
			if !o.UntracedHeaders {
				reading(name)
			}
			return folder.ReadStart(name, sidefile.HeaderSize)
		},
	})
}

// StatSideFile describes the side file that the model at the path model would now get for
// name, one of the names from [LoadOptions.TraceScene]. It fails if that file cannot be
// opened. It reads neither the model nor the side file.
func (o LoadOptions) StatSideFile(model, name string) (fs.FileInfo, error) {
	return o.folderOf(model).Stat(name)
}

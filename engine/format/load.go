package format

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/format/internal/source"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// LoadOptions says how to load a scene or a volume. The zero value is the default.
type LoadOptions struct {
	// Scene picks one of a glTF file's scenes, by name or else by index. If it is
	// empty, that is the file's default scene, or its first. Other types of file
	// hold one scene, and ignore it.
	Scene string

	// AllowOutside lets a model use side files outside its own folder, directly
	// or through symbolic links. A URI never reaches the network.
	AllowOutside bool

	// MaxUnpacked is how many bytes a file of voxels may unpack to in memory at once.
	// Zero is the default: 1 GiB, or 128 times the file's size if that is more.
	//
	// A .vxk that is read a part at a time may in all unpack to 8 GiB, 8,192 times
	// its size or MaxUnpacked, whichever is most.
	MaxUnpacked int64

	// UntracedHeaders keeps [LoadOptions.TraceScene] from naming a texture of which only the
	// header is read. It is for a job with no channels and no alpha cut, whose voxels do
	// not depend on textures.
	UntracedHeaders bool
}

// LoadScene reads the model at path: it is [LoadOptions.LoadScene] with the default options.
func LoadScene(path string) (*scene.Scene, error) { return LoadOptions{}.LoadScene(path) }

// LoadScene reads the .gltf, .glb, .obj, .stl or .ply file at path. The scene's Warnings
// say what was skipped. The scene may have no triangles. The files of its textures are
// read when their images are loaded. Here, only the headers of some are read: those of the
// colour textures of OBJ and PLY, and of the textures of specular-glossiness materials.
func (o LoadOptions) LoadScene(path string) (*scene.Scene, error) {
	return o.TraceScene(path, func(string) {})
}

func (o LoadOptions) loadScene(path string, sideFiles sidefile.Reader) (*scene.Scene, error) {
	file, size, err := open(path, "model", fileType.readsScenes)
	if err != nil {
		return nil, inFile(path, err)
	}
	defer file.Close()
	data := make([]byte, size)
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, inFile(path, err)
	}
	sc, err := typeOf(path).readScene(data, sideFiles, o)
	return sc, inFile(path, err)
}

// folderOf returns the folder of a model's side files. It is pinned, because images are
// loaded later, perhaps from another working directory.
func (o LoadOptions) folderOf(model string) source.Folder {
	return source.Folder{Model: model, AllowOutside: o.AllowOutside}.Pinned()
}

// open opens the file at path and returns its size. It refuses a file whose first bytes
// or extension show that it cannot serve as role, such as "model".
func open(path, role string, fits func(fileType) bool) (*os.File, int64, error) {
	file, size, err := source.Open(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, 0, fmt.Errorf("%w: check the path", fs.ErrNotExist)
	case errors.Is(err, fs.ErrPermission):
		return nil, 0, fmt.Errorf("%w: make the file readable", fs.ErrPermission)
	case err != nil:
		return nil, 0, err
	}
	if err := checkContent(file, size); err != nil {
		file.Close()
		return nil, 0, err
	}
	if !fits(typeOf(path)) {
		file.Close()
		return nil, 0, typeError(path, role, fits)
	}
	return file, size, nil
}

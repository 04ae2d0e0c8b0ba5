package gltf

import (
	"cmp"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/picture"
	"github.com/voxkiln/voxkiln/engine/scene"
)

type storedImage struct {
	Name       string
	URI        string
	BufferView *natural
}

// readImage reads no file and decodes nothing. An image is loaded long after r
// is done, perhaps along with others, so each load has a reader of its own.
func (r *reader) readImage(index natural) (*scene.Image, error) {
	stored, err := intact(r.doc.Images, index, "image")
	if err != nil {
		return nil, err
	}
	name := cmp.Or(stored.Name, fmt.Sprintf("image %d", index))
	uri := stored.URI
	switch {
	case stored.BufferView != nil:
		return picture.Lazy(name, r.lazyView(*stored.BufferView)), nil
	case uri == "":
		return nil, fmt.Errorf("image %d has neither a URI nor a buffer view: %s", index, exportAgain)
	case !isData(uri):
		name = uri
	}
	readFile := r.readFile
	image := picture.Lazy(name, func() ([]byte, error) {
		return newReader(&document{}, nil, readFile).resource(uri)
	})
	if !isData(uri) {
		r.imageURIs[image] = uri
	}
	return image, nil
}

// checkImageFile returns an error if image is a side file that is missing, or whose header
// shows that it cannot be decoded. image may be nil.
func (r *reader) checkImageFile(image *scene.Image) error {
	uri, isFile := r.imageURIs[image]
	if !isFile {
		return nil
	}
	if err, isChecked := r.imageErrors[image]; isChecked {
		return err
	}
	header, err := newReader(&document{}, nil, r.readHeader).resource(uri)
	if err == nil {
		err = picture.CheckHeader(header)
	}
	r.imageErrors[image] = err
	return err
}

// lazyView returns a function that reads the buffer view at index. If the geometry
// has not needed the view's buffer, it is not read until that function is called.
func (r *reader) lazyView(index natural) func() ([]byte, error) {
	view, err := at(r.doc.BufferViews, index, "buffer view")
	if err != nil || r.buffers[view.Buffer].value != nil {
		data, _, err := r.view(index)
		return func() ([]byte, error) { return data, err }
	}
	// The function holds these three and not r, so that what r decoded can be freed.
	storage := &document{BufferViews: r.doc.BufferViews, Buffers: r.doc.Buffers}
	binary := r.binary
	readFile := r.readFile
	return func() ([]byte, error) {
		data, _, err := newReader(storage, binary, readFile).view(index)
		return data, err
	}
}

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
	name, uri, readFile := cmp.Or(stored.Name, fmt.Sprintf("image %d", index)), stored.URI, r.readFile
	switch {
	case stored.BufferView != nil:
		return picture.Lazy(name, r.lazyView(*stored.BufferView)), nil
	case uri == "":
		return nil, fmt.Errorf("image %d has neither a URI nor a buffer view: %s", index, exportAgain)
	case !isData(uri):
		name = uri
	}
	return picture.Lazy(name, func() ([]byte, error) { return newReader(&document{}, nil, readFile).resource(uri) }), nil
}

// lazyView puts off reading a buffer that the geometry has not needed.
func (r *reader) lazyView(index natural) func() ([]byte, error) {
	if view, err := at(r.doc.BufferViews, index, "buffer view"); err != nil || r.buffers[view.Buffer].value != nil {
		data, _, err := r.view(index)
		return func() ([]byte, error) { return data, err }
	}
	storage, binary, readFile := &document{BufferViews: r.doc.BufferViews, Buffers: r.doc.Buffers}, r.binary, r.readFile
	return func() ([]byte, error) {
		data, _, err := newReader(storage, binary, readFile).view(index)
		return data, err
	}
}

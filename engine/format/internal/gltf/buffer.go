package gltf

import (
	"errors"
	"fmt"
)

// maxStride is the specification's limit on byteStride.
const maxStride = 252

type buffer struct {
	URI        string
	ByteLength natural
}

// span is a part of a buffer.
type span struct{ Buffer, ByteOffset, ByteLength natural }

type bufferView struct {
	span
	ByteStride natural
	Extensions meshoptExtensions
}

// view returns a buffer view's bytes, and its stride, which is 0 for packed data.
func (r *reader) view(index natural) (data []byte, stride int, err error) {
	view, err := at(r.doc.BufferViews, index, "buffer view")
	if err != nil {
		return nil, 0, err
	}
	if view.ByteStride > maxStride {
		return nil, 0, fmt.Errorf("buffer view %d has a stride of %d, above the limit of %d: %s",
			index, view.ByteStride, maxStride, exportAgain)
	}
	if view.Extensions.stream() != nil {
		data, err = r.meshoptViews.get(index, r.readMeshopt)
	} else {
		data, err = r.bytesOf(view.span, index)
	}
	return data, int(view.ByteStride), err
}

// bytesOf returns the bytes of s. Its errors name view, the buffer view that s belongs to.
func (r *reader) bytesOf(s span, view natural) ([]byte, error) {
	data, err := r.buffers.get(s.Buffer, r.readBuffer)
	if err != nil {
		return nil, err
	}
	end := int(s.ByteOffset + s.ByteLength)
	if end > len(data) {
		return nil, fmt.Errorf("buffer view %d ends at byte %d, but its buffer has %d: %s",
			view, end, len(data), exportAgain)
	}
	return data[s.ByteOffset:end:end], nil
}

func (r *reader) readBuffer(index natural) ([]byte, error) {
	b, err := at(r.doc.Buffers, index, "buffer")
	if err != nil {
		return nil, err
	}
	var data []byte
	switch {
	case b.URI != "":
		data, err = r.resource(b.URI)
	case index == 0 && r.binary != nil:
		data = r.binary
	default:
		err = errors.New("it has neither a URI nor a binary chunk: " + exportAgain)
	}
	if err != nil {
		return nil, fmt.Errorf("buffer %d: %w", index, err)
	}
	if int(b.ByteLength) > len(data) {
		name := b.URI
		if isData(name) {
			name = ""
		}
		return nil, fmt.Errorf("%s is cut off after %d of its %d bytes: %s",
			label("buffer", index, name), len(data), b.ByteLength, copyAgain)
	}
	return data[:b.ByteLength], nil
}

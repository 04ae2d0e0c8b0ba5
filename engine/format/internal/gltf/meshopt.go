package gltf

import (
	"cmp"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshopt"
)

type meshoptExtensions struct {
	KHR *meshoptStream `json:"KHR_meshopt_compression"`
	EXT *meshoptStream `json:"EXT_meshopt_compression"`
}

// meshoptStream is the compressed form of a buffer view. The view's own buffer is
// then only a fallback, which often has no data, and is never read.
type meshoptStream struct {
	span
	ByteStride, Count natural
	Mode, Filter      string
}

// stream returns nil if the buffer view is not compressed.
func (e meshoptExtensions) stream() *meshoptStream { return cmp.Or(e.KHR, e.EXT) }

func (r *reader) readMeshopt(view natural) ([]byte, error) {
	s := r.doc.BufferViews[view].Extensions.stream()
	data, err := r.bytesOf(s.span, view)
	if err != nil {
		return nil, err
	}
	r.compressedBytes += len(data)
	if err := r.reserve(int(s.Count), max(int(s.ByteStride), 1)); err != nil {
		return nil, err
	}
	data, err = meshopt.Decode(data, meshopt.Layout{
		Mode:   s.Mode,
		Filter: s.Filter,
		Count:  int(s.Count),
		Stride: int(s.ByteStride),
	})
	if err != nil {
		return nil, fmt.Errorf("buffer view %d, compressed by meshopt: %w: %s", view, err, exportAgain)
	}
	return data, nil
}

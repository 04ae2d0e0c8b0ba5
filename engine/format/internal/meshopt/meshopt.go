// Package meshopt decodes the buffer views of the glTF extensions
// EXT_meshopt_compression and KHR_meshopt_compression. The second one's
// specification covers both, as it only adds a version and a filter.
package meshopt

import (
	"errors"
	"fmt"
)

const maxStride = 256

var (
	errCutOff   = errors.New("the data ends before its last element")
	errLeftOver = errors.New("the data goes on after its last element")
)

// Layout says what a stream holds, in the words of the extensions.
type Layout struct {
	Mode   string // ATTRIBUTES, TRIANGLES or INDICES
	Filter string // NONE or empty, OCTAHEDRAL, QUATERNION, EXPONENTIAL or COLOR
	Count  int    // elements
	Stride int    // bytes in each
}

// codec is one mode.
type codec struct {
	strides strideRule
	decode  func(data []byte, count, stride int) ([]byte, error)
}

var codecs = map[string]codec{
	"ATTRIBUTES": {wholeWords, decodeAttributes},
	"TRIANGLES":  {oneOf(2, 4), decodeTriangles},
	"INDICES":    {oneOf(2, 4), decodeIndices},
}

// strideRule reports whether a mode or a filter takes elements of a size.
type strideRule func(stride int) bool

func wholeWords(stride int) bool { return stride > 0 && stride <= maxStride && stride%4 == 0 }

func oneOf(a, b int) strideRule {
	return func(stride int) bool { return stride == a || stride == b }
}

// Decode returns the l.Count × l.Stride bytes in data. It allocates them only if data
// is long enough to hold them, so they are at most 1,024 times its size.
func Decode(data []byte, l Layout) ([]byte, error) {
	codec, known := codecs[l.Mode]
	switch {
	case !known:
		return nil, fmt.Errorf("the mode %.24q is unknown", l.Mode)
	case !codec.strides(l.Stride):
		return nil, fmt.Errorf("the mode %s cannot have a stride of %d", l.Mode, l.Stride)
	case l.Count < 0 || len(data) == 0:
		return nil, errCutOff
	case l.Filter == "" || l.Filter == "NONE":
		return codec.decode(data, l.Count, l.Stride)
	}
	filter, known := filters[l.Filter]
	switch {
	case !known:
		return nil, fmt.Errorf("the filter %.24q is unknown", l.Filter)
	case l.Mode != "ATTRIBUTES" || !filter.strides(l.Stride):
		return nil, fmt.Errorf("the filter %s cannot have the mode %s with a stride of %d",
			l.Filter, l.Mode, l.Stride)
	}
	elements, err := codec.decode(data, l.Count, l.Stride)
	if err != nil {
		return nil, err
	}
	filter.undo(elements, l.Stride)
	return elements, nil
}

func headerError(header byte) error {
	return fmt.Errorf("the data starts with 0x%02x, which is no known version of its mode", header)
}

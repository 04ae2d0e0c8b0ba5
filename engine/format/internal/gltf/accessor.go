package gltf

import (
	"fmt"
)

// accessor is a typed array in a buffer view.
type accessor struct {
	BufferView    *natural
	ByteOffset    natural
	ComponentType natural
	Normalized    bool
	Count         natural
	Type          string
	Sparse        *sparse

	draco *dracoSource // takes the place of BufferView
}

// sparse replaces some of an accessor's elements.
type sparse struct {
	Count   natural
	Indices struct{ BufferView, ByteOffset, ComponentType natural }
	Values  struct{ BufferView, ByteOffset natural }
}

// shape is a value of an accessor's type, and its number of components.
type shape struct {
	name  string
	width int
}

var (
	scalar = shape{"SCALAR", 1}
	vec2   = shape{"VEC2", 2}
	vec3   = shape{"VEC3", 3}
	vec4   = shape{"VEC4", 4}
	mat4   = shape{"MAT4", 16}
)

func (r *reader) vec2s(index natural) ([][2]float32, error) {
	return readAccessor(r, index, vec2, decodeVectors[[2]float32])
}

func (r *reader) vec3s(index natural) ([][3]float32, error) {
	return readAccessor(r, index, vec3, decodeVectors[[3]float32])
}

func (r *reader) vec4s(index natural) ([][4]float32, error) {
	return readAccessor(r, index, vec4, decodeVectors[[4]float32])
}

func (r *reader) indices(index natural) ([]uint32, error) {
	a, err := at(r.doc.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	if !isUnsigned(a.ComponentType) {
		return nil, fmt.Errorf("accessor %d has the component type %d, but indices are unsigned integers: %s",
			index, a.ComponentType, exportAgain)
	}
	return readAccessor(r, index, scalar, decodeIndices)
}

// accessor returns the accessor at index, and fails unless it has the shape want.
func (r *reader) accessor(index natural, want shape) (*accessor, error) {
	a, err := at(r.doc.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	if a.Type != want.name {
		return nil, fmt.Errorf("accessor %d has the type %.24q, not %s: %s", index, a.Type, want.name, exportAgain)
	}
	return a, nil
}

// readAccessor returns an accessor's elements, each decoded to a T of the given shape.
func readAccessor[T any](r *reader, index natural, want shape, decode func([]T, elements)) ([]T, error) {
	a, err := r.accessor(index, want)
	if err != nil {
		return nil, err
	}
	values, err := readDense(r, a, want, decode)
	if err != nil {
		return nil, fmt.Errorf("accessor %d: %w", index, err)
	}
	if a.Sparse == nil {
		return values, nil
	}
	if err := applySparse(r, a, want, decode, values); err != nil {
		return nil, fmt.Errorf("accessor %d: %w", index, err)
	}
	return values, nil
}

// readDense returns the elements before any sparse replacement. Without a buffer
// view, they are zeros.
func readDense[T any](r *reader, a *accessor, s shape, decode func([]T, elements)) ([]T, error) {
	if componentSizes[a.ComponentType] == 0 {
		return nil, fmt.Errorf("its component type, %d, is unknown: %s", a.ComponentType, exportAgain)
	}
	var stored elements
	var err error
	if a.draco != nil {
		stored, err = r.locateInDraco(a, s)
	} else if a.BufferView != nil {
		stored, err = r.locate(a, s)
	}
	if err != nil {
		return nil, err
	}
	if err := r.reserve(int(a.Count), wordSize*s.width); err != nil {
		return nil, err
	}
	values := make([]T, a.Count)
	if stored.data != nil {
		decode(values, stored)
	}
	return values, nil
}

// applySparse overwrites the values that a.Sparse names. It reads the sparse
// indices and the sparse values as two accessors of their own.
func applySparse[T any](r *reader, a *accessor, s shape, decode func([]T, elements), values []T) error {
	sparse := a.Sparse
	if !isUnsigned(sparse.Indices.ComponentType) {
		return fmt.Errorf("its sparse indices have the component type %d, not an unsigned integer: %s",
			sparse.Indices.ComponentType, exportAgain)
	}
	indexAccessor := &accessor{
		BufferView:    &sparse.Indices.BufferView,
		ByteOffset:    sparse.Indices.ByteOffset,
		Count:         sparse.Count,
		ComponentType: sparse.Indices.ComponentType,
	}
	indices, err := readDense(r, indexAccessor, scalar, decodeIndices)
	if err != nil {
		return fmt.Errorf("sparse indices: %w", err)
	}
	valueAccessor := &accessor{
		BufferView:    &sparse.Values.BufferView,
		ByteOffset:    sparse.Values.ByteOffset,
		Count:         sparse.Count,
		ComponentType: a.ComponentType,
		Normalized:    a.Normalized,
	}
	replacements, err := readDense(r, valueAccessor, s, decode)
	if err != nil {
		return fmt.Errorf("sparse values: %w", err)
	}
	for i, index := range indices {
		if int(index) >= len(values) {
			return fmt.Errorf("sparse index %d is out of range, as there are %d elements: %s",
				index, len(values), exportAgain)
		}
		values[index] = replacements[i]
	}
	return nil
}

// locate finds an accessor's elements in its buffer view.
func (r *reader) locate(a *accessor, s shape) (elements, error) {
	data, stride, err := r.view(*a.BufferView)
	if err != nil || a.Count == 0 {
		return elements{}, err
	}
	size := s.width * componentSizes[a.ComponentType]
	if stride == 0 {
		stride = size
	}
	if stride < size {
		return elements{}, fmt.Errorf("its elements of %d bytes overlap at a stride of %d: %s",
			size, stride, exportAgain)
	}
	end := int(a.ByteOffset) + int(a.Count-1)*stride + size
	if end > len(data) {
		return elements{}, fmt.Errorf("its %d elements end at byte %d, but buffer view %d has %d: %s",
			a.Count, end, *a.BufferView, len(data), exportAgain)
	}
	return elements{
		data:       data[a.ByteOffset:],
		stride:     stride,
		component:  a.ComponentType,
		normalized: a.Normalized,
	}, nil
}

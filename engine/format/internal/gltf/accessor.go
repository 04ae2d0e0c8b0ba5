package gltf

import (
	"fmt"
)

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

func (r *reader) vec3s(index natural) ([][3]float32, error) {
	return readAccessor(r, index, vec3, decodeVectors[[3]float32])
}

func (r *reader) vec4s(index natural) ([][4]float32, error) {
	return readAccessor(r, index, vec4, decodeVectors[[4]float32])
}

func (r *reader) indices(index natural) ([]uint32, error) {
	if a, err := at(r.doc.Accessors, index, "accessor"); err == nil && !isUnsigned(a.ComponentType) {
		return nil, fmt.Errorf("accessor %d has the component type %d, but indices are unsigned integers: %s", index, a.ComponentType, exportAgain)
	}
	return readAccessor(r, index, scalar, decodeIndices)
}

// accessor returns one that must have the given shape.
func (r *reader) accessor(index natural, want shape) (*accessor, error) {
	a, err := at(r.doc.Accessors, index, "accessor")
	if err == nil && a.Type != want.name {
		return nil, fmt.Errorf("accessor %d has the type %.24q, not %s: %s", index, a.Type, want.name, exportAgain)
	}
	return a, err
}

// readAccessor returns an accessor's elements, each decoded to a T of the given shape.
func readAccessor[T any](r *reader, index natural, want shape, decode func([]T, elements)) ([]T, error) {
	a, err := r.accessor(index, want)
	if err != nil {
		return nil, err
	}
	values, err := readDense(r, a, want, decode)
	if err == nil && a.Sparse != nil {
		err = applySparse(r, a, want, decode, values)
	}
	if err != nil {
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
	if err := r.reserve(int(a.Count), 4*s.width); err != nil {
		return nil, err
	}
	values := make([]T, a.Count)
	if stored.data != nil {
		decode(values, stored)
	}
	return values, nil
}

// applySparse reads the two halves of a.Sparse as accessors of their own.
func applySparse[T any](r *reader, a *accessor, s shape, decode func([]T, elements), values []T) error {
	where, what := &a.Sparse.Indices, &a.Sparse.Values
	if !isUnsigned(where.ComponentType) {
		return fmt.Errorf("its sparse indices have the component type %d, not an unsigned integer: %s", where.ComponentType, exportAgain)
	}
	indices, err := readDense(r, &accessor{
		BufferView: &where.BufferView, ByteOffset: where.ByteOffset, Count: a.Sparse.Count, ComponentType: where.ComponentType,
	}, scalar, decodeIndices)
	if err != nil {
		return fmt.Errorf("sparse indices: %w", err)
	}
	replacements, err := readDense(r, &accessor{
		BufferView: &what.BufferView, ByteOffset: what.ByteOffset, Count: a.Sparse.Count, ComponentType: a.ComponentType, Normalized: a.Normalized,
	}, s, decode)
	if err != nil {
		return fmt.Errorf("sparse values: %w", err)
	}
	for i, index := range indices {
		if int(index) >= len(values) {
			return fmt.Errorf("sparse index %d is out of range, as there are %d elements: %s", index, len(values), exportAgain)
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
		return elements{}, fmt.Errorf("its elements of %d bytes overlap at a stride of %d: %s", size, stride, exportAgain)
	}
	if end := int(a.ByteOffset) + int(a.Count-1)*stride + size; end > len(data) {
		return elements{}, fmt.Errorf("its %d elements end at byte %d, but buffer view %d has %d: %s", a.Count, end, *a.BufferView, len(data), exportAgain)
	}
	return elements{data[a.ByteOffset:], stride, a.ComponentType, a.Normalized}, nil
}

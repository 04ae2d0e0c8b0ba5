package gltf

import "math"

// The shared readers decode an accessor once, however many objects use it.

func (r *reader) sharedVec2s(index natural) ([][2]float32, error) {
	return r.decodedVec2s.get(index, r.vec2s)
}

func (r *reader) sharedVec3s(index natural) ([][3]float32, error) {
	return r.decodedVec3s.get(index, r.vec3s)
}

func (r *reader) sharedColors(index natural) ([][4]float32, error) {
	return r.colors.get(index, r.readColors)
}

func (r *reader) sharedNumbers(index natural) ([]float32, error) {
	return r.numbers.get(index, r.readNumbers)
}

// readColors returns an RGB or RGBA accessor as RGBA, clamped to between 0 and 1.
func (r *reader) readColors(index natural) ([][4]float32, error) {
	a, err := at(r.doc.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	stored := vec4
	if a.Type == vec3.name {
		stored = vec3
	}
	components, err := r.numbersOf(index, stored)
	if err != nil {
		return nil, err
	}
	if err := r.reserve(int(a.Count), wordSize*vec4.width); err != nil {
		return nil, err
	}
	// Some exporters forget to say that their integers are normalized.
	full := float32(1)
	if isUnsigned(a.ComponentType) && !a.Normalized {
		bitCount := 8 * componentSizes[a.ComponentType]
		full = float32(math.Exp2(float64(bitCount)) - 1)
	}
	colors := make([][4]float32, a.Count)
	for i := range colors {
		colors[i] = [4]float32{1, 1, 1, 1}
		for c, value := range components[i*stored.width:][:stored.width] {
			if value < full {
				colors[i][c] = max(value/full, 0)
			}
		}
	}
	return colors, nil
}

// numbersOf returns the components of an accessor that must have the shape want.
func (r *reader) numbersOf(index natural, want shape) ([]float32, error) {
	if _, err := r.accessor(index, want); err != nil {
		return nil, err
	}
	return r.sharedNumbers(index)
}

// readNumbers returns the components of all of an accessor's elements as one flat list.
func (r *reader) readNumbers(index natural) ([]float32, error) {
	a, err := at(r.doc.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	switch a.Type {
	case vec2.name:
		return readFlat[[2]float32](r, index, vec2)
	case vec3.name:
		return readFlat[[3]float32](r, index, vec3)
	case vec4.name:
		return readFlat[[4]float32](r, index, vec4)
	case mat4.name:
		return readFlat[[16]float32](r, index, mat4)
	}
	return readFlat[[1]float32](r, index, scalar)
}

// readFlat is readNumbers for an accessor of the shape want, whose elements are Vs.
func readFlat[V vector](r *reader, index natural, want shape) ([]float32, error) {
	vectors, err := readAccessor(r, index, want, decodeVectors[V])
	if err != nil || len(vectors) == 0 {
		return nil, err
	}
	numbers := make([]float32, 0, len(vectors)*len(vectors[0]))
	for i := range vectors {
		for c := range len(vectors[i]) {
			numbers = append(numbers, vectors[i][c])
		}
	}
	return numbers, nil
}

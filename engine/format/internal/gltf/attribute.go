package gltf

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// attributes maps the names of attributes to their accessors.
type attributes map[string]natural

// addAttributes gives a mesh all that its vertices have besides positions. What
// is damaged is left out, with a warning that starts with where.
func (r *reader) addAttributes(m *scene.Mesh, given attributes, where string) {
	count := len(m.Positions)
	check := func(name string, err error) {
		if err != nil {
			r.omitted.damage(fmt.Sprintf("%.40q of %s", name, where), err)
		}
	}
	var err error
	m.Normals, err = perVertex(given, "NORMAL", count, r.sharedVec3s)
	check("NORMAL", err)
	m.Colors, err = perVertex(given, "COLOR_0", count, r.sharedColors)
	check("COLOR_0", err)
	for set := 0; given.has("TEXCOORD_", set); set++ {
		name := "TEXCOORD_" + strconv.Itoa(set)
		uvs, err := perVertex(given, name, count, r.sharedVec2s)
		check(name, err)
		m.UVs = append(m.UVs, uvs)
	}
	m.Values = r.customValues(given, count, check)
}

func (a attributes) has(prefix string, set int) bool {
	_, ok := a[prefix+strconv.Itoa(set)]
	return ok
}

// perVertex returns an attribute's elements, or nil if it is absent.
func perVertex[V vector](given attributes, name string, count int, read func(natural) ([]V, error)) ([]V, error) {
	index, ok := given[name]
	if !ok {
		return nil, nil
	}
	values, err := read(index)
	if err == nil && len(values) != count {
		return nil, countError(index, len(values), count)
	}
	return values, err
}

func countError(accessor natural, got, want int) error {
	return fmt.Errorf("accessor %d has %d elements, not %d: %s", accessor, got, want, exportAgain)
}

// customValues returns the attributes that start with an underscore, by the rest
// of their names in lower case. Each must have count elements.
func (r *reader) customValues(given attributes, count int, check func(name string, err error)) map[string][]float32 {
	var custom map[string][]float32
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !strings.HasPrefix(name, "_") {
			continue
		}
		index := given[name]
		values, err := r.sharedNumbers(index)
		if err == nil && int(r.doc.Accessors[index].Count) != count {
			err = countError(index, int(r.doc.Accessors[index].Count), count)
		}
		if check(name, err); err != nil {
			continue
		}
		if custom == nil {
			custom = map[string][]float32{}
		}
		custom[strings.ToLower(name[1:])] = values
	}
	return custom
}

// The shared readers decode an accessor once for all that use it.

func (r *reader) sharedVec2s(index natural) ([][2]float32, error) {
	return r.decoded2.get(index, func(index natural) ([][2]float32, error) {
		return readAccessor(r, index, vec2, decodeVectors[[2]float32])
	})
}

func (r *reader) sharedVec3s(index natural) ([][3]float32, error) {
	return r.decoded3.get(index, r.vec3s)
}

func (r *reader) sharedColors(index natural) ([][4]float32, error) {
	return r.colors.get(index, r.readColors)
}

func (r *reader) sharedNumbers(index natural) ([]float32, error) {
	return r.numbers.get(index, r.readNumbers)
}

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
	if err == nil {
		err = r.reserve(int(a.Count), 16)
	}
	if err != nil {
		return nil, err
	}
	// Some exporters forget to say that their integers are normalized.
	full := float32(1)
	if isUnsigned(a.ComponentType) && !a.Normalized {
		full = float32(math.Exp2(float64(8*componentSizes[a.ComponentType])) - 1)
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

// numbersOf returns the components of an accessor that must have the given shape.
func (r *reader) numbersOf(index natural, want shape) ([]float32, error) {
	if _, err := r.accessor(index, want); err != nil {
		return nil, err
	}
	return r.sharedNumbers(index)
}

// readNumbers returns the components of an accessor's elements, in a row.
func (r *reader) readNumbers(index natural) ([]float32, error) {
	a, err := at(r.doc.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	switch a.Type {
	case vec2.name:
		return flatten(readAccessor(r, index, vec2, decodeVectors[[2]float32]))
	case vec3.name:
		return flatten(r.vec3s(index))
	case vec4.name:
		return flatten(r.vec4s(index))
	case mat4.name:
		return flatten(readAccessor(r, index, mat4, decodeVectors[[16]float32]))
	}
	return flatten(readAccessor(r, index, scalar, decodeVectors[[1]float32]))
}

func flatten[V vector](vectors []V, err error) ([]float32, error) {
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

package gltf

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// attributes maps the names of attributes to their accessors.
type attributes map[string]natural

// addAttributes gives m every vertex attribute except its positions. A damaged
// attribute is left out, with a warning. where names the primitive in it.
func (r *reader) addAttributes(m *scene.Mesh, given attributes, where string) {
	count := len(m.Positions)
	warnIfDamaged := func(name string, err error) {
		if err != nil {
			r.omitted.damage(fmt.Sprintf("%.40q of %s", name, where), err)
		}
	}
	var err error
	m.Normals, err = readAttribute(given, "NORMAL", count, r.sharedVec3s)
	warnIfDamaged("NORMAL", err)
	m.Colors, err = readAttribute(given, "COLOR_0", count, r.sharedColors)
	warnIfDamaged("COLOR_0", err)
	for set := 0; given.has("TEXCOORD_", set); set++ {
		name := "TEXCOORD_" + strconv.Itoa(set)
		uvs, err := readAttribute(given, name, count, r.sharedVec2s)
		warnIfDamaged(name, err)
		m.UVs = append(m.UVs, uvs)
	}
	m.Values = r.customValues(given, count, warnIfDamaged)
}

// readAttribute returns the elements of the named attribute, or nil if it is absent.
// It fails unless there are count of them.
func readAttribute[V vector](
	given attributes, name string, count int, read func(natural) ([]V, error),
) ([]V, error) {
	index, ok := given[name]
	if !ok {
		return nil, nil
	}
	values, err := read(index)
	if err != nil {
		return nil, err
	}
	if len(values) != count {
		return nil, countError(index, len(values), count)
	}
	return values, nil
}

func (a attributes) has(prefix string, set int) bool {
	_, ok := a[prefix+strconv.Itoa(set)]
	return ok
}

func countError(accessor natural, got, want int) error {
	return fmt.Errorf("accessor %d has %d elements, not %d: %s", accessor, got, want, exportAgain)
}

// customValues returns the attributes that start with an underscore, by the rest
// of their names in lower case. One that is damaged, or does not have count
// elements, is left out and passed to warn.
func (r *reader) customValues(given attributes, count int, warn func(name string, err error)) map[string][]float32 {
	var custom map[string][]float32
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !strings.HasPrefix(name, "_") {
			continue
		}
		index := given[name]
		values, err := r.sharedNumbers(index)
		if err != nil {
			warn(name, err)
			continue
		}
		if got := int(r.doc.Accessors[index].Count); got != count {
			warn(name, countError(index, got, count))
			continue
		}
		if custom == nil {
			custom = map[string][]float32{}
		}
		custom[strings.ToLower(name[1:])] = values
	}
	return custom
}

package gltf

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// instancing is EXT_mesh_gpu_instancing. Files seldom mark it as required, but
// to ignore it would lose every copy of the mesh except one.
type instancing struct{ Attributes attributes }

// About what a scene.Node takes, and each of its Values, in bytes.
const (
	nodeSize  = 280
	valueSize = 400
)

// instances returns a node for each copy of a mesh with that many primitives.
func (r *reader) instances(given attributes, primitives int) ([]*scene.Node, error) {
	count, err := r.countInstances(given)
	if err != nil {
		return nil, err
	}
	translations, translationErr := perVertex(given, "TRANSLATION", count, r.sharedVec3s)
	rotations, rotationErr := perVertex(given, "ROTATION", count, r.vec4s)
	scales, scaleErr := perVertex(given, "SCALE", count, r.sharedVec3s)
	if err := cmp.Or(translationErr, rotationErr, scaleErr, r.place(count, primitives), r.reserve(count, nodeSize)); err != nil {
		return nil, err
	}

	copies := make([]*scene.Node, count)
	for i := range copies {
		translation, rotation, scale := geom.Vec3{}, geom.Quat{0, 0, 0, 1}, geom.Vec3{1, 1, 1}
		if len(translations) > 0 {
			translation = geom.Widen(translations[i])
		}
		if len(rotations) > 0 {
			for c, value := range rotations[i] {
				rotation[c] = float64(value)
			}
		}
		if len(scales) > 0 {
			scale = geom.Widen(scales[i])
		}
		copies[i] = &scene.Node{Transform: geom.Compose(translation, rotation, scale)}
	}
	r.addInstanceValues(copies, given)
	return copies, nil
}

// countInstances goes by the transforms, or without any by the other attributes.
func (r *reader) countInstances(given attributes) (int, error) {
	count := -1
	for _, name := range []string{"TRANSLATION", "ROTATION", "SCALE"} {
		index, ok := given[name]
		if !ok {
			continue
		}
		a, err := at(r.doc.Accessors, index, "accessor")
		if err != nil {
			return 0, err
		}
		if count >= 0 && count != int(a.Count) {
			return 0, errors.New("the attributes of its instances differ in length: " + exportAgain)
		}
		count = int(a.Count)
	}
	if count >= 0 {
		return count, nil
	}
	count = 1
	for _, index := range given {
		if int(index) < len(r.doc.Accessors) {
			count = max(count, int(r.doc.Accessors[index].Count))
		}
	}
	return count, nil
}

func (r *reader) addInstanceValues(copies []*scene.Node, given attributes) {
	custom := r.customValues(given, len(copies), func(name string, err error) {
		if err != nil {
			r.omitted.damage(fmt.Sprintf("the instance attribute %.40q", name), err)
		}
	})
	if len(custom) == 0 {
		return
	}
	if err := r.reserve(len(copies), valueSize*len(custom)); err != nil {
		r.omitted.damage("the custom attributes of instances", err)
		return
	}
	for i, instance := range copies {
		instance.Values = make(map[string][]float32, len(custom))
		for name, values := range custom {
			width := len(values) / len(copies)
			instance.Values[name] = values[i*width:][:width:width]
		}
	}
}

package gltf

import (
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

// instances returns a node for each copy of a mesh. primitives is the number that
// the mesh has, which counts against the scene's limit once for each copy.
func (r *reader) instances(given attributes, primitives int) ([]*scene.Node, error) {
	count, err := r.countInstances(given)
	if err != nil {
		return nil, err
	}
	transforms, err := r.readInstanceTransforms(given, count)
	if err != nil {
		return nil, err
	}
	if err := r.place(count, primitives); err != nil {
		return nil, err
	}
	if err := r.reserve(count, nodeSize); err != nil {
		return nil, err
	}
	copies := make([]*scene.Node, count)
	for i := range copies {
		copies[i] = &scene.Node{Transform: transforms.matrix(i)}
	}
	r.addInstanceValues(copies, given)
	return copies, nil
}

// instanceTransforms holds three lists, each of which is empty or has an entry for every instance.
type instanceTransforms struct {
	translations [][3]float32
	rotations    [][4]float32
	scales       [][3]float32
}

func (r *reader) readInstanceTransforms(given attributes, count int) (*instanceTransforms, error) {
	translations, err := readAttribute(given, "TRANSLATION", count, r.sharedVec3s)
	if err != nil {
		return nil, err
	}
	rotations, err := readAttribute(given, "ROTATION", count, r.vec4s)
	if err != nil {
		return nil, err
	}
	scales, err := readAttribute(given, "SCALE", count, r.sharedVec3s)
	if err != nil {
		return nil, err
	}
	return &instanceTransforms{translations, rotations, scales}, nil
}

// matrix returns the transform of instance i.
func (t *instanceTransforms) matrix(i int) geom.Mat4 {
	trs := identityTRS
	if len(t.translations) > 0 {
		trs.Translation = geom.Widen(t.translations[i])
	}
	if len(t.rotations) > 0 {
		for c, value := range t.rotations[i] {
			trs.Rotation[c] = float64(value)
		}
	}
	if len(t.scales) > 0 {
		trs.Scale = geom.Widen(t.scales[i])
	}
	return geom.Compose(trs.Translation, trs.Rotation, trs.Scale)
}

// countInstances returns the length of the transform attributes, which must agree.
// If there are none, it returns the length of the longest other attribute.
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
		r.omitted.damage(fmt.Sprintf("the instance attribute %.40q", name), err)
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

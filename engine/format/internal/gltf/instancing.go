package gltf

import (
	"cmp"
	"errors"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// instancing is EXT_mesh_gpu_instancing. Files seldom mark it as required, but
// to ignore it would lose every copy of the mesh except one.
type instancing struct {
	Attributes struct{ Translation, Rotation, Scale *natural }
}

func (in *instancing) placesMesh() bool {
	return cmp.Or(in.Attributes.Translation, in.Attributes.Rotation, in.Attributes.Scale) != nil
}

// instances returns a node for each copy of the meshes.
func (r *reader) instances(in *instancing, meshes []*scene.Mesh) ([]*scene.Node, error) {
	translations, translationErr := optional(in.Attributes.Translation, r.vec3s)
	rotations, rotationErr := optional(in.Attributes.Rotation, r.vec4s)
	scales, scaleErr := optional(in.Attributes.Scale, r.vec3s)
	count := max(len(translations), len(rotations), len(scales))
	if err := cmp.Or(translationErr, rotationErr, scaleErr, r.place(count, len(meshes)), r.reserve(count, nodeSize)); err != nil {
		return nil, err
	}
	for _, length := range []int{len(translations), len(rotations), len(scales)} {
		if length != 0 && length != count {
			return nil, errors.New("the attributes of its instances differ in length: " + exportAgain)
		}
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
		copies[i] = &scene.Node{Transform: geom.Compose(translation, rotation, scale), Meshes: meshes}
	}
	return copies, nil
}

// nodeSize is about what a scene.Node takes, in bytes.
const nodeSize = 200

// optional reads an accessor that may be absent.
func optional[V vector](index *natural, read func(natural) ([]V, error)) ([]V, error) {
	if index == nil {
		return nil, nil
	}
	return read(*index)
}

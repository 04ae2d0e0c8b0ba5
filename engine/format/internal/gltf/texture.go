package gltf

import (
	"cmp"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// textureUse is a material's reference to a texture.
type textureUse struct {
	Index, TexCoord natural
	Extensions      struct {
		Transform *textureTransform `json:"KHR_texture_transform"`
	}
}

type textureTransform struct {
	Offset, Scale numbers[float64]
	Rotation      float64
	TexCoord      *natural
}

type texture struct {
	Sampler, Source *natural
	Extensions      struct {
		WebP textureSource `json:"EXT_texture_webp"`

		// These cannot be decoded, but their images can say so.
		KTX2 textureSource `json:"KHR_texture_basisu"`
		AVIF textureSource `json:"EXT_texture_avif"`
		DDS  textureSource `json:"MSFT_texture_dds"`
	}
}

type textureSource struct{ Source *natural }

type textureSampler struct{ MagFilter, WrapS, WrapT natural }

const nearestFilter = 9728

// wraps lacks 10497, the default, which is to repeat.
var wraps = map[natural]scene.Wrap{33071: scene.Clamp, 33648: scene.Mirror}

// texture returns nil if there is no use of one.
func (r *reader) texture(given *lenient[textureUse]) (*scene.Texture, error) {
	if given == nil {
		return nil, nil
	}
	if given.err != nil {
		return nil, given.err
	}
	use := &given.value
	stored, err := intact(r.doc.Textures, use.Index, "texture")
	if err != nil {
		return nil, err
	}
	others := &stored.Extensions
	source := cmp.Or(others.WebP.Source, stored.Source, others.KTX2.Source, others.AVIF.Source, others.DDS.Source)
	if source == nil {
		return nil, fmt.Errorf("texture %d has no image: %s", use.Index, exportAgain)
	}
	t := &scene.Texture{UVSet: int(use.TexCoord)}
	if t.Image, err = r.images.get(*source, r.readImage); err != nil {
		return nil, err
	}
	if stored.Sampler != nil {
		sampler, err := intact(r.doc.Samplers, *stored.Sampler, "sampler")
		if err != nil {
			return nil, err
		}
		t.WrapU, t.WrapV, t.Nearest = wraps[sampler.WrapS], wraps[sampler.WrapT], sampler.MagFilter == nearestFilter
	}
	if transform := use.Extensions.Transform; transform != nil {
		t.UVSet = int(orDefault(transform.TexCoord, use.TexCoord))
		if t.Transform, err = transform.matrix(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// matrix scales, then rotates, then offsets. The rotation is counter-clockwise in
// the image, where v points down.
func (t *textureTransform) matrix() ([6]float32, error) {
	offset, scale := [2]float64{}, [2]float64{1, 1}
	if err := cmp.Or(fill(offset[:], t.Offset, "offset"), fill(scale[:], t.Scale, "scale")); err != nil {
		return [6]float32{}, err
	}
	sin, cos := math.Sincos(t.Rotation)
	var m [6]float32
	for i, value := range [6]float64{cos * scale[0], -sin * scale[0], sin * scale[1], cos * scale[1], offset[0], offset[1]} {
		m[i] = float32(value)
	}
	if m == ([6]float32{}) { // that would stand for the identity
		m[4] = math.SmallestNonzeroFloat32
	}
	return m, nil
}

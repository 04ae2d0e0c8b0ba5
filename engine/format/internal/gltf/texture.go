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

		// These cannot be decoded, but loading their images gives an error that names the format.
		KTX2 textureSource `json:"KHR_texture_basisu"`
		AVIF textureSource `json:"EXT_texture_avif"`
		DDS  textureSource `json:"MSFT_texture_dds"`
	}
}

type textureSource struct{ Source *natural }

type textureSampler struct{ MagFilter, WrapS, WrapT natural }

// The values of a sampler's filter and wrap modes, which are OpenGL's.
const (
	nearestFilter  = 9728
	clampToEdge    = 33071
	mirroredRepeat = 33648
)

// wraps has no entry for repeating (10497), which is the default and the zero scene.Wrap.
var wraps = map[natural]scene.Wrap{clampToEdge: scene.Clamp, mirroredRepeat: scene.Mirror}

// texture returns the texture that given refers to, or nil if given is nil.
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
	source := stored.source()
	if source == nil {
		return nil, fmt.Errorf("texture %d has no image: %s", use.Index, exportAgain)
	}
	image, err := r.images.get(*source, r.readImage)
	if err != nil {
		return nil, err
	}
	t := &scene.Texture{Image: image, UVSet: int(use.TexCoord)}
	if stored.Sampler != nil {
		sampler, err := intact(r.doc.Samplers, *stored.Sampler, "sampler")
		if err != nil {
			return nil, err
		}
		t.WrapU = wraps[sampler.WrapS]
		t.WrapV = wraps[sampler.WrapT]
		t.Nearest = sampler.MagFilter == nearestFilter
	}
	if transform := use.Extensions.Transform; transform != nil {
		t.UVSet = int(orDefault(transform.TexCoord, use.TexCoord))
		t.Transform, err = transform.matrix()
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// source returns the index of the image that is best to read, or nil if t has none.
func (t *texture) source() *natural {
	others := &t.Extensions
	return cmp.Or(others.WebP.Source, t.Source, others.KTX2.Source, others.AVIF.Source, others.DDS.Source)
}

// matrix scales, then rotates, then offsets. The rotation is counter-clockwise in
// the image, where v points down.
func (t *textureTransform) matrix() ([6]float32, error) {
	var offset [2]float64
	if err := fill(offset[:], t.Offset, "offset"); err != nil {
		return [6]float32{}, err
	}
	scale := [2]float64{1, 1}
	if err := fill(scale[:], t.Scale, "scale"); err != nil {
		return [6]float32{}, err
	}
	sin, cos := math.Sincos(t.Rotation)
	m := [6]float32{
		float32(cos * scale[0]), float32(-sin * scale[0]),
		float32(sin * scale[1]), float32(cos * scale[1]),
		float32(offset[0]), float32(offset[1]),
	}
	if m == ([6]float32{}) { // a scene.Texture takes all zeros for the identity
		m[4] = math.SmallestNonzeroFloat32
	}
	return m, nil
}

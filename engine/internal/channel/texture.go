package channel

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// textureKey tells apart the images that need mipmaps of their own.
type textureKey struct {
	image         *scene.Image
	weightByAlpha bool // transparent texels count less when the image is reduced
}

// keyOf returns the key of t. material is nil for a texture whose alpha means nothing.
func keyOf(t *scene.Texture, material *scene.Material) textureKey {
	return textureKey{
		image:         t.Image,
		weightByAlpha: material != nil && material.AlphaMode != scene.AlphaOpaque,
	}
}

// cachedTexture is an image that has been decoded. It keeps the mipmap of every size that has
// been asked for, so that an instance which grows and shrinks decodes nothing twice.
type cachedTexture struct {
	textureKey
	size    image.Point // of the image
	failure error       // of the last attempt to load the image; there will be no other
	mipmaps []*Mipmap
	current *Mipmap // nil if the image could never be loaded
}

// reducedSize halves size until a voxel covers less than two texels, until it has at most
// texelLimit texels, and until each side fits 16 bits.
func reducedSize(size image.Point, footprint float64, texelLimit int) image.Point {
	texelsPerVoxel := footprint * float64(min(size.X, size.Y))
	for texelsPerVoxel >= 2 || texelsIn(size) > texelLimit || max(size.X, size.Y) > math.MaxUint16 {
		size = halved(size)
		texelsPerVoxel /= 2
	}
	return size
}

func texelsIn(size image.Point) int { return size.X * size.Y }

// chooseMipmap makes the mipmap for a footprint current, or reports that it has yet to be
// decoded. If the atlas is full, one that is too fine will do, since a new one would only push
// another texture's out.
func (t *cachedTexture) chooseMipmap(footprint float64, texelLimit int, atlasIsFull bool) (mustDecode bool) {
	canDecode := t.failure == nil
	if t.current == nil {
		return canDecode
	}
	size := reducedSize(t.size, footprint, texelLimit)
	if atlasIsFull && texelsIn(t.current.size) >= texelsIn(size) {
		return false
	}
	for _, m := range t.mipmaps {
		if m.size == size {
			t.current = m
			return false
		}
	}
	return canDecode
}

// decode loads the image and makes a new mipmap current, or else sets t.failure.
func (t *cachedTexture) decode(footprint float64, texelLimit int) {
	source, err := t.image.Load()
	if err != nil {
		t.failure = err
		return
	}
	if source == nil || source.Bounds().Empty() {
		t.failure = errors.New("it has no pixels")
		return
	}
	t.size = source.Bounds().Size()
	t.current = newMipmap(source, reducedSize(t.size, footprint, texelLimit), t.weightByAlpha)

	// t may be a draft that is thrown away, so the append must not write into shared memory.
	t.mipmaps = append(slices.Clip(t.mipmaps), t.current)
}

// warning tells the user about t.failure.
func (t *cachedTexture) warning() string {
	if t.current != nil {
		return fmt.Sprintf("texture %s cannot be read again for another size, and keeps those that it had: %v",
			t.image.Name, t.failure)
	}
	return fmt.Sprintf("texture %s is left out, and its material's factor is used: %v", t.image.Name, t.failure)
}

// usable returns t, or nil if it has no image to load.
func usable(t *scene.Texture) *scene.Texture {
	if t == nil || t.Image == nil || t.Image.Load == nil {
		return nil
	}
	return t
}

// uvAt returns where a vertex is in a texture. If the mesh lacks the texture's set of coordinates,
// they count as (0, 0). A result that is not finite becomes (0, 0) too.
func uvAt(m *scene.Mesh, t *scene.Texture, vertex int) (uv [2]float32) {
	if t == nil {
		return uv
	}
	if t.UVSet >= 0 && t.UVSet < len(m.UVs) && len(m.UVs[t.UVSet]) > 0 {
		uv = m.UVs[t.UVSet][vertex]
	}
	if t.Transform != [6]float32{} {
		x := &t.Transform
		uv = [2]float32{
			x[0]*uv[0] + x[2]*uv[1] + x[4],
			x[1]*uv[0] + x[3]*uv[1] + x[5],
		}
	}
	isFinite := uv[0]*0+uv[1]*0 == 0 // an infinity or NaN times 0 is NaN
	if !isFinite {
		return [2]float32{}
	}
	return uv
}

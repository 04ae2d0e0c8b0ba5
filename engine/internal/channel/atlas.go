package channel

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// mostTexels fit the smallest storage buffer that a device may have, with room to spare.
const mostTexels = 12 << 20

// atlas holds all textures in one list, each only as fine as the voxels can show.
type atlas struct {
	warnings []string

	pictures map[pictureKey]*picture
	order    []*picture
	texels   [][2]uint32
	version  int  // counts the changes of texels
	full     bool // something has been dropped to fit mostTexels
}

type pictureKey struct {
	image *scene.Image
	alpha bool // transparent texels count less when it is reduced
}

// picture is an image that has been decoded. It keeps the mipmap of every size that has
// been asked for, so that an instance which grows and shrinks decodes nothing twice.
type picture struct {
	pictureKey
	size    image.Point // of the image
	failure error       // of the last attempt to load it; there will be no other
	mipmaps []*Mipmap
	current *Mipmap // nil if it could never be loaded
}

func keyOf(t *scene.Texture, material *scene.Material) pictureKey {
	return pictureKey{t.Image, material != nil && material.AlphaMode != scene.AlphaOpaque}
}

// reducedSize halves a size until a voxel covers less than two texels, and until it
// has at most texelLimit.
func reducedSize(size image.Point, footprint float64, texelLimit int) image.Point {
	covered := footprint * float64(min(size.X, size.Y))
	for covered >= 2 || size.X*size.Y > texelLimit || max(size.X, size.Y) > math.MaxUint16 {
		size = image.Pt(halved(size.X), halved(size.Y))
		covered /= 2
	}
	return size
}

// choose makes the mipmap for a footprint current, or reports that it has yet to be
// decoded. If the atlas is full, one that is too fine will do, since another would only
// push a third out.
func (p *picture) choose(footprint float64, texelLimit int, atlasIsFull bool) (mustDecode bool) {
	if p.current == nil {
		return p.failure == nil
	}
	size := reducedSize(p.size, footprint, texelLimit)
	if atlasIsFull && p.current.size.X*p.current.size.Y >= size.X*size.Y {
		return false
	}
	for _, m := range p.mipmaps {
		if m.size == size {
			p.current = m
			return false
		}
	}
	return p.failure == nil
}

// decode loads the image, and makes a new mipmap current.
func (p *picture) decode(footprint float64, texelLimit int) {
	source, err := p.image.Load()
	if err == nil && (source == nil || source.Bounds().Empty()) {
		err = errors.New("it has no pixels")
	}
	if err != nil {
		p.failure = err
		return
	}
	p.size = source.Bounds().Size()
	p.current = newMipmap(source, reducedSize(p.size, footprint, texelLimit), p.alpha)
	p.mipmaps = append(slices.Clip(p.mipmaps), p.current)
}

// update gives each picture the mipmap for its footprint, and returns the pictures that
// now give other colours. If it is cancelled, the atlas is as it was.
func (a *atlas) update(ctx context.Context, wanted footprints) (changed []pictureKey, err error) {
	texelLimit := min(4*mostTexels/max(len(wanted.order), 1), mostTexels)
	copies := make([]picture, len(wanted.order))
	decoded := false
	var workers errgroup.Group
	workers.SetLimit(min(runtime.GOMAXPROCS(0), 8))
	for i, key := range wanted.order {
		p := &copies[i]
		p.pictureKey = key
		if known := a.pictures[key]; known != nil {
			*p = *known
		}
		mustDecode := p.choose(wanted.least[key], texelLimit, a.full)
		if !mustDecode {
			continue
		}
		decoded = true
		workers.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			p.decode(wanted.least[key], texelLimit)
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}

	for _, p := range copies {
		own := a.findOrAdd(p.pictureKey)
		if p.current != own.current {
			changed = append(changed, p.pictureKey)
		}
		if p.failure != nil && own.failure == nil {
			a.warnings = append(a.warnings, p.warning())
		}
		*own = p
	}
	if decoded {
		changed = append(changed, a.trim()...)
		a.pack()
	}
	return changed, nil
}

func (a *atlas) findOrAdd(key pictureKey) *picture {
	if a.pictures == nil {
		a.pictures = map[pictureKey]*picture{}
	}
	if a.pictures[key] == nil {
		a.pictures[key] = &picture{pictureKey: key}
		a.order = append(a.order, a.pictures[key])
	}
	return a.pictures[key]
}

func (p *picture) warning() string {
	if p.current != nil {
		return fmt.Sprintf("texture %s cannot be read again for another size, and keeps those that it had: %v", p.image.Name, p.failure)
	}
	return fmt.Sprintf("texture %s is left out, and its material's factor is used: %v", p.image.Name, p.failure)
}

func (a *atlas) mipmaps() (all []*Mipmap) {
	for _, p := range a.order {
		all = append(all, p.mipmaps...)
	}
	return all
}

func (a *atlas) countTexels() (total int) {
	for _, m := range a.mipmaps() {
		for _, l := range m.Levels {
			total += len(l.Texels)
		}
	}
	return total
}

// trim makes the mipmaps fit mostTexels. First those go that are not current, and then
// the finest levels of the largest. It returns the pictures that have lost a level.
func (a *atlas) trim() (coarsened []pictureKey) {
	if a.countTexels() <= mostTexels {
		return nil
	}
	a.full = true
	var loaded []*picture
	for _, p := range a.order {
		if p.current != nil {
			p.mipmaps = []*Mipmap{p.current}
			loaded = append(loaded, p)
		}
	}
	finest := func(p *picture) int { return len(p.current.Levels[0].Texels) }
	for total := a.countTexels(); total > mostTexels; {
		largest := slices.MaxFunc(loaded, func(p, q *picture) int { return finest(p) - finest(q) })
		total -= finest(largest)
		largest.current.Levels = slices.Clone(largest.current.Levels[1:])
		coarsened = append(coarsened, largest.pictureKey)
	}
	return coarsened
}

// pack lists all levels in texels, each mipmap after a table of its levels. Texel 0 is
// what a mesh without a texture reads.
func (a *atlas) pack() {
	const mostLevels = 17
	mipmaps := a.mipmaps()
	a.texels = make([][2]uint32, 1, 1+a.countTexels()+mostLevels*len(mipmaps))
	a.version++
	for _, m := range mipmaps {
		m.first = len(a.texels)
		a.texels = append(a.texels, make([][2]uint32, len(m.Levels))...)
		for i, l := range m.Levels {
			start := len(a.texels)
			a.texels[m.first+i] = [2]uint32{uint32(start), l.packedSize()}
			a.texels = append(a.texels, l.Texels...)
			m.Levels[i].Texels = a.texels[start:] // so that the host holds them once
		}
	}
}

// TextureBytes returns the size of the textures on the device.
func (a *atlas) TextureBytes() int { return 8 * len(a.texels) }

// mipmapOf returns nil for no texture, and for one that could not be read.
func (a *atlas) mipmapOf(t *scene.Texture, material *scene.Material) *Mipmap {
	if t == nil {
		return nil
	}
	return a.pictures[keyOf(t, material)].current
}

// describe returns a texture as a Look has it.
func (a *atlas) describe(t *scene.Texture, material *scene.Material) [4]uint32 {
	m := a.mipmapOf(t, material)
	if m == nil {
		return [4]uint32{0, 1} // one level, at texel 0
	}
	wraps := map[scene.Wrap]uint32{scene.Clamp: spirv.WrapClamp, scene.Mirror: spirv.WrapMirror}
	flags := wraps[t.WrapU] | wraps[t.WrapV]<<2
	if t.Nearest {
		flags |= spirv.Nearest
	}
	return [4]uint32{uint32(m.first), uint32(len(m.Levels)), flags, m.Levels[0].packedSize()}
}

package channel

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
)

const (
	// mostTexels fit the smallest storage buffer that a device may have, with room to spare.
	mostTexels = 12 << 20

	// sharesPerTexture is how many equal shares of mostTexels one texture may be decoded to. Most
	// textures need less than one share, and [atlas.trim] takes back any excess.
	sharesPerTexture = 4

	mostDecoders = 8 // images that are decoded at once
)

// atlas holds all textures in one list, each only as fine as the voxels can show.
type atlas struct {
	warnings []string

	byKey    map[textureKey]*cachedTexture
	textures []*cachedTexture // in the order of their first use
	texels   [][2]uint32
	version  int  // counts the changes of texels
	full     bool // something has been dropped to fit mostTexels
}

// update gives each wanted texture the mipmap for its footprint, and returns the textures that
// now give other colours. If it is cancelled, the atlas is as it was.
func (a *atlas) update(ctx context.Context, wanted footprints) (changed []textureKey, err error) {
	drafts, decoded, err := a.draft(ctx, wanted)
	if err != nil {
		return nil, err
	}
	for _, draft := range drafts {
		t := a.findOrAdd(draft.textureKey)
		if draft.current != t.current {
			changed = append(changed, draft.textureKey)
		}
		if draft.failure != nil && t.failure == nil {
			a.warnings = append(a.warnings, draft.warning())
		}
		*t = draft
	}
	if decoded {
		changed = append(changed, a.trim()...)
		a.pack()
	}
	return changed, nil
}

// draft returns a copy of each wanted texture with the right mipmap current, and leaves the atlas
// alone. It reports whether any image had to be decoded.
func (a *atlas) draft(ctx context.Context, wanted footprints) (drafts []cachedTexture, decoded bool, err error) {
	texelLimit := min(sharesPerTexture*mostTexels/max(len(wanted.order), 1), mostTexels)
	drafts = make([]cachedTexture, len(wanted.order))
	var workers errgroup.Group
	workers.SetLimit(min(runtime.GOMAXPROCS(0), mostDecoders))
	for i, key := range wanted.order {
		t := &drafts[i]
		t.textureKey = key
		if known := a.byKey[key]; known != nil {
			*t = *known
		}
		footprint := wanted.least[key]
		mustDecode := t.chooseMipmap(footprint, texelLimit, a.full)
		if !mustDecode {
			continue
		}
		decoded = true
		workers.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			t.decode(footprint, texelLimit)
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, false, err
	}
	return drafts, decoded, nil
}

func (a *atlas) findOrAdd(key textureKey) *cachedTexture {
	if known := a.byKey[key]; known != nil {
		return known
	}
	if a.byKey == nil {
		a.byKey = map[textureKey]*cachedTexture{}
	}
	added := &cachedTexture{textureKey: key}
	a.byKey[key] = added
	a.textures = append(a.textures, added)
	return added
}

func (a *atlas) mipmaps() (all []*Mipmap) {
	for _, t := range a.textures {
		all = append(all, t.mipmaps...)
	}
	return all
}

func (a *atlas) countTexels() (total int) {
	for _, m := range a.mipmaps() {
		for _, level := range m.Levels {
			total += len(level.Texels)
		}
	}
	return total
}

// trim makes the mipmaps fit mostTexels, and returns the textures that have lost a level.
func (a *atlas) trim() (coarsened []textureKey) {
	if a.countTexels() <= mostTexels {
		return nil
	}
	a.full = true

	// First drop the mipmaps that are not current.
	var loaded []*cachedTexture
	for _, t := range a.textures {
		if t.current != nil {
			t.mipmaps = []*Mipmap{t.current}
			loaded = append(loaded, t)
		}
	}

	// Then drop the largest level of all, until the rest fit.
	finestTexels := func(t *cachedTexture) int { return len(t.current.Levels[0].Texels) }
	total := a.countTexels()
	for total > mostTexels {
		largest := slices.MaxFunc(loaded, func(t, u *cachedTexture) int { return finestTexels(t) - finestTexels(u) })
		total -= finestTexels(largest)
		largest.current.Levels = slices.Clone(largest.current.Levels[1:])
		coarsened = append(coarsened, largest.textureKey)
	}
	return coarsened
}

// pack copies all mipmaps into a.texels. Each starts with a table, which gives the first texel and
// the size of each level. Texel 0 is what a mesh without a texture reads.
func (a *atlas) pack() {
	const mostLevels = 17 // of a mipmap whose sides fit 16 bits
	mipmaps := a.mipmaps()
	a.texels = make([][2]uint32, 1, 1+a.countTexels()+mostLevels*len(mipmaps))
	a.version++
	for _, m := range mipmaps {
		m.table = len(a.texels)
		a.texels = append(a.texels, make([][2]uint32, len(m.Levels))...)
		for i, level := range m.Levels {
			start := len(a.texels)
			a.texels[m.table+i] = [2]uint32{uint32(start), level.packedSize()}
			a.texels = append(a.texels, level.Texels...)
			m.Levels[i].Texels = a.texels[start:] // so that the host holds them once
		}
	}
}

// TextureBytes returns the size of the textures on the device.
func (a *atlas) TextureBytes() int { return texelBytes * len(a.texels) }

// mipmapOf returns the current mipmap of t, or nil if t is nil or could not be read.
func (a *atlas) mipmapOf(t *scene.Texture, material *scene.Material) *Mipmap {
	if t == nil {
		return nil
	}
	return a.byKey[keyOf(t, material)].current
}

// describeTexture returns t as a [spirv.Material] has it: where its table of levels is, how many
// levels it has, how to sample it, and its size.
func (a *atlas) describeTexture(t *scene.Texture, material *scene.Material) [4]uint32 {
	const wrapBits = 2
	m := a.mipmapOf(t, material)
	if m == nil {
		return [4]uint32{0, 1} // one level, at texel 0
	}
	wraps := map[scene.Wrap]uint32{scene.Clamp: spirv.WrapClamp, scene.Mirror: spirv.WrapMirror}
	flags := wraps[t.WrapU] | (wraps[t.WrapV] << wrapBits)
	if t.Nearest {
		flags |= spirv.Nearest
	}
	return [4]uint32{uint32(m.table), uint32(len(m.Levels)), flags, m.Levels[0].packedSize()}
}

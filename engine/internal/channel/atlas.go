package channel

import (
	"context"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// mostTexels fit the smallest storage buffer that a device may have, with room to spare.
const mostTexels = 12 << 20

// atlas holds all textures in one list, each only as fine as the voxels can show.
type atlas struct {
	Warnings []string

	pictures map[pictureKey]*picture
	order    []*picture
	texels   [][2]uint32
	version  int // counts the changes of texels
}

type pictureKey struct {
	image *scene.Image
	alpha bool // transparent texels count less when it is reduced
}

type picture struct {
	pictureKey
	footprint float64 // the least share of its side that a voxel covers
	served    float64 // the footprint that its levels were made for
	failure   error
	levels    []level
	first     int // in texels
}

func keyOf(t *scene.Texture, material *scene.Material) pictureKey {
	return pictureKey{t.Image, material != nil && material.AlphaMode != scene.AlphaOpaque}
}

func (a *atlas) ask(t *scene.Texture, material *scene.Material, p *pose.Placed) {
	if t == nil {
		return
	}
	key := keyOf(t, material)
	if a.pictures == nil {
		a.pictures = map[pictureKey]*picture{}
	}
	if a.pictures[key] == nil {
		a.pictures[key] = &picture{pictureKey: key, footprint: 1, served: 2}
		a.order = append(a.order, a.pictures[key])
	}
	footprint := pose.Note(p.Prepared, t, func() float64 { return density(p.Mesh, t) }) / p.Stretch()
	a.pictures[key].footprint = min(a.pictures[key].footprint, math.Exp2(math.Floor(math.Log2(footprint))))
}

// density returns how fast texture coordinates change on a mesh, at least, on all
// but the slowest hundredth of its area.
func density(m *scene.Mesh, t *scene.Texture) float64 {
	areas, total := map[float64]float64{}, 0.0 // by the power of 2 below the rate
	for _, triangle := range m.Triangles {
		var rate float64
		var sides [3]geom.Vec3
		for i, from := range triangle {
			to := triangle[(i+1)%3]
			a, b := uvAt(m, t, int(from)), uvAt(m, t, int(to))
			if sides[i] = geom.Widen(m.Positions[to]).Sub(geom.Widen(m.Positions[from])); sides[i] != (geom.Vec3{}) {
				rate = max(rate, math.Hypot(float64(a[0]-b[0]), float64(a[1]-b[1]))/sides[i].Len())
			}
		}
		area := sides[0].Cross(sides[1]).Len()
		areas[math.Floor(math.Log2(rate))] += area
		total += area
	}
	below := 0.0
	for _, exponent := range slices.Sorted(maps.Keys(areas)) {
		if below += areas[exponent]; below > total/100 {
			return math.Exp2(exponent)
		}
	}
	return 0
}

// update decodes the pictures that are new or now too coarse.
func (a *atlas) update(ctx context.Context) error {
	var workers errgroup.Group
	workers.SetLimit(min(runtime.GOMAXPROCS(0), 8))
	var stale []*picture
	for _, p := range a.order {
		if p.footprint < p.served && ctx.Err() == nil {
			stale = append(stale, p)
			workers.Go(func() error {
				p.decode(min(4*mostTexels/len(a.order), mostTexels))
				return nil
			})
		}
	}
	_ = workers.Wait() // they keep their failures
	for _, p := range stale {
		if p.failure != nil {
			a.Warnings = append(a.Warnings, fmt.Sprintf("texture %s is left out, and its material's factor is used: %v", p.image.Name, p.failure))
		}
	}
	if len(stale) > 0 {
		a.pack()
	}
	return ctx.Err()
}

func (p *picture) decode(most int) {
	source, err := p.image.Load()
	if err == nil && (source == nil || source.Bounds().Empty()) {
		err = fmt.Errorf("it has no pixels")
	}
	if p.failure, p.levels, p.served = err, nil, 0; err != nil {
		return
	}
	width, height := source.Bounds().Dx(), source.Bounds().Dy()
	wanted := p.footprint * float64(min(width, height))
	for ; wanted >= 2 || width*height > most || max(width, height) > math.MaxUint16; wanted /= 2 {
		if width, height = halved(width), halved(height); wanted >= 2 {
			p.served = p.footprint
		}
	}
	p.levels = pyramid(source, width, height, p.alpha)
}

// pack lists all levels, less the finest of the largest pictures if they are too many.
func (a *atlas) pack() {
	total := 0
	for _, p := range a.order {
		for _, l := range p.levels {
			total += len(l.texels)
		}
	}
	for total > mostTexels {
		p := slices.MaxFunc(a.order, func(p, q *picture) int { return p.finest() - q.finest() })
		total, p.levels, p.served = total-p.finest(), slices.Clone(p.levels[1:]), 0
	}
	a.texels, a.version = append(make([][2]uint32, 0, total+32*len(a.order)+1), [2]uint32{}), a.version+1
	for _, p := range a.order {
		p.first = len(a.texels)
		a.texels = append(a.texels, make([][2]uint32, len(p.levels))...)
		for i, l := range p.levels {
			a.texels[p.first+i] = [2]uint32{uint32(len(a.texels)), l.size()}
			a.texels = append(a.texels, l.texels...)
			p.levels[i].texels = a.texels[len(a.texels)-len(l.texels):]
		}
	}
}

func (p *picture) finest() int {
	if len(p.levels) == 0 {
		return 0
	}
	return len(p.levels[0].texels)
}

// TextureBytes returns the size of the textures on the device.
func (a *atlas) TextureBytes() int { return 8 * len(a.texels) }

// describe returns a texture as a Look has it.
func (a *atlas) describe(t *scene.Texture, material *scene.Material) [4]uint32 {
	if t == nil || a.pictures[keyOf(t, material)].finest() == 0 {
		return [4]uint32{0, 1}
	}
	p := a.pictures[keyOf(t, material)]
	wraps := map[scene.Wrap]uint32{scene.Clamp: spirv.WrapClamp, scene.Mirror: spirv.WrapMirror}
	flags := wraps[t.WrapU] | wraps[t.WrapV]<<2
	if t.Nearest {
		flags |= spirv.Nearest
	}
	return [4]uint32{uint32(p.first), uint32(len(p.levels)), flags, p.levels[0].size()}
}

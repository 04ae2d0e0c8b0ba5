package channel

import (
	"maps"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// footprints says how fine some pictures must be. A footprint is the share of a
// picture's side that one voxel covers, rounded down to a power of 2.
type footprints struct {
	least map[pictureKey]float64
	order []pictureKey // of their first use
}

func (f *footprints) add(key pictureKey, footprint float64) {
	if f.least == nil {
		f.least = map[pictureKey]float64{}
	}
	least, found := f.least[key]
	if !found {
		least = 1
		f.order = append(f.order, key)
	}
	f.least[key] = min(least, footprint)
}

// addTexture adds the footprint of a texture on an instance. The texture may be nil.
func (f *footprints) addTexture(t *scene.Texture, material *scene.Material, p *pose.Placed) {
	if t == nil {
		return
	}
	footprint := pose.Memoize(p.Prepared, t, func() float64 { return density(p.Mesh, t) }) / p.Stretch()
	f.add(keyOf(t, material), math.Exp2(math.Floor(math.Log2(footprint))))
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

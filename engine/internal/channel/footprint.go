package channel

import (
	"maps"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// footprints says how fine some textures must be. A footprint is the share of a
// texture's side that one voxel covers, rounded down to a power of 2.
type footprints struct {
	least map[textureKey]float64
	order []textureKey // of their first use
}

func (f *footprints) add(key textureKey, footprint float64) {
	if f.least == nil {
		f.least = map[textureKey]float64{}
	}
	least, found := f.least[key]
	if !found {
		least = 1
		f.order = append(f.order, key)
	}
	f.least[key] = min(least, footprint)
}

// addTexture adds the footprint of t on an instance. t may be nil.
func (f *footprints) addTexture(t *scene.Texture, material *scene.Material, instance *pose.Placed) {
	if t == nil {
		return
	}
	density := pose.Memoize(instance.Prepared, t, func() float64 { return uvDensity(instance.Mesh, t) })
	footprint := density / instance.Stretch()
	f.add(keyOf(t, material), math.Exp2(floorLog2(footprint)))
}

func floorLog2(x float64) float64 { return math.Floor(math.Log2(x)) }

// uvDensity returns how fast the coordinates in t change for each unit of length on m, rounded
// down to a power of 2. It takes the slowest rate, but ignores the slowest hundredth of the area,
// so that a few stretched triangles cannot ask for a fine texture.
func uvDensity(m *scene.Mesh, t *scene.Texture) float64 {
	areaByExponent := map[float64]float64{}
	total := 0.0
	for _, triangle := range m.Triangles {
		var rate float64
		var sides [3]geom.Vec3
		for i, from := range triangle {
			to := triangle[(i+1)%3]
			sides[i] = geom.Widen(m.Positions[to]).Sub(geom.Widen(m.Positions[from]))
			if sides[i] == (geom.Vec3{}) {
				continue
			}
			a := uvAt(m, t, int(from))
			b := uvAt(m, t, int(to))
			uvLength := math.Hypot(float64(a[0]-b[0]), float64(a[1]-b[1]))
			rate = max(rate, uvLength/sides[i].Len())
		}
		area := sides[0].Cross(sides[1]).Len()
		areaByExponent[floorLog2(rate)] += area
		total += area
	}

	slower := 0.0
	for _, exponent := range slices.Sorted(maps.Keys(areaByExponent)) {
		slower += areaByExponent[exponent]
		if slower > total/100 {
			return math.Exp2(exponent)
		}
	}
	return 0
}

package texture

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// A density is how fast the coordinates in a texture change for each unit of length on a mesh. It is
// kept as the exponent of a power of 2, rounded down, within these bounds.
const (
	leastDensity = -300 // also where the coordinates do not change
	mostDensity  = 300
)

// densities is a histogram of a surface's area, by density.
type densities struct {
	areas       [mostDensity - leastDensity + 1]float64
	total       float64
	first, last int // no area lies beyond these indices
}

func (d *densities) reset() {
	clear(d.areas[d.first : d.last+1])
	d.total = 0
}

func (d *densities) add(density int, area float64) {
	index := density - leastDensity
	if d.total == 0 { // so nothing before this counts
		d.first, d.last = index, index
	}
	d.first = min(d.first, index)
	d.last = max(d.last, index)
	d.areas[index] += area
	d.total += area
}

// quantile returns the least density that more than a share of the area does not exceed.
func (d *densities) quantile(share float64) int {
	below := 0.0
	for index := d.first; index < d.last; index++ {
		below += d.areas[index]
		if below > share*d.total {
			return index + leastDensity
		}
	}
	return d.last + leastDensity
}

// densityOf returns the density of a triangle along its fastest side, and twice its area.
func densityOf(m *scene.Mesh, uvs [][2]float32, triangle [3]uint32) (density int, area float64) {
	var squaredRate float64
	var sides [3]geom.Vec3
	for i, from := range triangle {
		to := triangle[(i+1)%3]
		sides[i] = geom.Widen(m.Positions[to]).Sub(geom.Widen(m.Positions[from]))
		if sides[i] == (geom.Vec3{}) {
			continue
		}
		u := float64(uvs[to][0]) - float64(uvs[from][0])
		v := float64(uvs[to][1]) - float64(uvs[from][1])
		squaredRate = max(squaredRate, (u*u+v*v)/sides[i].Dot(sides[i]))
	}
	area = sides[0].Cross(sides[1]).Len()
	if squaredRate == 0 {
		return leastDensity, area
	}
	return min(max(math.Ilogb(squaredRate)>>1, leastDensity), mostDensity), area
}

// measureDensities sets u.density, and how much finer each island needs the image.
func (u *Unwrap) measureDensities(uvs [][2]float32) {
	const (
		stretchedShare = 0.01 // of an island's area, which cannot ask for a fine chart
		mostStretch    = 1    // halvings, by which a chart may be finer than most of its island needs
		mostFiner      = 32   // no image can be halved more often
	)
	own := make([]int16, len(u.islands))
	var ofIsland, ofMesh densities
	for i := range u.islands {
		ofIsland.reset()
		for _, index := range u.islands[i].triangles {
			ofIsland.add(densityOf(u.mesh, uvs, u.mesh.Triangles[index]))
		}
		density := max(ofIsland.quantile(stretchedShare), ofIsland.quantile(0.5)-mostStretch)
		own[i] = int16(density)
		ofMesh.add(density, float64(u.islands[i].area)) // by its pixels, since those are what a chart costs
	}
	u.density = ofMesh.quantile(0.5)
	for i, density := range own {
		u.islands[i].finer = uint8(min(max(u.density-int(density), 0), mostFiner))
	}
}

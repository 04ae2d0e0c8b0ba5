package reference

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// rounding is the relative error of a few steps in float32, with some to spare.
const rounding = 1e-6

var plainWhite = &scene.Material{BaseColor: [4]float32{1, 1, 1, 1}}

// facet is one triangle with its attributes. Lengths are in voxels.
type facet struct {
	instance *Instance
	material *scene.Material
	vertices [3]int

	corners [3]geom.Vec3
	normal  geom.Vec3 // twice as long as the area
	axes    []int     // that the device may take for the one that it faces most; none without an area
	heights geom.Vec3 // of each corner over the opposite edge

	normals        [3]geom.Vec3 // at the corners, of unit length
	base, emissive mapping
}

func newFacet(in *Instance, triangle int) *facet {
	f := &facet{instance: in, material: in.Mesh.Material, vertices: in.verticesOf(triangle)}
	if f.material == nil {
		f.material = plainWhite
	}
	corners := cornersOf(in.Triangles[triangle])
	normal := normalOf(corners)
	f.normal = normal.float().Mul(1.0 / (lattice * lattice))
	f.axes = dominantAxes(normal)
	for i := range corners {
		f.corners[i] = corners[i].float().Mul(1.0 / lattice)
	}
	for i, vertex := range f.vertices {
		opposite := f.corners[(i+1)%3].Sub(f.corners[(i+2)%3])
		f.heights[i] = f.normal.Len() / max(opposite.Len(), 1.0/lattice)

		const shortestNormal = 1e-15
		own := in.normalAt(vertex)
		hasNormal := own.Len() > shortestNormal
		if !hasNormal {
			own = f.normal
		}
		f.normals[i] = own.Normalize()
	}
	f.base = newMapping(f, f.material.BaseColorTexture, in.BaseChart(f.vertices[0]))
	f.emissive = newMapping(f, f.material.EmissiveTexture, in.EmissiveChart(f.vertices[0]))
	return f
}

// pieceIn clips the triangle to a voxel, and takes the centroid.
func (f *facet) pieceIn(voxel volume.Coord) piece {
	if len(f.axes) == 0 {
		return piece{facet: f, weights: geom.Vec3{1, 1, 1}.Mul(1.0 / 3)}
	}
	area, centroid := measure(f.clip(voxel))
	if area == 0 {
		centroid = centreOf(voxel)
	}
	// Each side of the piece may be off by a slack.
	const longestOutline, diagonal = 12, 2
	slack := f.slackIn(voxel)
	areaDoubt := longestOutline * slack
	centroidDoubt := slack + diagonal*min(2*areaDoubt/area, 1)
	wholeArea := f.normal.Len() / 2 * (1 + rounding)

	p := f.pieceAt(centroid, f.axes[0], centroidDoubt)
	p.area = exactly(area).widened(areaDoubt).clamped(interval{0, wholeArea})
	return p
}

// sampleIn takes the point under a voxel's centre, as the slicing methods do.
func (f *facet) sampleIn(voxel volume.Coord) piece {
	centre := centreOf(voxel)
	doubt := rounding * (2 + centre.Sub(f.corners[0]).Len())
	if len(f.axes) > 1 {
		doubt = math.Inf(1)
	}
	return f.pieceAt(centre, f.axes[0], doubt)
}

func centreOf(voxel volume.Coord) geom.Vec3 {
	return geom.Vec3{float64(voxel[0]) + .5, float64(voxel[1]) + .5, float64(voxel[2]) + .5}
}

// pieceAt returns a piece without an area, at a point as seen along an axis. The point
// may be off by a distance of doubt.
func (f *facet) pieceAt(point geom.Vec3, axis int, doubt float64) piece {
	const foreshortening = 4 // with some to spare
	p := piece{facet: f}
	total := 0.0
	for i := range 3 {
		opposite := f.corners[(i+1)%3].Sub(point).Cross(f.corners[(i+2)%3].Sub(point))
		p.weights[i] = max(opposite[axis]/f.normal[axis], 0)
		total += p.weights[i]
		p.doubts[i] = foreshortening * doubt / f.heights[i]
	}
	p.weights = p.weights.Mul(1 / total)
	return p
}

// slackIn returns how far float32 may move a side of the piece in a voxel.
func (f *facet) slackIn(voxel volume.Coord) float64 {
	centre := centreOf(voxel).Sub(f.corners[0])
	slack := rounding * (2 + centre.Len())

	// Where a plane that is nearly level leaves the voxel's top or bottom, a small error
	// in its height moves that side far.
	axis := f.axes[0]
	slope := math.Hypot(f.normal[(axis+1)%3], f.normal[(axis+2)%3]) / math.Abs(f.normal[axis])
	height := math.Abs(centre.Dot(f.normal) / f.normal[axis])
	heightDoubt := rounding * (1 + math.Abs(centre[axis]))
	if slope > 0 && math.Abs(height-.5) < slope+heightDoubt {
		slack += heightDoubt / slope
	}
	return slack
}

// clip returns the part of the triangle that lies in a voxel, by Sutherland and Hodgman's method.
func (f *facet) clip(voxel volume.Coord) []geom.Vec3 {
	polygon := f.corners[:]
	for axis := range 3 {
		polygon = keepSide(polygon, axis, float64(voxel[axis]), 1)
		polygon = keepSide(polygon, axis, float64(voxel[axis]+1), -1)
	}
	return polygon
}

// keepSide returns the part of a polygon above a plane if side is 1, or below it if -1.
func keepSide(polygon []geom.Vec3, axis int, plane, side float64) []geom.Vec3 {
	kept := make([]geom.Vec3, 0, len(polygon)+1)
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		start := side * (from[axis] - plane)
		end := side * (to[axis] - plane)
		if start >= 0 {
			kept = append(kept, from)
		}
		if start*end < 0 {
			kept = append(kept, from.Add(to.Sub(from).Mul(start/(start-end))))
		}
	}
	return kept
}

// measure returns the area of a convex polygon, and its centroid if that is not 0.
func measure(polygon []geom.Vec3) (area float64, centroid geom.Vec3) {
	var moment geom.Vec3
	for i := 2; i < len(polygon); i++ {
		u := polygon[i-1].Sub(polygon[0])
		v := polygon[i].Sub(polygon[0])
		part := u.Cross(v).Len() / 2
		area += part
		moment = moment.Add(u.Add(v).Mul(part / 3))
	}
	if area == 0 {
		return 0, geom.Vec3{}
	}
	return area, polygon[0].Add(moment.Mul(1 / area))
}

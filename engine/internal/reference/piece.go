package reference

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// piece is what a triangle gives to one voxel: an area, and a point at which its
// attributes are taken.
type piece struct {
	*facet
	certain bool      // otherwise it may give nothing
	area    interval  // in voxel faces
	weights geom.Vec3 // of the corners, at the point
	doubts  geom.Vec3 // how far each weight may be off
}

// interpolate returns what the values of the three corners give at the piece's point.
func (p piece) interpolate(values geom.Vec3) interval {
	middle := p.weights.Dot(values)
	doubt := 0.0
	bounds := nothing
	for i, value := range values {
		if value != middle {
			doubt += p.doubts[i] * math.Abs(value-middle)
		}
		bounds = bounds.union(exactly(value))
	}
	return exactly(middle).widened(doubt).clamped(bounds).widened(rounding * bounds.magnitude().high)
}

// atVertices interpolates what a function gives for the index of each vertex.
func (p piece) atVertices(value func(vertex int) float64) interval {
	return p.interpolate(geom.Vec3{value(p.vertices[0]), value(p.vertices[1]), value(p.vertices[2])})
}

// albedo returns linear red, green and blue, and alpha.
func (p piece) albedo() [4]interval { return p.filteredAlbedo(smooth) }

func (p piece) filteredAlbedo(how filter) (albedo [4]interval) {
	const colourStep = 1.0 / 65535 // vertex colours have 16 bits on the device
	unit := interval{0, 1}
	texel := p.base.colourAt(p, how)
	colours := p.instance.Mesh.Colors
	for c := range albedo {
		tint := exactly(1)
		if len(colours) > 0 {
			tint = p.tint(how, func(vertex int) float64 { return toUnit(colours[vertex][c]) }).widened(colourStep)
		}
		albedo[c] = tint.times(texel[c]).scaled(float64(p.material.BaseColor[c])).widened(rounding).clamped(unit)
	}
	return albedo
}

// tint interpolates a component of the vertices' colours, or for crisp colours takes the heaviest vertex's.
func (p piece) tint(how filter, value func(vertex int) float64) interval {
	if how == smooth {
		return p.atVertices(value)
	}
	heaviest := max(p.weights[0], p.weights[1], p.weights[2])
	doubt := 2*max(p.doubts[0], p.doubts[1], p.doubts[2]) + rounding
	tint := nothing
	for i, vertex := range p.vertices {
		if p.weights[i] >= heaviest-doubt {
			tint = tint.union(exactly(value(vertex)))
		}
	}
	return tint
}

// toUnit clamps to 0 and 1, and takes NaN for 0.
func toUnit(x float32) float64 {
	if x > 0 {
		return float64(min(x, 1))
	}
	return 0
}

func (p piece) emission() (emission [3]interval) {
	texture := p.material.EmissiveTexture
	hasImage := texture != nil && texture.Image != nil && texture.Image.Load != nil
	if hasImage && p.emissive.texture == nil { // it could not be read
		return emission
	}
	texel := p.emissive.colourAt(p, smooth)
	for c := range emission {
		emission[c] = texel[c].scaled(float64(p.material.Emissive[c]))
	}
	return emission
}

// blendedNormal returns the blend of the corners' unit normals, which may be shorter.
func (p piece) blendedNormal() (normal [3]interval) {
	const skinningDoubt = 1e-4
	for c := range normal {
		atCorners := geom.Vec3{p.normals[0][c], p.normals[1][c], p.normals[2][c]}
		normal[c] = p.interpolate(atCorners).widened(skinningDoubt)
	}
	return normal
}

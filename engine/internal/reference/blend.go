package reference

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// The precision of the device's sums, as docs/methods.md states it. Albedo and normals
// have narrow sums, and all else wide ones.
const (
	narrowUnitsPerFace = 1 << 12
	narrowValueSteps   = 1 << 12
	wideUnitsPerFace   = 1 << 20
	wideValueSteps     = 1 << 30
	heaviestFaces      = 256 // each doubling beyond them costs the values a bit
)

// blender says what the channels of a voxel may be, from its pieces.
type blender interface {
	// channel returns what each component of c may be. c is neither the normal nor a lit channel,
	// and none of its values exceeds scale.
	channel(c volume.Channel, scale float64) []interval

	// normals returns the unit vectors that the normal may be.
	normals() [][3]interval
}

// byArea blends pieces by their areas, as the exact methods do.
type byArea []piece

// weights returns the pieces' areas in whole units, of which each has at least one.
func (pieces byArea) weights(unitsPerFace float64) []interval {
	weights := make([]interval, len(pieces))
	for i, p := range pieces {
		weights[i] = wholeUnits(p.area.scaled(unitsPerFace))
		if !p.certain {
			weights[i].low = 0
		}
	}
	return weights
}

func wholeUnits(a interval) interval {
	return interval{max(math.Round(a.low*(1-rounding)), 1), max(math.Round(a.high*(1+rounding)), 1)}
}

// step returns the precision of values from 0 to 1. They have the given number of steps, unless the
// voxel is so heavy that they lose bits.
func (pieces byArea) step(steps float64) float64 {
	faces := 0.0
	for _, weight := range pieces.weights(narrowUnitsPerFace) {
		faces += weight.high / narrowUnitsPerFace
	}
	return max(2*faces/heaviestFaces, 1) / steps
}

func valuesOf(pieces []piece, value func(i int) interval) []interval {
	values := make([]interval, len(pieces))
	for i := range pieces {
		values[i] = value(i)
	}
	return values
}

// largestOf returns the maximum of a value over the pieces that give anything.
func largestOf(pieces []piece, value func(i int) interval) interval {
	least := math.Inf(1)
	largest := exactly(math.Inf(-1))
	for i, v := range valuesOf(pieces, value) {
		least = min(least, v.low)
		largest.high = max(largest.high, v.high)
		if pieces[i].certain {
			largest.low = max(largest.low, v.low)
		}
	}
	largest.low = max(largest.low, least)
	return largest
}

func (pieces byArea) channel(c volume.Channel, scale float64) []interval {
	switch c.Name {
	case volume.Albedo:
		return pieces.albedo()
	case volume.Coverage:
		return []interval{pieces.blend(volume.Add, 0, func(int) interval { return exactly(1) })}
	case volume.Material:
		return pieces.largestID(func(in *Instance) uint32 { return in.MaterialID })
	case volume.Object:
		return pieces.largestID(func(in *Instance) uint32 { return in.Object })
	}
	blended := make([]interval, c.Components)
	for component := range blended {
		blended[component] = pieces.blend(c.Blend, scale, func(i int) interval {
			p := pieces[i]
			if c.Name == volume.Emissive {
				return p.emission()[component]
			}
			return p.atVertices(func(vertex int) float64 { return p.instance.valueAt(vertex, c.Name, component) })
		})
	}
	return blended
}

func (pieces byArea) largestID(idOf func(*Instance) uint32) []interval {
	id := func(i int) interval { return exactly(float64(idOf(pieces[i].instance))) }
	return []interval{largestOf(pieces, id)}
}

// blend returns what a rule makes of the pieces' values, with the precision of the wide sums.
func (pieces byArea) blend(rule volume.Blend, scale float64, value func(i int) interval) interval {
	if rule == volume.Max {
		return largestOf(pieces, value)
	}
	step := scale * pieces.step(wideValueSteps)
	values := valuesOf(pieces, func(i int) interval { return value(i).widened(step) })
	weights := pieces.weights(wideUnitsPerFace)
	if rule == volume.Average {
		return weightedMean(values, weights)
	}
	var sum interval
	for i, weight := range weights {
		sum = sum.plus(values[i].times(weight).scaled(1.0 / wideUnitsPerFace))
	}
	return sum
}

// albedo returns the mean colour, weighted by area and opacity, and the mean opacity.
func (pieces byArea) albedo() []interval {
	weights := pieces.weights(narrowUnitsPerFace)
	colours := make([][4]interval, len(pieces))
	opaque := make([]interval, len(pieces))
	opacities := make([]interval, len(pieces))
	for i, p := range pieces {
		colours[i] = p.albedo()
		opaque[i] = weights[i]
		opacities[i] = exactly(1)
		if p.material.AlphaMode != scene.AlphaBlend {
			continue
		}
		weight := wholeUnits(weights[i])
		opaque[i] = wholeUnits(weight.times(colours[i][3]))
		opacities[i] = interval{opaque[i].low / weight.high, min(opaque[i].high/weight.low, 1)}
		if !p.certain {
			opaque[i].low = 0
		}
	}
	var albedo []interval
	for c := range 3 {
		mean := weightedMean(valuesOf(pieces, func(i int) interval { return colours[i][c] }), opaque)
		albedo = append(albedo, mean.widened(pieces.step(narrowValueSteps)))
	}
	return append(albedo, weightedMean(opacities, weights))
}

func (pieces byArea) normals() (allowed [][3]interval) {
	const (
		shortestMean  = 0.25 // below it, the two sides of a wall count as cancelled
		directionStep = 0.01 // of the largest piece's normal, which is kept in 20 bits
	)
	weights := pieces.weights(narrowUnitsPerFace)
	normals := make([][3]interval, len(pieces))
	heaviest := 0.0
	for i, p := range pieces {
		normals[i] = p.blendedNormal()
		heaviest = max(heaviest, weights[i].low)
	}
	var mean [3]interval
	for c := range mean {
		mean[c] = weightedMean(valuesOf(pieces, func(i int) interval { return normals[i][c] }), weights)
		mean[c] = mean[c].widened(2 * pieces.step(narrowValueSteps))
	}
	if lengthOf(mean).high > shortestMean {
		allowed = append(allowed, directionOf(mean))
	}
	if lengthOf(mean).low > shortestMean {
		return allowed
	}

	// The mean may have cancelled, and then the largest piece gives the normal.
	for i, normal := range normals {
		if weights[i].high+1 >= heaviest { // the device drops the last bit
			direction := directionOf(normal)
			for c := range direction {
				direction[c] = direction[c].widened(directionStep)
			}
			allowed = append(allowed, direction)
		}
	}
	return allowed
}

// byMaximum keeps the largest of each byte, as the slicing methods do.
type byMaximum []piece

const byteStep = 1.0 / 255

// channel returns the albedo, since the slicing methods have no other channel that it could be asked for.
func (pieces byMaximum) channel(volume.Channel, float64) (albedo []interval) {
	for c := range 4 {
		largest := largestOf(pieces, func(i int) interval {
			if c == 3 && pieces[i].material.AlphaMode != scene.AlphaBlend {
				return exactly(1)
			}
			return pieces[i].albedo()[c]
		})
		// A render target may round either way.
		albedo = append(albedo, largest.widened(2.5*byteStep*math.Sqrt(largest.high+byteStep)))
	}
	return albedo
}

// normals keeps the positive and the negative part of each component apart.
func (pieces byMaximum) normals() (allowed [][3]interval) {
	const shortestDifference = 64 * byteStep // below it, the positive part decides
	var positive, difference [3]interval
	for c := range 3 {
		part := func(side float64) interval {
			component := func(i int) interval { return directionOf(pieces[i].blendedNormal())[c].scaled(side) }
			return largestOf(pieces, component).widened(byteStep).clamped(interval{0, 1})
		}
		positive[c] = part(1)
		difference[c] = positive[c].plus(part(-1).scaled(-1))
	}
	if lengthOf(difference).high >= shortestDifference {
		allowed = append(allowed, directionOf(difference))
	}
	if lengthOf(difference).low <= shortestDifference {
		allowed = append(allowed, directionOf(positive))
	}
	return allowed
}

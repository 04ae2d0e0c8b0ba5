package reference

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// beam is one light as it arrives at a voxel.
type beam struct {
	toLight geom.Vec3   // of unit length
	power   [3]interval // red, green and blue, on a surface that faces it
}

// beamAt returns what arrives of a light at a voxel with a normal, by KHR_lights_punctual. centre is
// in voxels.
func beamAt(light scene.Light, centre, normal geom.Vec3, occluder *volume.Volume) beam {
	grid := occluder.Grid()
	b := beam{toLight: light.Direction.Normalize().Mul(-1)}
	strength := exactly(light.Intensity)
	doubt := 10 * rounding // of the direction

	// The shadow ray starts above the voxels of the surface's own plane.
	thickness := math.Abs(normal[0]) + math.Abs(normal[1]) + math.Abs(normal[2]) // of a voxel, along the normal
	start := centre.Add(normal.Mul(1.5*thickness + 0.01))
	beyondGrid := 2*float64(slices.Max(grid.Dims[:])) + 8
	way := b.toLight
	length := beyondGrid

	if light.Kind != scene.Directional {
		position := grid.Local(light.Position)
		distance := max(position.Sub(centre).Len(), .5)
		b.toLight = position.Sub(centre).Mul(1 / distance)
		doubt += rounding * (position.Len() + centre.Len()) / distance
		strength = strength.times(falloff(light, b.toLight, distance*grid.VoxelSize, doubt))

		const lampsOwnVoxel = 1.75
		way = position.Sub(start)
		length = min(way.Len()-lampsOwnVoxel, beyondGrid)
	}

	facing := exactly(normal.Dot(b.toLight)).widened(doubt)
	if facing.high <= 0 || strength == (interval{}) {
		return b
	}
	visible := visibility(occluder, start, start.Add(way.Normalize().Mul(max(length, 0))))
	if length < 0.01 { // the device may not cast so short a ray
		visible.high = 1
	}
	if facing.low <= 0 {
		visible.low = 0
	}
	for c := range b.power {
		b.power[c] = strength.times(visible).scaled(float64(light.Color[c]))
	}
	return b
}

// falloff returns the share of a lamp's intensity that arrives at a distance in the
// scene's units. The direction and the distance have a relative error of doubt.
func falloff(light scene.Light, toLight geom.Vec3, distance, doubt float64) interval {
	unit := interval{0, 1}
	share := exactly(1).widened(4 * doubt).scaled(1 / (distance * distance))
	if light.Range > 0 {
		fade := 1 - math.Pow(min(distance/light.Range, 2), 4)
		share = share.times(exactly(fade).widened(8 * doubt).clamped(unit))
	}
	if light.Kind == scene.Spot {
		cosine := exactly(-light.Direction.Normalize().Dot(toLight)).widened(doubt)
		width := max(math.Cos(light.InnerCone)-math.Cos(light.OuterCone), 0.001)
		cone := cosine.plus(exactly(-math.Cos(light.OuterCone))).scaled(1 / width).clamped(unit)
		share = share.times(cone).times(cone)
	}
	return share
}

// visibility is 1 if no voxel is between two points, and 0 if one is. It may be either
// if the segment only grazes voxels.
func visibility(occluder *volume.Volume, from, to geom.Vec3) interval {
	grid := occluder.Grid()
	thickness := 0.002 + 2*rounding*float64(slices.Max(grid.Dims[:]))
	margin := geom.Vec3{thickness, thickness, thickness}
	near := geom.Box{Min: from, Max: from}.Extend(to)
	near = geom.Box{Min: near.Min.Sub(margin), Max: near.Max.Add(margin)}
	inWorld := geom.Box{
		Min: grid.Origin.Add(near.Min.Mul(grid.VoxelSize)),
		Max: grid.Origin.Add(near.Max.Mul(grid.VoxelSize)),
	}
	if !occluder.HasBox(inWorld) {
		return exactly(1)
	}

	// Halve a long segment, so that only the voxels close to it are tested one by one.
	const longest = 2
	if to.Sub(from).Len() > longest {
		middle := from.Add(to).Mul(.5)
		first := visibility(occluder, from, middle)
		if first.high == 0 {
			return first
		}
		return first.times(visibility(occluder, middle, to))
	}

	visible := exactly(1)
	first, last, _ := grid.Span(inWorld)
	for z := first[2]; z <= last[2]; z++ {
		for y := first[1]; y <= last[1]; y++ {
			for x := first[0]; x <= last[0]; x++ {
				centre := centreOf(volume.Coord{x, y, z})
				if !occluder.At(x, y, z) || !meetsCube(from, to, centre, .5+thickness) {
					continue
				}
				if meetsCube(from, to, centre, .5-thickness) {
					return exactly(0)
				}
				visible.low = 0
			}
		}
	}
	return visible
}

// meetsCube reports whether a segment comes within reach of a centre on every axis at once.
func meetsCube(from, to, centre geom.Vec3, reach float64) bool {
	shares := interval{0, 1}
	for axis := range 3 {
		offset := centre[axis] - from[axis]
		step := to[axis] - from[axis]
		if step == 0 && math.Abs(offset) > reach {
			return false
		}
		if step != 0 {
			within := exactly(offset).widened(reach).scaled(1 / step)
			shares = interval{max(shares.low, within.low), min(shares.high, within.high)}
		}
	}
	return shares.low <= shares.high
}

// litChannels returns light, sh and sh_rgb for a voxel of got. They follow from its
// other channels, which are checked by themselves.
func (s Shading) litChannels(got *volume.Volume, voxel volume.Coord) map[string][]interval {
	const directionDoubt = 1e-3
	value := func(channel string) []float64 { return got.Value(channel, voxel[0], voxel[1], voxel[2]) }
	normal := geom.Vec3(value(volume.Normal))
	luminance := [3]float64{0.2126, 0.7152, 0.0722}

	irradiance := make([]interval, 3)
	sh := make([]interval, 4)
	shRGB := make([]interval, 12)
	for _, light := range s.Lights {
		b := beamAt(light, centreOf(voxel), normal, s.Occluder)
		band1 := b.toLight.Mul(math.Sqrt(0.75 / math.Pi))
		harmonics := [4]float64{0.5 / math.Sqrt(math.Pi), band1[1], band1[2], band1[0]}
		cosine := exactly(max(normal.Dot(b.toLight), 0)).widened(directionDoubt)
		for c, power := range b.power {
			irradiance[c] = irradiance[c].plus(power.times(cosine))
			for i, harmonic := range harmonics {
				term := power.times(exactly(harmonic).widened(directionDoubt))
				shRGB[4*c+i] = shRGB[4*c+i].plus(term)
				sh[i] = sh[i].plus(term.scaled(luminance[c]))
			}
		}
	}
	lit := map[string][]interval{volume.SH: sh, volume.SHRGB: shRGB}
	if _, _, found := got.Layout().Find(volume.Light); found {
		albedo := value(volume.Albedo)
		emission := value(volume.Emissive)
		for c := range 3 {
			reflected := irradiance[c].scaled(albedo[c] / math.Pi)
			lit[volume.Light] = append(lit[volume.Light], reflected.plus(exactly(emission[c])))
		}
	}
	return lit
}

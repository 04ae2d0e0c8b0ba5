package volume

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// Ray is a half line in the world.
type Ray struct {
	// Origin is where the ray starts, inside the grid or not. Direction may have any
	// length but 0.
	Origin, Direction geom.Vec3

	// MaxDistance is where the ray ends, in the world's units. Zero means no limit.
	MaxDistance float64
}

// Hit is where a ray first meets a set voxel. The zero Hit is a miss.
type Hit struct {
	Found    bool    // the ray meets a set voxel; if not, the other fields are zero
	Voxel    Coord   // the voxel that it meets
	Distance float64 // from the ray's origin, in the world's units
	Normal   [3]int  // points out of the face through which it enters; zero if it starts inside
}

// noAxis stands for the axis of the face that a ray enters by, if it starts inside.
const noAxis = -1

// Cast returns the first hit of ray. A ray that is not finite, or has no direction, misses.
func (v *Volume) Cast(ray Ray) Hit {
	// The walk is in voxels: t is the distance along the ray, and axis is across the
	// face that was passed last.
	origin := v.grid.Local(ray.Origin)
	direction := safeNormalize(ray.Direction)
	t, end, axis := v.grid.clipRay(origin, direction)
	if ray.MaxDistance != 0 {
		end = min(end, ray.MaxDistance/v.grid.VoxelSize)
	}
	if !(t <= end) || v.count == 0 { // negated, so that NaN misses
		return Hit{}
	}
	var voxel Coord
	for a := range 3 {
		voxel[a] = clamp(int(origin[a]+t*direction[a]), 0, v.grid.Dims[a]-1)
	}
	for t <= end && v.grid.Contains(voxel) {
		at, cell, set := v.find(voxel)
		if set {
			hit := Hit{Found: true, Voxel: voxel, Distance: t * v.grid.VoxelSize}
			if axis != noAxis {
				hit.Normal[axis] = -int(math.Copysign(1, direction[axis]))
			}
			return hit
		}
		// Skip the largest cube around the voxel that is known to be empty.
		emptySide := at.cellSide()
		if cell == outsideRoot {
			emptySide = at.cubeSide()
		}
		t, axis = leaveCube(&voxel, emptySide, origin, direction)
	}
	return Hit{}
}

// safeNormalize returns d at unit length. It scales d by a power of 2 first, since the
// squares of its components might overflow or vanish.
func safeNormalize(d geom.Vec3) geom.Vec3 {
	_, exponent := math.Frexp(max(math.Abs(d[0]), math.Abs(d[1]), math.Abs(d[2])))
	scaled := geom.Vec3{math.Ldexp(d[0], -exponent), math.Ldexp(d[1], -exponent), math.Ldexp(d[2], -exponent)}
	return scaled.Normalize()
}

// leaveCube moves voxel along a ray, to the first voxel beyond the aligned cube of the
// given side around it. It returns the distance to there, and the axis that it steps along.
func leaveCube(voxel *Coord, side int, origin, direction geom.Vec3) (t float64, axis int) {
	withinCube := side - 1 // the bits of an index that vary within the cube

	// The ray leaves by the nearest of the faces ahead of it.
	t = math.Inf(1)
	for a := range 3 {
		face := voxel[a] &^ withinCube
		if direction[a] > 0 {
			face += side
		}
		distance := (float64(face) - origin[a]) / direction[a]
		if direction[a] != 0 && distance < t {
			t = distance
			axis = a
		}
	}

	// On the other axes the voxel never moves back, whatever the rounding, so that the walk ends.
	for a := range 3 {
		low := voxel[a] &^ withinCube
		high := voxel[a] | withinCube
		reached := int(math.Floor(origin[a] + t*direction[a]))
		switch {
		case a == axis && direction[a] > 0:
			voxel[a] = high + 1
		case a == axis:
			voxel[a] = low - 1
		case direction[a] > 0:
			voxel[a] = clamp(reached, voxel[a], high)
		default:
			voxel[a] = clamp(reached, low, voxel[a])
		}
	}
	return max(t, 0), axis
}

// clipRay returns the distances between which a ray, given in voxels, lies in the grid,
// and the axis across which it enters. For a ray that misses, start is beyond end.
func (g Grid) clipRay(origin, direction geom.Vec3) (start, end float64, axis int) {
	if !origin.IsFinite() || !direction.IsFinite() || direction == (geom.Vec3{}) {
		return 1, 0, noAxis
	}
	end = math.Inf(1)
	axis = noAxis
	for a := range 3 {
		size := float64(g.Dims[a])
		if direction[a] == 0 {
			if origin[a] < 0 || origin[a] >= size {
				return 1, 0, noAxis
			}
			continue
		}
		toLowFace := -origin[a] / direction[a]
		toHighFace := (size - origin[a]) / direction[a]
		end = min(end, max(toLowFace, toHighFace))
		enter := min(toLowFace, toHighFace)
		if enter > start {
			start = enter
			axis = a
		}
	}
	return start, end, axis
}

package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// A grid that scrolls must round every vertex as it did before. So a place on the lattice is
// found in two parts, whole voxels and the rest, and the rest does not depend on the whole
// voxels of the grid's origin.

const (
	// restStep is what the rest is rounded to, in lattice units. Up to 2^33 units, the sum of
	// both parts is then exact in a float64.
	restStep = 1.0 / (1 << 20)

	// An origin that has been moved by whole voxels is off by a few of its last bits. So far from
	// 0, the rest is rounded to droppedUlps of those instead, but to no more than coarsestStep.
	// Points are rounded as origins are, so that the two cancel where they are equal.
	droppedUlps  = 256
	coarsestStep = 1.0 / 64

	// mostWholeVoxels is where a float64 stops telling the rest.
	mostWholeVoxels = 1 << 44
)

// split returns x in whole voxels of the given size, and the rest in lattice units.
func split(x, voxelSize float64) (whole, rest float64) {
	const mantissaBits = 53
	_, exponent := math.Frexp(x / voxelSize * spirv.Lattice)
	step := math.Ldexp(droppedUlps, exponent-mantissaBits)
	step = min(max(step, restStep), coarsestStep)

	whole = math.Round(x / voxelSize)
	rest = math.FMA(-whole, voxelSize, x) / voxelSize * spirv.Lattice
	rest = math.Round(rest/step) * step
	// Half a voxel could go either way, so make the rest positive.
	carry := math.Floor(rest / spirv.Lattice)
	return whole + carry, rest - carry*spirv.Lattice
}

// OnLattice returns where point, which is in the world, lies on the lattice of grid.
func OnLattice(point geom.Vec3, grid volume.Grid) (place geom.Vec3) {
	for axis, x := range point {
		originWhole, originRest := split(grid.Origin[axis], grid.VoxelSize)
		whole, rest := split(x, grid.VoxelSize)
		place[axis] = (whole-originWhole)*spirv.Lattice + (rest - originRest)
		if !(math.Abs(originWhole) < mostWholeVoxels && math.Abs(whole) < mostWholeVoxels) {
			// Subtract before scaling, while large offsets still cancel exactly.
			place[axis] = (x - grid.Origin[axis]) / grid.VoxelSize * spirv.Lattice
		}
	}
	return place
}

// OffsetBetween returns by how many voxels the origin of to lies beyond that of from. It reports
// false unless the two grids have one lattice, on which all places differ by just that.
func OffsetBetween(from, to volume.Grid) (offset pass.Offset, isWhole bool) {
	const farthest = 1 << 24 // voxels, so that places stay below 2^33 units
	if from.VoxelSize != to.VoxelSize {
		return pass.Offset{}, false
	}
	for axis := range 3 {
		if from.Origin[axis] == to.Origin[axis] {
			continue
		}
		fromWhole, fromRest := split(from.Origin[axis], from.VoxelSize)
		toWhole, toRest := split(to.Origin[axis], to.VoxelSize)
		isExact := max(math.Abs(fromWhole), math.Abs(toWhole)) < mostWholeVoxels
		if !isExact || fromRest != toRest || math.Abs(toWhole-fromWhole) > farthest {
			return pass.Offset{}, false
		}
		offset[axis] = int(toWhole - fromWhole)
	}
	return offset, true
}

// InUnits returns offset in lattice units.
func InUnits(offset pass.Offset) geom.Vec3 {
	return geom.Vec3{float64(offset[0]), float64(offset[1]), float64(offset[2])}.Mul(spirv.Lattice)
}

// ShiftedBox returns box, which is on the lattice, moved by offset.
func ShiftedBox(box geom.Box, offset pass.Offset) geom.Box {
	return geom.Box{Min: box.Min.Add(InUnits(offset)), Max: box.Max.Add(InUnits(offset))}
}

// Shifted returns the instance moved by offset. That is where [Place] would put it on a grid
// whose origin is as many voxels less.
func (p Placed) Shifted(offset pass.Offset) Placed {
	for axis, units := range InUnits(offset) {
		p.Transform[translation+axis] += units
	}
	p.Reach = ShiftedBox(p.Reach, offset)
	return p
}

// WholeVoxels returns the whole voxels of the instance's translation, as far as they are exact.
func (p *Placed) WholeVoxels() (offset pass.Offset) {
	for axis := range 3 {
		voxels := math.Floor(p.Transform[translation+axis] / spirv.Lattice)
		offset[axis] = int(min(max(voxels, -mostWholeVoxels), mostWholeVoxels))
	}
	return offset
}

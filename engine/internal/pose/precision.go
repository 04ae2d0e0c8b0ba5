package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// guardBox returns the part of the lattice in which vertices may lie.
func guardBox(dims [3]int) geom.Box {
	var box geom.Box
	for a := range 3 {
		box.Min[a], box.Max[a] = -spirv.Guard, float64(dims[a]*spirv.Lattice+spirv.Guard)
	}
	return box
}

// fitsDevice reports whether the shader's arithmetic can place a mesh with the
// given bounds: it stays in the guard box, and no product overflows.
func fitsDevice(box geom.Box, toLattice geom.Mat4, dims [3]int) bool {
	for c := range 3 {
		farthest := max(math.Abs(box.Min[c]), math.Abs(box.Max[c]))
		for _, factor := range toLattice.Column(c) {
			if factor = math.Abs(factor); !(factor < 1e30 && factor*farthest < 1<<29) || factor > 0 && farthest > 1e30 {
				return false
			}
		}
	}
	guard := guardBox(dims)
	return guard.Union(box.Transform(toLattice)) == guard
}

func placementOf(toLattice geom.Mat4) spirv.Placement {
	var p spirv.Placement
	for r := range 3 {
		for c := range 3 {
			value := toLattice[4*c+r]
			coarse := math.Float32frombits(math.Float32bits(float32(value)) &^ (1<<(24-spirv.CoarseBits) - 1))
			p.Coarse[c][r], p.Fine[c][r] = coarse, float32(value-float64(coarse))
		}
		whole := math.Floor(toLattice[12+r])
		p.Whole[r], p.Fraction[r] = int32(int64(whole)), float32(toLattice[12+r]-whole)
	}
	return p
}

package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// The limits of the arithmetic in shaders/pose/snap.comp.
const (
	// maxFloat keeps well clear of the largest float32.
	maxFloat = 1e30

	// maxProduct bounds an element of the transform times a coordinate. The shader sums three
	// such products as an int32.
	maxProduct = 1 << 29
)

// fitsDevice reports whether the shader can snap vertices in box with the given transform, on
// a grid of dims voxels: no product overflows, and the results stay in the guard band.
func fitsDevice(box geom.Box, toLattice geom.Mat4, dims [3]int) bool {
	for axis := range 3 {
		farthest := max(math.Abs(box.Min[axis]), math.Abs(box.Max[axis]))
		for _, element := range toLattice.Column(axis) {
			if !productFits(math.Abs(element), farthest) {
				return false
			}
		}
	}
	return holds(guardBand(dims), box.Transform(toLattice))
}

// productFits reports whether the shader can multiply coordinate by factor. Neither is
// negative. It is false for NaN.
func productFits(factor, coordinate float64) bool {
	if factor > 0 && coordinate > maxFloat {
		return false
	}
	return factor < maxFloat && factor*coordinate < maxProduct
}

// holds reports whether inner lies within outer.
func holds(outer, inner geom.Box) bool { return outer.Union(inner) == outer }

// splitTransform returns toLattice as the shader takes it. Each element becomes the sum of two
// numbers, which together have about 35 bits of precision where a float32 has 24.
func splitTransform(toLattice geom.Mat4) spirv.Placement {
	var p spirv.Placement
	for row := range 3 {
		for column := range 3 {
			element := toLattice[4*column+row]
			coarse := keepCoarseBits(float32(element))
			p.Coarse[column][row] = coarse
			p.Fine[column][row] = float32(element - float64(coarse))
		}
		offset := toLattice[translation+row]
		whole := math.Floor(offset)
		p.Whole[row] = int32(int64(whole)) // it may wrap around, as the shader's sum then does
		p.Fraction[row] = float32(offset - whole)
	}
	return p
}

// keepCoarseBits cuts x down to its leading spirv.CoarseBits significant bits. The product
// of two such numbers is exact in a float32.
func keepCoarseBits(x float32) float32 {
	const (
		significantBits = 24 // of a float32
		fineBits        = (1 << (significantBits - spirv.CoarseBits)) - 1
	)
	return math.Float32frombits(math.Float32bits(x) &^ fineBits)
}

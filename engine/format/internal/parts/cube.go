package parts

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// Child returns the cell of cube with the given number. The 4x4x4 cells are numbered
// as in a [volume.Block].
func Child(cube volume.Cube, cell int) volume.Cube {
	side := cube.Size / 4
	x := cube.Min[0] + (cell&3)*side
	y := cube.Min[1] + ((cell>>2)&3)*side
	z := cube.Min[2] + (cell>>4)*side
	return volume.Cube{Min: volume.Coord{x, y, z}, Size: side}
}

// Around returns the aligned cube that holds c. Its side must be a power of two.
func Around(c volume.Coord, side int) volume.Cube {
	alignMask := -side
	return volume.Cube{Min: volume.Coord{c[0] & alignMask, c[1] & alignMask, c[2] & alignMask}, Size: side}
}

// Parent returns the cube of which cube is a child.
func Parent(cube volume.Cube) volume.Cube { return Around(cube.Min, 4*cube.Size) }

// Order compares cubes by the order of their voxels, and gives 0 if they overlap.
func Order(a, b volume.Cube) int {
	side := max(a.Size, b.Size)
	return Around(a.Min, side).Min.Compare(Around(b.Min, side).Min)
}

// Overlapping returns the range of sorted cubes that share voxels with cube.
func Overlapping(cubes []volume.Cube, cube volume.Cube) (first, end int) {
	first, _ = slices.BinarySearchFunc(cubes, cube, Order)
	end = first
	for end < len(cubes) && Order(cubes[end], cube) == 0 {
		end++
	}
	return first, end
}

// CheckShape returns an error unless a source can be asked for the part in cube.
func CheckShape(cube volume.Cube) error {
	isPowerOf4 := bits.OnesCount(uint(cube.Size)) == 1 && bits.TrailingZeros(uint(cube.Size))%2 == 0
	sizeInRange := cube.Size >= volume.PartSize && cube.Size <= volume.MaxDim
	// MaxDim is a power of two, so this is below it only if every coordinate is, and none is negative.
	cornerInRange := uint(cube.Min[0]|cube.Min[1]|cube.Min[2]) < volume.MaxDim
	if !isPowerOf4 || !sizeInRange || !cornerInRange || Around(cube.Min, cube.Size) != cube {
		return fmt.Errorf("the cube of side %d at %v is not a part of a volume", cube.Size, cube.Min)
	}
	return nil
}

// CheckCubes returns an error unless cubes could be those of a [volume.Source].
func CheckCubes(cubes []volume.Cube, grid volume.Grid) error {
	for i, cube := range cubes {
		if err := CheckShape(cube); err != nil {
			return err
		}
		isFull := cube.Size > volume.PartSize
		switch {
		case !grid.Contains(cube.Min) || (isFull && !Inside(cube, grid)):
			return fmt.Errorf("the cube of side %d at %v lies outside the grid", cube.Size, cube.Min)
		case i > 0 && Order(cubes[i-1], cube) >= 0:
			return fmt.Errorf("the cube at %v is repeated or out of order", cube.Min)
		}
	}
	return nil
}

// Inside reports whether all of a cube lies in the grid.
func Inside(cube volume.Cube, grid volume.Grid) bool {
	last := cube.Size - 1
	return grid.Contains(volume.Coord{cube.Min[0] + last, cube.Min[1] + last, cube.Min[2] + last})
}

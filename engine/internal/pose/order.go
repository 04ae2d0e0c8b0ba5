package pose

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// A sort key has a triangle's Morton code in its high bits, and its index in the low ones.
const (
	axisBits  = 11 // of the Morton code, for each axis
	axisMask  = (1 << axisBits) - 1
	indexBits = 64 - 3*axisBits
	indexMask = (1 << indexBits) - 1
)

// inSpaceOrder sorts triangles by the Morton order of their centres in box. The triangles
// of one thread are then neighbours at any resolution, so that their fragments merge, and
// any run of triangles has small bounds.
func inSpaceOrder(positions [][3]float32, triangles [][3]uint32, box geom.Box) [][3]uint32 {
	keys := sortByCode(mortonKeys(positions, triangles, box))

	// The threads of a strip take turns at the triangles of a batch. Deal the triangles out
	// in the same way, so that each thread gets a consecutive run of the sorted order.
	ordered := make([][3]uint32, len(triangles))
	next := 0
	for batch := range slices.Chunk(ordered, spirv.Strip*spirv.MostItemsPerThread) {
		for thread := range spirv.Strip {
			for i := thread; i < len(batch); i += spirv.Strip {
				batch[i] = triangles[keys[next]&indexMask]
				next++
			}
		}
	}
	return ordered
}

// mortonKeys returns the sort key of each triangle.
func mortonKeys(positions [][3]float32, triangles [][3]uint32, box geom.Box) []uint64 {
	// The sum of three corners stands for the centre, so all lengths are tripled.
	size := box.Size()
	scale := axisMask / (3 * max(size[0], size[1], size[2]))

	keys := make([]uint64, len(triangles))
	for i, t := range triangles {
		a, b, c := &positions[t[0]], &positions[t[1]], &positions[t[2]]
		var code uint64
		for axis := range 3 {
			sum := float64(a[axis]) + float64(b[axis]) + float64(c[axis]) - 3*box.Min[axis]
			cell := uint64(int64(sum*scale)) & axisMask
			code |= spatial.SpreadBits(cell) << axis
		}
		keys[i] = (code << indexBits) | uint64(i)
	}
	return keys
}

// sortByCode sorts keys by their Morton codes, and overwrites its argument. It is a radix
// sort, which is several times as fast here as a general one.
func sortByCode(keys []uint64) []uint64 {
	const fewKeys = 256 // for which its tables cost more than it saves
	if len(keys) < fewKeys {
		slices.Sort(keys)
		return keys
	}
	const (
		digitBits = axisBits // so that three rounds cover the code
		digitMask = (1 << digitBits) - 1
	)
	spare := make([]uint64, len(keys))
	for shift := indexBits; shift < 64; shift += digitBits {
		// Count the keys with each digit, and turn the counts into where those keys start.
		var starts [1 << digitBits]uint32
		for _, key := range keys {
			starts[(key>>shift)&digitMask]++
		}
		var total uint32
		for digit, count := range starts {
			starts[digit] = total
			total += count
		}

		for _, key := range keys {
			next := &starts[(key>>shift)&digitMask]
			spare[*next] = key
			*next++
		}
		keys, spare = spare, keys
	}
	return keys
}

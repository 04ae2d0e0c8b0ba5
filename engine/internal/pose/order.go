package pose

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

const (
	cellBits  = 11 // of a Morton code, for each axis
	indexBits = 64 - 3*cellBits
)

// inSpaceOrder returns the triangles in the Morton order of their centres. Those of
// one thread are then neighbours at any resolution, so that their fragments merge,
// and a run of them has small bounds.
func inSpaceOrder(positions [][3]float32, triangles [][3]uint32, box geom.Box) [][3]uint32 {
	size := box.Size()
	scale := (1<<cellBits - 1) / (3 * max(size[0], size[1], size[2]))
	keys := make([]uint64, len(triangles))
	for i, t := range triangles {
		a, b, c := &positions[t[0]], &positions[t[1]], &positions[t[2]]
		var code uint64
		for axis := range 3 {
			sum := float64(a[axis]) + float64(b[axis]) + float64(c[axis]) - 3*box.Min[axis]
			code |= spreadBits(uint64(int64(sum*scale))&(1<<cellBits-1)) << axis
		}
		keys[i] = code<<indexBits | uint64(i)
	}
	ordered := make([][3]uint32, len(triangles))
	keys = sortByCode(keys)
	// Deal them out as the threads of a strip take them.
	for strip := range slices.Chunk(ordered, spirv.Strip*spirv.MostItemsAThread) {
		for thread := range spirv.Strip {
			for i := thread; i < len(strip); i += spirv.Strip {
				strip[i], keys = triangles[keys[0]&(1<<indexBits-1)], keys[1:]
			}
		}
	}
	return ordered
}

// spreadBits puts two zero bits before each bit.
func spreadBits(v uint64) uint64 {
	v = (v | v<<16) & 0xff0000ff
	v = (v | v<<8) & 0xf00f00f00f
	v = (v | v<<4) & 0xc30c30c30c3
	return (v | v<<2) & 0x249249249249
}

// sortByCode is a radix sort, several times as fast here as a general one.
func sortByCode(keys []uint64) []uint64 {
	spare := make([]uint64, len(keys))
	for shift := indexBits; shift < 64; shift += cellBits {
		var starts [1 << cellBits]uint32
		for _, key := range keys {
			starts[key>>shift&(1<<cellBits-1)]++
		}
		var total uint32
		for digit, count := range starts {
			starts[digit], total = total, total+count
		}
		for _, key := range keys {
			next := &starts[key>>shift&(1<<cellBits-1)]
			spare[*next] = key
			*next++
		}
		keys, spare = spare, keys
	}
	return keys
}

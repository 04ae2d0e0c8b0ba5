package stl

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// weldBlock is the number of triangles whose table of vertices stays in the cache.
const weldBlock = 1 << 13

// point is the bits of a position. Unlike floats, equal bits compare equal even for a NaN.
type point struct{ x, y, z uint32 }

func pointOf(x, y, z uint32) point { return point{unsignedZero(x), unsignedZero(y), unsignedZero(z)} }

// unsignedZero turns the bits of -0 into those of 0, so that the two are welded.
func unsignedZero(float uint32) uint32 {
	const negativeZero = 1 << 31
	if float == negativeZero {
		return 0
	}
	return float
}

func (p point) position() [3]float32 {
	return [3]float32{math.Float32frombits(p.x), math.Float32frombits(p.y), math.Float32frombits(p.z)}
}

// hashKeys are random, so that no file can be made to collide. The mesh does not
// depend on them.
var hashKeys = [2]uint64{rand.Uint64(), rand.Uint64()}

// slot returns where the search for p starts in a table of the given size.
func (p point) slot(size int) int {
	const goldenRatio = 0x9e3779b97f4a7c15 // as a fraction of 2⁶⁴; it spreads the bits
	high, low := bits.Mul64((uint64(p.x)<<32)^uint64(p.y)^hashKeys[0], uint64(p.z)^hashKeys[1])
	// The upper half of a product with size is below size, and needs no division.
	slot, _ := bits.Mul64((high^low)*goldenRatio, uint64(size))
	return int(slot)
}

// weld returns a mesh of count triangles in which equal corners are one vertex,
// numbered in the order of first use. Neighbours in a file mostly touch, so each
// block is welded alone first, which leaves little for the slow, large table.
func weld(count int, corner func(triangle, k int) point) *scene.Mesh {
	triangles := make([][3]uint32, count)
	block := func(b int) [][3]uint32 {
		return triangles[b*weldBlock : min((b+1)*weldBlock, count)]
	}
	parts := make([][]point, (count+weldBlock-1)/weldBlock)
	parallel.Each(len(parts), func(b int) { parts[b] = weldAlone(block(b), b*weldBlock, corner) })

	points := parallel.Concat(parts)
	numbers, distinct := numberPoints(points)
	positions := make([][3]float32, 0, distinct)
	for i, p := range points {
		isFirstUse := int(numbers[i]) == len(positions)
		if isFirstUse {
			positions = append(positions, p.position())
		}
	}

	// Renumber each block's triangles from its own points to the mesh's.
	starts := make([]int, len(parts))
	for b := 1; b < len(parts); b++ {
		starts[b] = starts[b-1] + len(parts[b-1])
	}
	parallel.Each(len(parts), func(b int) {
		own := block(b)
		numbers := numbers[starts[b]:]
		for i := range own {
			t := &own[i]
			t[0] = numbers[t[0]]
			t[1] = numbers[t[1]]
			t[2] = numbers[t[2]]
		}
	})
	return &scene.Mesh{Positions: positions, Triangles: triangles}
}

type blockScratch struct {
	table  [8 * weldBlock]uint16 // an index plus 1
	points [3 * weldBlock]point
}

var blockScratches = sync.Pool{New: func() any { return new(blockScratch) }}

// weldAlone fills the triangles of a block, and returns the points that they index.
func weldAlone(triangles [][3]uint32, first int, corner func(triangle, k int) point) []point {
	scratch := blockScratches.Get().(*blockScratch)
	defer blockScratches.Put(scratch)
	table := scratch.table[:8*len(triangles)]
	points := scratch.points[:0]
	clear(table)
	for i := range triangles {
		for k := range 3 {
			p := corner(first+i, k)
			slot := p.slot(len(table))
			for table[slot] != 0 && points[table[slot]-1] != p {
				slot = (slot + 1) % len(table)
			}
			if table[slot] == 0 {
				points = append(points, p)
				table[slot] = uint16(len(points))
			}
			triangles[i][k] = uint32(table[slot] - 1)
		}
	}
	return append([]point(nil), points...)
}

// numberPoints gives equal points one number, in the order of first use.
func numberPoints(points []point) (numbers []uint32, distinct int) {
	// A slot of the hash table ends up with 1 plus the least index of its point, in
	// whatever order the tasks run. numbers[i] holds three things in turn: the slot of
	// point i, the least index of an equal point, and its number.
	table := make([]atomic.Uint32, min(2*uint64(len(points)), math.MaxUint32))
	numbers = make([]uint32, len(points))
	parallel.Ranges(len(points), func(start, end int) {
		for i := start; i < end; i++ {
			numbers[i] = uint32(points[i].slot(len(table)))
		}
		for i := start; i < end; i++ {
			slot := numbers[i]
			own := uint32(i + 1)
			for {
				held := table[slot].Load()
				if held != 0 && points[held-1] != points[i] { // another point has this slot
					slot = (slot + 1) % uint32(len(table))
					continue
				}
				if held != 0 && held < own { // an earlier equal point has it
					break
				}
				claimed := table[slot].CompareAndSwap(held, own)
				if claimed {
					break
				}
			}
			numbers[i] = slot
		}
	})
	parallel.Ranges(len(points), func(start, end int) {
		for i := start; i < end; i++ {
			numbers[i] = table[numbers[i]].Load() - 1
		}
	})
	for i, first := range numbers {
		if int(first) == i {
			numbers[i] = uint32(distinct)
			distinct++
		} else {
			numbers[i] = numbers[first]
		}
	}
	return numbers, distinct
}

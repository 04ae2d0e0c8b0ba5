// Package dense turns a sparse volume into the runs of a dense array, and back.
package dense

import (
	"math"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/pipeline"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Array is a box of voxels, laid out in planes of rows.
type Array struct {
	Dims [3]int // along x, y and z
	Axes [3]int // from the one that changes slowest to the fastest
}

// Len returns the number of elements.
func (a Array) Len() int64 { return int64(a.Dims[0]) * int64(a.Dims[1]) * int64(a.Dims[2]) }

// arrange returns c's plane, row and column.
func (a Array) arrange(c [3]int) [3]int { return [3]int{c[a.Axes[0]], c[a.Axes[1]], c[a.Axes[2]]} }

// cellOf returns the bit in a brick's mask for a plane, row and column of it.
func (a Array) cellOf(plane, row, column int) int {
	return (plane << (2 * a.Axes[0])) | (row << (2 * a.Axes[1])) | (column << (2 * a.Axes[2]))
}

const layersInPart = volume.PartSize / volume.BrickSize

// patch is where a block meets a layer of four planes.
type patch struct {
	mask              uint64 // a brick's, with its planes 16 bits apart and its rows 4
	row, column, size uint16 // the row counts from the start of the band
}

// band is the rows of one part's height, in a slab that is one part thick.
type band [layersInPart][]patch

// Runs calls emit for the longest runs of set and of empty elements in r, in order.
// The array must cover the grid. One slab of bricks is in memory at a time.
func (a Array) Runs(r *parts.Reader, emit func(set bool, length int64) error) error {
	size := a.arrange(a.Dims)
	slabs := make([][]volume.Cube, partsIn(size[0]))
	for _, cube := range r.SmallCubes() {
		slab := cube.Min[a.Axes[0]] / volume.PartSize
		slabs[slab] = append(slabs[slab], cube)
	}
	joined := joiner{emit: emit}
	for slab, cubes := range slabs {
		bands, err := a.loadSlab(r, cubes)
		if err != nil {
			return err
		}
		scanBand := func(i int) ([]uint32, error) {
			plane := i / len(bands)
			b := i % len(bands)
			rows := min(size[1]-b*volume.PartSize, volume.PartSize)
			return scan(bands[b][plane/4], plane%4, rows, size[2]), nil
		}
		planes := min(size[0]-slab*volume.PartSize, volume.PartSize)
		if err := pipeline.Run(planes*len(bands), scanBand, joined.add); err != nil {
			return err
		}
	}
	if err := r.CheckCount(joined.voxels); err != nil {
		return err
	}
	return joined.flush()
}

func partsIn(voxels int) int { return (voxels + volume.PartSize - 1) / volume.PartSize }

// loadSlab reads the parts in cubes, which are one slab, and sorts their patches into bands.
func (a Array) loadSlab(r *parts.Reader, cubes []volume.Cube) ([]band, error) {
	load := func(i int) (*band, error) {
		part, err := r.Part(cubes[i])
		if err != nil {
			return nil, err
		}
		return a.patches(part), nil
	}
	bands := make([]band, partsIn(a.Dims[a.Axes[1]]))
	done := 0
	err := parts.Run(r, len(cubes), load, func(next *band) error {
		b := &bands[cubes[done].Min[a.Axes[1]]/volume.PartSize]
		for layer := range b {
			b[layer] = append(b[layer], next[layer]...)
		}
		done++
		return nil
	})
	return bands, err
}

// patches returns a patch for each block of part in each layer that it meets.
func (a Array) patches(part *volume.Volume) *band {
	var arranged [64]uint64 // the bit in a patch's mask for each bit in a brick's
	for i := range 64 {
		arranged[a.cellOf(i>>4, (i>>2)&3, i&3)] = 1 << i
	}
	var b band
	for block := range part.Blocks() {
		at := a.arrange(block.Min)
		p := patch{
			mask:   block.Mask,
			row:    uint16(at[1] % volume.PartSize),
			column: uint16(at[2]),
			size:   uint16(block.Size),
		}
		if p.mask != math.MaxUint64 {
			p.mask = 0
			for mask := block.Mask; mask != 0; mask &= mask - 1 { // each set bit, from the lowest
				p.mask |= arranged[bits.TrailingZeros64(mask)]
			}
		}
		firstLayer := at[0] % volume.PartSize / 4
		for layer := firstLayer; layer < firstLayer+block.Size/4; layer++ {
			b[layer] = append(b[layer], p)
		}
	}
	return &b
}

// scan returns the lengths of the runs in one plane of a band: of empty elements
// and of set ones in turn. Any may be 0.
func scan(patches []patch, plane, rows, columns int) []uint32 {
	if len(patches) == 0 {
		return []uint32{uint32(rows * columns)}
	}
	words := columns/64 + 1                  // with an empty bit after each row, which ends its last run
	bitmap := make([]uint64, (rows+3)*words) // a brick may reach three rows past the last
	paint(bitmap, words, patches, plane)

	runs := make([]uint32, 0, 2*len(patches))
	last := 0
	for row := range rows {
		var carry uint64
		for i, word := range bitmap[row*words:][:words] {
			// A run starts at each bit that differs from the bit before it.
			for edges := word ^ ((word << 1) | carry); edges != 0; edges &= edges - 1 {
				edge := row*columns + 64*i + bits.TrailingZeros64(edges)
				runs = append(runs, uint32(edge-last))
				last = edge
			}
			carry = word >> 63
		}
	}
	return append(runs, uint32(rows*columns-last))
}

// paint sets the bits that patches have in one of their four planes. A row of bitmap
// has the given number of words.
func paint(bitmap []uint64, words int, patches []patch, plane int) {
	for _, p := range patches {
		start := int(p.row)*words + int(p.column)/64
		size := int(p.size)
		for row := range size {
			line := (p.mask >> (16*plane + 4*(row&3))) & 15
			if size > volume.BrickSize { // a larger block is full
				line = (1 << size) - 1
			}
			for word := range (size + 63) / 64 {
				bitmap[start+row*words+word] |= line << (p.column % 64)
			}
		}
	}
}

// joiner makes one run of those that continue each other.
type joiner struct {
	emit   func(set bool, length int64) error
	set    bool
	length int64 // of the current run
	voxels int64 // set elements in all runs so far
}

func (j *joiner) add(runs []uint32) error {
	for i, length := range runs {
		set := i%2 == 1
		if length > 0 && set != j.set {
			if err := j.flush(); err != nil {
				return err
			}
			j.set = set
		}
		j.length += int64(length)
		j.voxels += int64(length) * int64(i%2)
	}
	return nil
}

// flush emits the current run, unless it is empty.
func (j *joiner) flush() error {
	if j.length == 0 {
		return nil
	}
	length := j.length
	j.length = 0
	return j.emit(j.set, length)
}

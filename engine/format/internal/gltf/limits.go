package gltf

import "fmt"

// Sizes in bytes, for the budget.
const (
	wordSize     = 4 // a decoded component: a float32 or a uint32
	triangleSize = 3 * wordSize
)

const (
	maxDepth      = 1 << 14 // levels of nodes
	maxPlacements = 1 << 22 // primitives, counted once for each place they have

	// Accessors may overlap, or have no data at all, so a small file could ask
	// for any amount of memory. The densest honest data, a strip with one-byte
	// indices, grows 16 times.
	freeBytes    = 64 << 20
	maxExpansion = 64

	// Compressed data gets a further allowance. With its decoder's working memory, a flat
	// grid grows about 700 times.
	freeCompressedBytes    = 256 << 20
	maxCompressedExpansion = 1024
)

// budget keeps what a file decodes to in proportion to its size.
type budget struct {
	inputBytes      int // in the file, and in the side files read so far
	compressedBytes int // given to a decoder so far
	decodedBytes    int // reserved so far
	placements      int
}

// reserve must precede the allocation of count elements of the given size.
func (b *budget) reserve(count, size int) error {
	limit := freeBytes + maxExpansion*b.inputBytes
	if b.compressedBytes > 0 {
		// Buffer views may overlap, but no byte of the input counts twice.
		limit += freeCompressedBytes + maxCompressedExpansion*min(b.compressedBytes, b.inputBytes)
	}
	if count > (limit-b.decodedBytes)/size {
		return fmt.Errorf("%d more elements would take the decoded data past its limit of %d MiB "+
			"for a file of this size: %s",
			count, limit>>20, exportAgain)
	}
	b.decodedBytes += count * size
	return nil
}

// place counts copies of a mesh that has the given number of primitives.
func (b *budget) place(copies, primitives int) error {
	if primitives > 0 && copies > (maxPlacements-b.placements)/primitives {
		return fmt.Errorf("the scene places more than %d primitives: split it, or join its meshes", maxPlacements)
	}
	b.placements += copies * primitives
	return nil
}

// Package tree builds the sparse N-ary tree of a frame's voxels on the device, and copies it
// to and from the host.
//
// It takes a list of fragments from package surface or slicing. It gives a pool of cells,
// laid out as shaders/lib/voxkiln.glsl describes, which the passes for channels, fills,
// queries and pictures read. Package frame records it, and reads it back as a [Host].
//
// The tree is built top-down: each level flags the children that are needed and allocates
// them, and at the end the bricks are filled (Racz, "Real-Time Hierarchical Voxelization
// for Games", section 2). A block is a node or a brick.
//
// What rests goes into the base. What moves goes into an overlay, which shares the subtrees
// of the base that it leaves alone. Each overlay overwrites the one before, so nodes are
// freed where surfaces have left.
package tree

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	// poolName is what error messages call the pool.
	poolName = "tree's nodes"

	// maxLevels is enough for the deepest tree: an octree of the largest grid.
	maxLevels = 16
)

// Pass holds one tree on the device. The zero Pass is ready for [Pass.Build] or [Pass.Upload].
type Pass struct {
	Shape

	// Pool holds the header and both roots, then the cells of the base, then those of the overlay.
	Pool *vk.Buffer

	base, overlay section
	overlaid      bool
	levels        [maxLevels]pass.List // the blocks of each level, from Walk
}

// section is the base or the overlay: its share of the pool, and the buffers that build it.
type section struct {
	capacity pass.Capacity // in cells of the pool
	bricks   int           // as guessed
	state    *vk.Buffer    // a spirv.TreeState

	// The last cells are those just above the bricks. The list has one fragment for each,
	// and the directory is a hash table of them.
	lastCells pass.List
	directory *vk.Buffer
}

// Source is the fragments to build from.
type Source struct {
	Fragments *pass.List
	Bricks    int // a guess at the number of distinct bricks, those of EmptyBricks included

	// EmptyBricks, unless nil, are fragments whose bricks are allocated but whose voxels are not set.
	EmptyBricks *pass.List
}

// Build makes a new base of the given shape from source, and drops the overlay.
func (p *Pass) Build(r *pass.Recorder, shape Shape, source Source) {
	p.Shape = shape
	p.overlaid = false
	p.base.bricks = source.Bricks
	p.base.capacity.Plan(r.Pipelines, "base's nodes", p.estimateCells(source.Bricks), maxCells(r))

	r.Reserve(&p.Pool, poolName, p.overlayStart()*CellBytes)
	r.Fill(p.Pool, 0, p.overlayStart()*CellBytes, 0)
	header := shape.header()
	r.Write(p.Pool, headerOffset, vk.BytesOf(&header))

	p.record(r, &p.base, source, spirv.BaseRoot, spirv.FirstCell)
}

// Overlay makes the tree the base plus source, in place of any earlier overlay.
func (p *Pass) Overlay(r *pass.Recorder, source Source) {
	p.overlaid = true
	p.overlay.bricks = source.Bricks
	guess := 2 * p.estimateCells(source.Bricks) // it also copies the siblings of its blocks from the base
	size := p.overlay.capacity.Plan(r.Pipelines, "overlay's nodes", guess, maxCells(r)-p.base.capacity.Size)

	start := p.overlayStart()
	r.Extend(&p.Pool, poolName, (start+size)*CellBytes, start*CellBytes)

	// Until it is allocated, each cell of an overlay points at its twin in the base.
	root := make([]cell, p.nodeCells())
	for i := range root {
		root[i][firstChild] = uint32(spirv.BaseRoot + i)
	}
	r.Write(p.Pool, spirv.OverlayRoot*CellBytes, vk.Bytes(root))
	r.Fill(p.Pool, rootOffset, wordBytes, spirv.OverlayRoot)

	p.record(r, &p.overlay, source, spirv.OverlayRoot, start)
}

// DropOverlay makes the tree the base alone.
func (p *Pass) DropOverlay(r *pass.Recorder) {
	if p.overlaid {
		r.Fill(p.Pool, rootOffset, wordBytes, spirv.BaseRoot)
	}
	p.overlaid = false
}

// Trim shrinks the pool to the cells that the last finished frame used. That frame must
// have no overlay.
func (p *Pass) Trim(r *pass.Recorder) {
	used := p.base.capacity.Used
	p.base.capacity = pass.Capacity{Size: used, Used: used}
	r.Shrink(&p.Pool, poolName, p.overlayStart()*CellBytes)
}

// Upload replaces the tree with host, which must come from [FromVolume].
func (p *Pass) Upload(r *pass.Recorder, host *Host) {
	cells := len(host.pool) - spirv.FirstCell
	p.Shape = host.Shape
	p.overlaid = false
	p.base.bricks = cells
	p.base.capacity = pass.Capacity{Size: cells, Used: cells}
	r.Upload(&p.Pool, poolName, vk.Bytes(host.pool))
}

// Read copies the tree of the last finished frame to the host.
func (p *Pass) Read() (*Host, error) {
	root := spirv.BaseRoot
	end := spirv.FirstCell + p.base.capacity.Used
	if p.overlaid {
		root = spirv.OverlayRoot
		end = p.overlayStart() + p.overlay.capacity.Used
	}
	host := &Host{Shape: p.Shape, pool: make([]cell, end), root: root}
	err := p.Pool.Read(0, vk.Bytes(host.pool))
	return host, err
}

// LastCells returns a list with one fragment for each cell just above the bricks that the
// last [Pass.Build] or [Pass.Overlay] made.
func (p *Pass) LastCells() *pass.List {
	if p.overlaid {
		return &p.overlay.lastCells
	}
	return &p.base.lastCells
}

// Overlaid reports whether the tree has an overlay.
func (p *Pass) Overlaid() bool { return p.overlaid }

// Cells returns the size of the pool in cells, which is above every address.
func (p *Pass) Cells() int { return p.Pool.Size() / CellBytes }

// Bytes returns the size of the nodes and bricks that the last finished frame used.
func (p *Pass) Bytes() int64 {
	rootCells := p.nodeCells()
	cells := rootCells + p.base.capacity.Used
	if p.overlaid {
		cells += rootCells + p.overlay.capacity.Used
	}
	return int64(cells) * CellBytes
}

// overlayStart returns the address at which the base's share of the pool ends.
func (p *Pass) overlayStart() int { return spirv.FirstCell + p.base.capacity.Size }

// estimateCells returns about how many cells a tree with the given number of bricks takes.
func (p *Pass) estimateCells(bricks int) int {
	cells := bricks
	for level := 1; level <= p.Depth(); level++ {
		cells += p.estimateBlocks(bricks, level) * p.nodeCells()
	}
	return cells
}

// maxCells returns how many cells the base and the overlay can have together on r's device.
func maxCells(r *pass.Recorder) int {
	return int(r.Pipelines.Device.Info().Limits.StorageBytes)/CellBytes - spirv.FirstCell
}

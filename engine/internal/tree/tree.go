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
// What rests goes into the base. An edit replaces the base's subtrees within some windows, and
// leaves the old ones as garbage until a collection frees them: see edit.go and collect.go.
// What moves in every frame may go into an overlay instead, which shares the subtrees of the
// base that it leaves alone. Each overlay overwrites the one before.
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

	// After a build or an edit with [Source.FindsShared], Shared has at the address of each new
	// brick the mask of the voxels that several fragments set. FragmentBricks has the address of
	// each fragment's brick, or 0 if it has none.
	Shared, FragmentBricks *vk.Buffer

	space pass.Space // the cells of the base, with its garbage

	base, edit, overlay section
	built               *section // the one that was built last
	overlaid            bool
	overlayStart        int // the address of the overlay's first cell

	grafts     grafts
	collection collection
	origins    *vk.Buffer // for each cell that the last graft or collection has made, the one that it copies

	levels [maxLevels]pass.List // the blocks of each level, from a walk
}

// section is a build, an edit or the overlay: its share of the pool, and the buffers that build it.
type section struct {
	capacity pass.Capacity // in cells of the pool
	bricks   int           // as guessed
	state    *vk.Buffer    // a spirv.TreeState

	// The last cells are those just above the bricks. The list has one fragment for each,
	// and the directory an entry.
	lastCells pass.List
	directory *vk.Buffer
}

// Source is the fragments to build from.
type Source struct {
	Fragments *pass.List
	Bricks    int         // a guess at the number of distinct bricks, those of EmptyBricks included
	Window    pass.Window // it holds all fragments

	// EmptyBricks, unless nil, are fragments whose bricks are allocated but whose voxels are not set.
	EmptyBricks *pass.List

	// FindsShared asks for [Pass.Shared]. It is not for an overlay.
	FindsShared bool
}

// Build makes a new base of the given shape from source, and drops the overlay.
func (p *Pass) Build(r *pass.Recorder, shape Shape, source Source) {
	p.Shape = shape
	p.overlaid = false
	p.base.bricks = source.Bricks
	p.base.capacity.Plan(r.Pipelines, "base's nodes", p.estimateCells(source.Bricks), maxCells(r))
	p.space.Limit = spirv.FirstCell + maxCells(r)
	p.space.Restart(r, spirv.FirstCell, &p.base.capacity)

	r.Reserve(&p.Pool, poolName, p.space.End()*CellBytes)
	r.Fill(p.Pool, 0, p.space.End()*CellBytes, 0)
	header := shape.header()
	r.Write(p.Pool, headerOffset, vk.BytesOf(&header))

	p.record(r, &p.base, source, spirv.BaseRoot, spirv.FirstCell)
}

// Overlay makes the tree the base plus source, in place of any earlier overlay.
func (p *Pass) Overlay(r *pass.Recorder, source Source) {
	p.overlaid = true
	p.overlay.bricks = source.Bricks
	guess := 2 * p.estimateCells(source.Bricks) // it also copies the siblings of its blocks from the base
	size := p.overlay.capacity.Plan(r.Pipelines, "overlay's nodes", guess, p.cellsLeft(r))

	start := p.space.End()
	p.overlayStart = start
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
// have been a build, without an overlay.
func (p *Pass) Trim(r *pass.Recorder) {
	used := p.base.capacity.Used
	p.base.capacity = pass.Capacity{Size: used, Used: used}
	r.Shrink(&p.Pool, poolName, p.space.End()*CellBytes)
}

// Upload replaces the tree with host, which must come from [FromVolume].
func (p *Pass) Upload(r *pass.Recorder, host *Host) {
	cells := len(host.pool) - spirv.FirstCell
	p.Shape = host.Shape
	p.overlaid = false
	p.base.bricks = cells
	p.base.capacity = pass.Capacity{Size: cells, Used: cells}
	p.space.Set(spirv.FirstCell, cells)
	r.Upload(&p.Pool, poolName, vk.Bytes(host.pool))
}

// Read copies the tree of the last finished frame to the host.
func (p *Pass) Read() (*Host, error) {
	root := spirv.BaseRoot
	end := p.space.End()
	if p.overlaid {
		root = spirv.OverlayRoot
		end = p.overlayStart + p.overlay.capacity.Used
	}
	host := &Host{Shape: p.Shape, pool: make([]cell, end), root: root}
	err := p.Pool.Read(0, vk.Bytes(host.pool))
	return host, err
}

// LastCells returns a list with one fragment for each cell just above the bricks that the
// last [Pass.Build] or [Pass.BeginEdit] made.
func (p *Pass) LastCells() *pass.List { return &p.built.lastCells }

// Cells returns the size of the pool in cells, which is above every address.
func (p *Pass) Cells() int { return p.Pool.Size() / CellBytes }

// Bytes returns the size of the nodes and bricks after the last finished frame. After an edit,
// some of them are garbage.
func (p *Pass) Bytes() int64 {
	rootCells := p.nodeCells()
	cells := rootCells + p.space.Held()
	if p.overlaid {
		cells += rootCells + p.overlay.capacity.Used
	}
	return int64(cells) * CellBytes
}

// BytesOf returns the size of the blocks in levels, the lists of a finished walk whose counts
// have been read.
func (p *Pass) BytesOf(levels []pass.List) (bytes int64) {
	for level := range levels {
		bytes += int64(levels[level].Count() * p.blockCells(level) * CellBytes)
	}
	return bytes
}

// cellsLeft returns how many cells the pool could have beyond those of the base, on r's device.
func (p *Pass) cellsLeft(r *pass.Recorder) int { return maxCells(r) + spirv.FirstCell - p.space.End() }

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

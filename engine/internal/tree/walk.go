package tree

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// blockAddressOffset is where an item of a level's list has its block's address, in bytes.
// The two words before it are the block's position. See makeBlock in shaders/lib/tree.glsl.
const blockAddressOffset = 2 * wordBytes

// Walk returns a list for each level, with the position and the address of each of its blocks.
// The bricks are at index 0, and the root is last. With expandFull, the lists also have the
// blocks that a full child would be made of.
func (p *Pass) Walk(r *pass.Recorder, expandFull bool) []pass.List {
	var variant pass.Variant
	if expandFull {
		variant.Mode = spirv.ExpandFull
	}
	return p.walkAll(r, 0, variant)
}

// WalkTop is [Pass.Walk] for the nodes that a scroll has replaced. It returns the lowest level
// that has them, and the lists, of which those below that level mean nothing.
func (p *Pass) WalkTop(r *pass.Recorder) (lowest int, levels []pass.List) {
	lowest = p.lowestScrolledLevel()
	return lowest, p.walkAll(r, lowest, pass.Variant{})
}

func (p *Pass) walkAll(r *pass.Recorder, lowest int, variant pass.Variant) []pass.List {
	levels := p.levels[:p.Depth()+1]
	bricks := max(p.base.bricks, p.space.Live()) + p.overlay.bricks
	for level := lowest; level < len(levels); level++ {
		levels[level].Reset(r, "list of nodes", p.estimateBlocks(bricks, level))
	}

	// The root is at the origin, and the header has its address.
	top := &levels[p.Depth()]
	rootItem := top.Seed(r, [4]uint32{})
	r.Copy(top.Buffer, rootItem+blockAddressOffset, p.Pool, rootOffset, wordBytes)

	p.descend(r, levels, lowest, variant, p.Pool) // no window is read, so any buffer will do
	return levels
}

// WalkWithin is [Pass.Walk] for the blocks that meet windows, in which there are about so many
// bricks. A block is listed once for each window that it meets, with that window's index.
func (p *Pass) WalkWithin(r *pass.Recorder, windows *pass.Windows, bricks int) []pass.List {
	const blocksAtCorners = 8 // a window may straddle blocks of any size
	levels := p.levels[:p.Depth()+1]
	for level := range levels {
		levels[level].Reset(r, "list of nodes", p.estimateBlocks(bricks, level)+blocksAtCorners*len(windows.All))
	}

	push := spirv.SeedArgs{Windows: uint32(len(windows.All))}
	buffers := pass.Buffers{"Children": levels[p.Depth()].Buffer, "Pool": p.Pool}
	r.DispatchThreads(spirv.TreeSeed, pass.Variant{}, vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}, len(windows.All))

	p.descend(r, levels, 0, pass.Variant{Mode: spirv.WithinWindows}, windows.Buffer)
	return levels
}

// descend fills the lists from below the root's down to that of the lowest level.
func (p *Pass) descend(r *pass.Recorder, levels []pass.List, lowest int, variant pass.Variant, windows *vk.Buffer) {
	for level := p.Depth(); level > lowest; level-- {
		push := spirv.TreeArgs{Level: int32(level)}
		buffers := pass.Buffers{
			"Blocks":   levels[level].Buffer,
			"Children": levels[level-1].Buffer,
			"Pool":     p.Pool,
			"Windows":  windows,
		}
		levels[level].DispatchEach(r, spirv.TreeWalk, variant, vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)})
	}
}

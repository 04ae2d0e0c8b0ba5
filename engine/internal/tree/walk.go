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
	levels := p.levels[:p.Depth()+1]
	bricks := p.base.bricks + p.overlay.bricks
	for level := range levels {
		levels[level].Reset(r, "list of nodes", p.estimateBlocks(bricks, level))
	}

	// The root is at the origin, and the header has its address.
	top := &levels[p.Depth()]
	rootItem := top.Seed(r, [4]uint32{})
	r.Copy(top.Buffer, rootItem+blockAddressOffset, p.Pool, rootOffset, wordBytes)

	var variant pass.Variant
	if expandFull {
		variant.Mode = spirv.ExpandFull
	}
	for level := p.Depth(); level > 0; level-- {
		push := spirv.TreeArgs{Level: int32(level)}
		buffers := pass.Buffers{
			"Blocks":   levels[level].Buffer,
			"Children": levels[level-1].Buffer,
			"Pool":     p.Pool,
		}
		levels[level].DispatchEach(r, spirv.TreeWalk, variant, vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)})
	}
	return levels
}

package vk

import (
	"cmp"
	"slices"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// block is one Vulkan allocation, with a first-fit list of its free spans.
type block struct {
	candidate
	handle  raw.DeviceMemory
	size    uint64
	free    []span    // sorted, and never adjacent
	madeFor candidate // of a shared block: the best that its first buffer could have had

	mapping
}

// span is a range of bytes in a block.
type span struct{ offset, size uint64 }

func (s span) end() uint64 { return s.offset + s.size }

// allocation is the span of a block that one buffer or image has.
type allocation struct {
	block *block
	span
}

// take cuts an allocation from the first gap that holds it, and reports whether one does.
func (b *block) take(size, alignment uint64) (allocation, bool) {
	for i, gap := range b.free {
		taken := span{offset: alignUp(gap.offset, alignment), size: size}
		if taken.end() > gap.end() {
			continue
		}
		before := span{offset: gap.offset, size: taken.offset - gap.offset}
		after := span{offset: taken.end(), size: gap.end() - taken.end()}
		leftOver := slices.DeleteFunc([]span{before, after}, func(s span) bool { return s.size == 0 })
		b.free = slices.Replace(b.free, i, i+1, leftOver...)
		return allocation{block: b, span: taken}, true
	}
	return allocation{}, false
}

// giveBack frees s, and joins it with the gaps that it touches.
func (b *block) giveBack(s span) {
	next, _ := slices.BinarySearchFunc(b.free, s, func(x, y span) int { return cmp.Compare(x.offset, y.offset) })
	if next < len(b.free) && s.end() == b.free[next].offset {
		s.size += b.free[next].size
		b.free = slices.Delete(b.free, next, next+1)
	}
	if next > 0 && b.free[next-1].end() == s.offset {
		b.free[next-1].size += s.size
		return
	}
	b.free = slices.Insert(b.free, next, s)
}

func (b *block) isUnused() bool { return len(b.free) == 1 && b.free[0].size == b.size }

func alignUp[T int | uint64](value, alignment T) T {
	return (value + alignment - 1) / alignment * alignment
}

package vk

import "github.com/voxkiln/voxkiln/vk/internal/raw"

// access is one command's use of a buffer or a canvas.
type access struct {
	resource Releaser
	writes   bool
}

// order puts a barrier before the next command if it conflicts with one since
// the last barrier. Passes mostly depend on the one before, so one barrier for
// all memory costs no more than a finer one, and cannot be too narrow.
func (c *Commands) order(accesses ...access) {
	for _, a := range accesses {
		written, used := c.touched[a.resource]
		if used && (written || a.writes) {
			c.fullBarrier()
			break
		}
	}
	for _, a := range accesses {
		c.touched[a.resource] = c.touched[a.resource] || a.writes
	}
}

func (c *Commands) fullBarrier() {
	c.barrier(raw.PipelineStageAllCommandsBit, raw.AccessMemoryReadBit|raw.AccessMemoryWriteBit)
}

// barrier makes all earlier writes visible to the given stages and accesses.
func (c *Commands) barrier(stages raw.PipelineStageFlags, accesses raw.AccessFlags) {
	memory := raw.MemoryBarrier{SrcAccessMask: raw.AccessMemoryWriteBit, DstAccessMask: accesses}
	c.api.CmdPipelineBarrier(c.recording, raw.PipelineStageAllCommandsBit, stages, 0, 1, &memory, 0, nil, 0, nil)
	clear(c.touched)
}

// transition changes an image's layout, between all earlier and all later work.
func (c *Commands) transition(image raw.Image, part raw.ImageSubresourceRange, from, to raw.ImageLayout) {
	barrier := raw.ImageMemoryBarrier{
		SrcAccessMask:       raw.AccessMemoryWriteBit,
		DstAccessMask:       raw.AccessMemoryReadBit | raw.AccessMemoryWriteBit,
		OldLayout:           from,
		NewLayout:           to,
		SrcQueueFamilyIndex: raw.QueueFamilyIgnored,
		DstQueueFamilyIndex: raw.QueueFamilyIgnored,
		Image:               image,
		SubresourceRange:    part,
	}
	const allStages = raw.PipelineStageAllCommandsBit
	c.api.CmdPipelineBarrier(c.recording, allStages, allStages, 0, 0, nil, 0, nil, 1, &barrier)
}

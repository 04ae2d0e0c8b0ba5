package vk

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// The sizes of the arguments that indirect commands read.
const (
	dispatchBytes = 12 // workgroups along x, y and z
	drawBytes     = 16 // vertices, instances, first vertex, first instance
)

// Dispatch runs a compute pipeline in x by y workgroups.
func (c *Commands) Dispatch(p *Pipeline, args Args, x, y int) {
	if limit := c.device.physical.Limits.Workgroups; min(x, y) < 0 || max(x, y) > limit {
		c.check(fmt.Errorf("cannot dispatch %dx%d workgroups: this device takes %d a side", x, y, limit))
	}
	if x*y > 0 && c.bind(p, raw.PipelineBindPointCompute, args) {
		c.api.CmdDispatch(c.recording, uint32(x), uint32(y), 1)
	}
}

// DispatchIndirect is [Commands.Dispatch] with the three counts of workgroups
// read from a buffer.
func (c *Commands) DispatchIndirect(p *Pipeline, args Args, counts *Buffer, offset int) {
	if c.check(counts.checkRange(offset, dispatchBytes)) && c.bind(p, raw.PipelineBindPointCompute, args, access{counts, false}) {
		c.api.CmdDispatchIndirect(c.recording, counts.handle, uint64(offset))
	}
}

// bind makes p and its arguments current, after any barrier that they need.
func (c *Commands) bind(p *Pipeline, bindPoint raw.PipelineBindPoint, args Args, accesses ...access) bool {
	if p == nil || p.device != c.device || p.bindPoint != bindPoint {
		c.check(errors.New("a pipeline is nil, released, or of the wrong kind or device"))
	} else if len(args.Push) > maxPushBytes || len(args.Push)%4 != 0 {
		c.check(fmt.Errorf("%d bytes of push constants are not whole words, or more than %d", len(args.Push), maxPushBytes))
	}
	if !c.ready() {
		return false
	}
	if len(p.bindings) > 0 {
		set, err := c.descriptors.next(p)
		if !c.check(err) || !c.check(p.describe(set, args.Buffers)) {
			return false
		}
		c.api.CmdBindDescriptorSets(c.recording, bindPoint, p.layout, 0, 1, &set, 0, nil)
	}
	for _, b := range p.bindings {
		accesses = append(accesses, access{args.Buffers[b.name], b.writes})
	}
	c.order(accesses...)
	c.api.CmdBindPipeline(c.recording, bindPoint, p.handle)
	if len(args.Push) > 0 {
		c.api.CmdPushConstants(c.recording, p.layout, p.stages, 0, uint32(len(args.Push)), pointerTo(args.Push))
	}
	return true
}

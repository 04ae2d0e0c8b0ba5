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

// Args is what a dispatch or a draw gives to its shaders. The command does not keep
// the map or the slice, so the caller may reuse both.
type Args struct {
	// Buffers holds every buffer that the shaders use, by the names that [Pipeline]
	// explains. Entries that they do not use are ignored.
	Buffers map[string]*Buffer

	// Push holds the push constants: whole words, and at most 128 bytes.
	Push []byte
}

// Dispatch runs the compute pipeline p with args, in x by y workgroups. Each of x and
// y is from 0 to [Limits.Workgroups]. If either is 0, nothing runs.
func (c *Commands) Dispatch(p *Pipeline, args Args, x, y int) {
	limit := c.device.physical.Limits.Workgroups
	if min(x, y) < 0 || max(x, y) > limit {
		c.Fail(fmt.Errorf("cannot dispatch %dx%d workgroups: this device takes %d a side", x, y, limit))
		return
	}
	if x == 0 || y == 0 {
		return
	}
	c.bind(p, raw.PipelineBindPointCompute, args)
	if c.err != nil {
		return
	}
	c.api.CmdDispatch(c.recording, uint32(x), uint32(y), 1)
}

// DispatchIndirect runs the compute pipeline p with args. The device reads the numbers
// of workgroups along x, y and z from three words of counts, at byte offset, which
// must be a multiple of 4.
func (c *Commands) DispatchIndirect(p *Pipeline, args Args, counts *Buffer, offset int) {
	c.Fail(counts.checkRange(offset, dispatchBytes))
	c.bind(p, raw.PipelineBindPointCompute, args, access{resource: counts})
	if c.err != nil {
		return
	}
	c.api.CmdDispatchIndirect(c.recording, counts.handle, uint64(offset))
}

// bind makes p and args current, after any barrier that they or the command's other
// accesses need. The caller must check c.err.
func (c *Commands) bind(p *Pipeline, bindPoint raw.PipelineBindPoint, args Args, accesses ...access) {
	c.Fail(c.checkBindable(p, bindPoint, args))
	c.requireRecording()
	if c.err != nil {
		return
	}
	if err := c.bindBuffers(p, args.Buffers); err != nil {
		c.Fail(err)
		return
	}
	for _, b := range p.bindings {
		accesses = append(accesses, access{resource: args.Buffers[b.name], writes: b.writes})
	}
	c.order(accesses...)
	c.api.CmdBindPipeline(c.recording, bindPoint, p.handle)
	if len(args.Push) > 0 {
		c.api.CmdPushConstants(c.recording, p.layout, p.stages, 0, uint32(len(args.Push)), pointerTo(args.Push))
	}
}

func (c *Commands) checkBindable(p *Pipeline, bindPoint raw.PipelineBindPoint, args Args) error {
	if p == nil || p.device != c.device || p.bindPoint != bindPoint {
		return errors.New("a pipeline is nil, released, or of the wrong kind or device")
	}
	if len(args.Push) > maxPushBytes || len(args.Push)%wordBytes != 0 {
		return fmt.Errorf("%d bytes of push constants are not whole words, or more than %d", len(args.Push), maxPushBytes)
	}
	return nil
}

func (c *Commands) bindBuffers(p *Pipeline, buffers map[string]*Buffer) error {
	if len(p.bindings) == 0 {
		return nil
	}
	set, err := c.descriptors.take(p)
	if err != nil {
		return err
	}
	if err := p.updateSet(set, buffers); err != nil {
		return err
	}
	c.api.CmdBindDescriptorSets(c.recording, p.bindPoint, p.layout, 0, 1, &set, 0, nil)
	return nil
}

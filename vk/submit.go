package vk

import (
	"errors"
	"math"
	"sync/atomic"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Traffic counts what has gone to a device since it was opened.
type Traffic struct {
	Submissions  int64 // to its queue; those of a [Host] are left out
	WrittenBytes int64 // by the CPU, to mapped buffers and staging memory
	FlushedBytes int64 // from the CPU's caches, where that memory is not coherent

	// SpilledBytes are those that a discrete GPU has had to allocate in the host's memory,
	// for lack of its own. Shaders are far slower there.
	SpilledBytes int64
}

// trafficCounters is a [Traffic] that is safe for concurrent use.
type trafficCounters struct{ submissions, writtenBytes, flushedBytes, spilledBytes atomic.Int64 }

// Traffic returns what has gone through d so far.
func (d *Device) Traffic() Traffic {
	return Traffic{
		Submissions:  d.counters.submissions.Load(),
		WrittenBytes: d.counters.writtenBytes.Load(),
		SpilledBytes: d.counters.spilledBytes.Load(),
		FlushedBytes: d.counters.flushedBytes.Load(),
	}
}

// Submit ends the recording and hands it to the device, without waiting for it. If the
// recording has stopped, Submit submits nothing more, and returns its error once any part
// that [Commands.Split] has submitted is done.
func (c *Commands) Submit() error { return c.submitLast(raw.SubmitInfo{}) }

// submitLast is Submit with the semaphores in info.
func (c *Commands) submitLast(info raw.SubmitInfo) error {
	c.err = c.submitWithFence(info)
	c.abandon()
	return c.err
}

// CanSplit reports whether [Commands.Split] has an effect. It has none in the command buffer
// of a host, nor after [Commands.Handle] in the same recording.
func (c *Commands) CanSplit() bool { return !c.inHost && !c.pinned }

// Split submits the commands so far without waiting, and goes on with the recording in
// another submission. Windows and amdgpu reset a device that spends two seconds on one
// submission, so long work must be split.
func (c *Commands) Split() {
	if !c.CanSplit() {
		return
	}
	if err := c.submit(raw.SubmitInfo{}, 0); err != nil {
		c.Fail(err)
		return
	}
	c.partlySubmitted = true
	c.Fail(c.beginOwnBuffer())
}

// drain is a split that waits, after which the staging memory is free again.
func (c *Commands) drain() {
	if err := c.submitWithFence(raw.SubmitInfo{}); err != nil {
		c.Fail(err)
		return
	}
	if err := c.waitForFence(); err != nil {
		c.Fail(err)
		return
	}
	if err := c.staging.deliverReads(); err != nil {
		c.Fail(err)
		return
	}
	c.Fail(c.beginOwnBuffer())
}

// submitWithFence submits the current command buffer, for waitForFence. The fence also
// stands for all earlier submissions.
func (c *Commands) submitWithFence(info raw.SubmitInfo) error {
	if err := c.submit(info, c.fence); err != nil {
		return err
	}
	c.submitted = true
	c.partlySubmitted = false
	return nil
}

// submit ends the current command buffer and puts it on the queue. It will signal fence,
// unless that is 0.
func (c *Commands) submit(info raw.SubmitInfo, fence raw.Fence) error {
	d := c.device
	if err := c.finishBuffer(); err != nil {
		return err
	}
	if c.inHost {
		return errors.New("a recording in the host's command buffer cannot be submitted: end it instead")
	}
	if err := c.api.EndCommandBuffer(c.recording); err != nil {
		return err
	}
	if fence != 0 {
		if err := c.api.ResetFences(d.handle, 1, &fence); err != nil {
			return err
		}
	}
	info.CommandBufferCount = 1
	info.CommandBuffers = &c.recording
	d.counters.submissions.Add(1)
	d.queueMu.Lock()
	defer d.queueMu.Unlock()
	return c.api.QueueSubmit(d.queue, 1, &info, fence)
}

// beginOwnBuffer goes on with the recording in the next command buffer.
func (c *Commands) beginOwnBuffer() error {
	if c.buffersUsed == len(c.ownBuffers) {
		if err := c.addOwnBuffer(); err != nil {
			return err
		}
	}
	c.recording = c.ownBuffers[c.buffersUsed]
	c.buffersUsed++
	info := raw.CommandBufferBeginInfo{Flags: raw.CommandBufferUsageOneTimeSubmitBit}
	if err := c.api.BeginCommandBuffer(c.recording, &info); err != nil {
		return err
	}
	c.fullBarrier() // after earlier submissions
	c.openLabel()
	return nil
}

func (c *Commands) addOwnBuffer() error {
	info := raw.CommandBufferAllocateInfo{CommandPool: c.pool, CommandBufferCount: 1}
	var buffer raw.CommandBuffer
	if err := c.api.AllocateCommandBuffers(c.device.handle, &info, &buffer); err != nil {
		return err
	}
	c.ownBuffers = append(c.ownBuffers, buffer)
	return nil
}

// abandon leaves the recording. If it was split and never finished, no fence tells when its
// parts are done, so abandon waits for the whole queue.
func (c *Commands) abandon() {
	c.recording = 0
	if c.partlySubmitted {
		c.device.waitIdle()
		c.partlySubmitted = false
	}
}

// Wait returns when the last submission is done. By then the data of every
// [Commands.Read] is filled, [Commands.Timings] is up to date, and what was retired is
// released. With nothing submitted since the last Wait, it does nothing.
func (c *Commands) Wait() error {
	if !c.submitted && !c.handedToHost {
		return nil
	}
	c.handedToHost = false
	if err := c.waitForFence(); err != nil {
		return err
	}
	c.releaseRetired()
	readErr := c.staging.deliverReads()
	clockErr := c.clock.readTimings(c.device)
	validationErr := c.device.instance.validator.takeMessages()
	return errors.Join(readErr, clockErr, validationErr)
}

func (c *Commands) waitForFence() error {
	if !c.submitted {
		return nil
	}
	c.submitted = false
	d := c.device
	if err := d.api.WaitForFences(d.handle, 1, &c.fence, 1, math.MaxUint64); err != nil {
		// The work may still be running, and its buffers are about to be freed.
		d.waitIdle()
		return err
	}
	return nil
}

package vk

import (
	"errors"
	"math"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Commands records work, submits it and waits for it, again and again: call
// [Commands.Begin], the commands, [Commands.Submit] and [Commands.Wait], or
// [Commands.Run] for all of these. It is for one goroutine at a time.
//
// Each command sees the results of those before it, and of earlier submissions:
// barriers are placed as needed. A command that fails stops the recording, so that
// later commands do nothing, and [Commands.Submit] returns its error.
type Commands struct {
	device    *Device // nil once the commands are released
	api       *raw.API
	pool      raw.CommandPool
	ownBuffer raw.CommandBuffer
	recording raw.CommandBuffer // ownBuffer or the host's; 0 outside a recording
	fence     raw.Fence
	retired   []Releaser // to be released by the next wait
	err       error      // the first error of the recording

	// The last recording is yet to be waited for if either of these is set.
	submitted    bool // it is on the queue, and will signal the fence
	handedToHost bool // it is in the host's command buffer

	touched     map[Releaser]bool // the resources used since the last barrier; true if written
	descriptors descriptors
	staging     staging
	clock       clock
}

// NewCommands returns commands that are ready for [Commands.Begin]. The caller must
// release them.
func (d *Device) NewCommands() (*Commands, error) {
	c := &Commands{device: d, api: d.api, touched: map[Releaser]bool{}}
	if err := c.create(); err != nil {
		c.Release()
		return nil, err
	}
	d.memory.countDriverObject()
	return c, nil
}

func (c *Commands) create() error {
	d := c.device
	poolInfo := raw.CommandPoolCreateInfo{
		Flags:            raw.CommandPoolCreateTransientBit,
		QueueFamilyIndex: d.physical.queueFamily,
	}
	if err := create(d, d.api.CreateCommandPool, &poolInfo, &c.pool); err != nil {
		return err
	}
	bufferInfo := raw.CommandBufferAllocateInfo{CommandPool: c.pool, CommandBufferCount: 1}
	if err := d.api.AllocateCommandBuffers(d.handle, &bufferInfo, &c.ownBuffer); err != nil {
		return err
	}
	return create(d, d.api.CreateFence, &raw.FenceCreateInfo{}, &c.fence)
}

// Run begins a recording, calls record to give the commands, submits them and waits.
func (c *Commands) Run(record func()) error {
	c.Begin()
	record()
	if err := c.Submit(); err != nil {
		return err
	}
	return c.Wait()
}

// Begin waits for the last submission, and starts a recording. If either fails, the
// recording is stopped from the start.
func (c *Commands) Begin() {
	c.err = c.Wait()
	c.Fail(c.api.ResetCommandPool(c.device.handle, c.pool, 0))
	info := raw.CommandBufferBeginInfo{Flags: raw.CommandBufferUsageOneTimeSubmitBit}
	c.Fail(c.api.BeginCommandBuffer(c.ownBuffer, &info))
	c.startRecording(c.ownBuffer)
}

func (c *Commands) startRecording(buffer raw.CommandBuffer) {
	c.recording = buffer
	c.descriptors.reset(c.device)
	c.staging.reset()
	c.clock.names = c.clock.names[:0]
	if c.err != nil {
		return
	}
	c.fullBarrier() // after earlier submissions
}

// Fail stops the recording with err. It does nothing if err is nil, or if the
// recording has stopped already: the first error is the one that is kept.
func (c *Commands) Fail(err error) {
	if c.err != nil {
		return
	}
	c.err = err
}

// Err returns the error that has stopped the recording, or nil.
func (c *Commands) Err() error { return c.err }

// requireRecording sets c.err if no recording has begun.
func (c *Commands) requireRecording() {
	if c.recording == 0 {
		c.Fail(errors.New("a command was given outside a recording"))
	}
}

// finishRecording ends the recording, with its results visible to the CPU.
func (c *Commands) finishRecording() error {
	c.requireRecording()
	if c.err != nil {
		c.recording = 0
		return c.err
	}
	c.barrier(raw.PipelineStageAllCommandsBit|raw.PipelineStageHostBit,
		raw.AccessMemoryReadBit|raw.AccessMemoryWriteBit|raw.AccessHostReadBit)
	c.recording = 0
	c.err = c.staging.flush()
	return c.err
}

// Submit ends the recording and hands it to the device, without waiting for it. If
// the recording has stopped, Submit returns its error and submits nothing.
func (c *Commands) Submit() error {
	c.err = c.submit(raw.SubmitInfo{})
	return c.err
}

// submit is Submit with the semaphores in info.
func (c *Commands) submit(info raw.SubmitInfo) error {
	d := c.device
	if err := c.finishRecording(); err != nil {
		return err
	}
	if err := c.api.EndCommandBuffer(c.ownBuffer); err != nil {
		return err
	}
	if err := c.api.ResetFences(d.handle, 1, &c.fence); err != nil {
		return err
	}
	info.CommandBufferCount = 1
	info.CommandBuffers = &c.ownBuffer
	d.queueMu.Lock()
	defer d.queueMu.Unlock()
	err := c.api.QueueSubmit(d.queue, 1, &info, c.fence)
	c.submitted = err == nil
	return err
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

// Releaser is something that holds device resources, such as a [Buffer], a [Canvas]
// or a [Pipeline].
type Releaser interface {
	// Release frees the resources.
	Release()
}

// Retire takes over resource, and releases it once this recording, and so all that
// was submitted before it, is done.
func (c *Commands) Retire(resource Releaser) { c.retired = append(c.retired, resource) }

func (c *Commands) releaseRetired() {
	for _, resource := range c.retired {
		resource.Release()
	}
	c.retired = nil
}

// Release waits for the last submission, and frees the commands and what was retired.
// Unlike [Commands.Wait], it does not fill the data of a [Commands.Read].
func (c *Commands) Release() {
	if c == nil || c.device == nil {
		return
	}
	d := c.device
	_ = c.waitForFence() // the work has stopped even if the wait fails
	c.releaseRetired()
	d.api.DestroyCommandPool(d.handle, c.pool)
	d.api.DestroyFence(d.handle, c.fence)
	d.api.DestroyQueryPool(d.handle, c.clock.pool)
	c.descriptors.release(d)
	c.staging.release()
	*c = Commands{}
}

package vk

import (
	"cmp"
	"errors"
	"math"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Commands records work, submits it and waits for it, again and again.
//
// Each command sees the results of those before it, and of earlier submissions:
// barriers are placed as needed. A command that fails stops the recording, and
// [Commands.Submit] returns its error.
type Commands struct {
	device    *Device
	api       *raw.API
	pool      raw.CommandPool
	own       raw.CommandBuffer
	recording raw.CommandBuffer // 0 outside a recording
	fence     raw.Fence
	submitted bool
	lent      bool // the last recording is in the host's command buffer
	retired   []Releaser
	err       error

	touched     map[Releaser]bool // since the last barrier; true if written
	descriptors descriptors
	staging     staging
	clock       clock
}

// NewCommands returns an empty list of commands.
func (d *Device) NewCommands() (*Commands, error) {
	c := &Commands{device: d, api: d.api, touched: map[Releaser]bool{}}
	if err := c.create(); err != nil {
		c.Release()
		return nil, err
	}
	d.memory.countPool()
	return c, nil
}

func (c *Commands) create() error {
	d := c.device
	pool := raw.CommandPoolCreateInfo{Flags: raw.CommandPoolCreateTransientBit, QueueFamilyIndex: d.physical.family}
	if err := create(d, d.api.CreateCommandPool, &pool, &c.pool); err != nil {
		return err
	}
	if err := d.api.AllocateCommandBuffers(d.handle, &raw.CommandBufferAllocateInfo{CommandPool: c.pool, CommandBufferCount: 1}, &c.own); err != nil {
		return err
	}
	return create(d, d.api.CreateFence, &raw.FenceCreateInfo{}, &c.fence)
}

// Run records the commands that record gives, submits them and waits.
func (c *Commands) Run(record func()) error {
	c.Begin()
	record()
	if err := c.Submit(); err != nil {
		return err
	}
	return c.Wait()
}

// Begin starts a recording, after waiting for the last submission.
func (c *Commands) Begin() {
	c.err = c.Wait()
	c.check(c.api.ResetCommandPool(c.device.handle, c.pool, 0))
	c.check(c.api.BeginCommandBuffer(c.own, &raw.CommandBufferBeginInfo{Flags: raw.CommandBufferUsageOneTimeSubmitBit}))
	c.start(c.own)
}

func (c *Commands) start(buffer raw.CommandBuffer) {
	c.recording = buffer
	c.descriptors.reset(c.device)
	c.staging.reset()
	c.clock.names = c.clock.names[:0]
	if c.err == nil {
		c.fullBarrier()
	}
}

// Fail stops the recording with err, unless err is nil or it has stopped already.
func (c *Commands) Fail(err error) { c.check(err) }

// Err returns the error that has stopped the recording, or nil.
func (c *Commands) Err() error { return c.err }

// check keeps the first error, and reports whether the recording goes on.
func (c *Commands) check(err error) bool {
	c.err = cmp.Or(c.err, err)
	return c.err == nil
}

// ready reports whether a command may be recorded.
func (c *Commands) ready() bool {
	if c.recording == 0 {
		c.check(errors.New("a command was given outside a recording"))
	}
	return c.err == nil
}

// finish ends the recording, with its results visible to the host.
func (c *Commands) finish() error {
	if c.ready() {
		c.barrier(raw.PipelineStageAllCommandsBit|raw.PipelineStageHostBit, raw.AccessMemoryReadBit|raw.AccessMemoryWriteBit|raw.AccessHostReadBit)
		c.check(c.staging.flush())
	}
	c.recording = 0
	return c.err
}

// Submit ends the recording and hands it to the device.
func (c *Commands) Submit() error {
	return c.submit(raw.SubmitInfo{})
}

func (c *Commands) submit(info raw.SubmitInfo) error {
	d := c.device
	if c.finish() == nil && c.check(c.api.EndCommandBuffer(c.own)) && c.check(c.api.ResetFences(d.handle, 1, &c.fence)) {
		info.CommandBufferCount, info.CommandBuffers = 1, &c.own
		d.queueMu.Lock()
		defer d.queueMu.Unlock()
		c.submitted = c.check(c.api.QueueSubmit(d.queue, 1, &info, c.fence))
	}
	return c.err
}

// Wait returns when the last submission is done, with what it read in place.
func (c *Commands) Wait() error {
	if !c.submitted && !c.lent {
		return nil
	}
	err := c.waitForFence()
	if c.lent = false; err != nil {
		return err
	}
	c.releaseRetired()
	return errors.Join(c.staging.deliver(), c.clock.read(c.device), c.device.instance.validator.take())
}

func (c *Commands) waitForFence() error {
	if !c.submitted {
		return nil
	}
	c.submitted = false
	d := c.device
	err := d.api.WaitForFences(d.handle, 1, &c.fence, 1, math.MaxUint64)
	if err != nil { // the work may still be running, and its buffers are about to be freed
		d.queueMu.Lock()
		defer d.queueMu.Unlock()
		_ = d.api.QueueWaitIdle(d.queue)
	}
	return err
}

// Releaser is a [Buffer], a [Canvas] or a [Pipeline].
type Releaser interface{ Release() }

// Retire releases something once this recording, and so all that was submitted
// before it, is done.
func (c *Commands) Retire(r Releaser) { c.retired = append(c.retired, r) }

func (c *Commands) releaseRetired() {
	for _, r := range c.retired {
		r.Release()
	}
	c.retired = nil
}

// Release waits for the last submission, and frees the commands.
func (c *Commands) Release() {
	if c == nil || c.device == nil {
		return
	}
	d := c.device
	_ = c.waitForFence() // it is idle either way
	c.releaseRetired()
	d.api.DestroyCommandPool(d.handle, c.pool)
	d.api.DestroyFence(d.handle, c.fence)
	d.api.DestroyQueryPool(d.handle, c.clock.pool)
	c.descriptors.release(d)
	c.staging.release()
	*c = Commands{}
}

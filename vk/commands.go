package vk

import (
	"errors"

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
	recording raw.CommandBuffer // one of ownBuffers or the host's; 0 outside a recording
	fence     raw.Fence
	retired   []Releaser // to be released by the next wait
	err       error      // the first error of the recording

	label       string // of the commands that are being given, or ""
	labelIsOpen bool   // in the current command buffer

	ownBuffers  []raw.CommandBuffer // one for each submission of a recording
	buffersUsed int                 // by this recording
	inHost      bool                // this recording is in the host's command buffer
	pinned      bool                // the caller has this recording's handle, which must stay the same

	// The last recording is yet to be waited for if any of these is set.
	partlySubmitted bool // some of it is on the queue, and will signal no fence
	submitted       bool // it is on the queue, and will signal the fence
	handedToHost    bool // it is in the host's command buffer

	touched     map[Releaser]bool // the resources used since the last barrier; true if written
	descriptors descriptors
	staging     staging
	clock       clock
}

// NewCommands returns commands that are ready for [Commands.Begin]. The caller must
// release them.
func (d *Device) NewCommands() (*Commands, error) {
	c := &Commands{device: d, api: d.api, touched: map[Releaser]bool{}, staging: newStaging()}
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
	if err := c.addOwnBuffer(); err != nil {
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
	c.resetRecording()
	c.Fail(c.api.ResetCommandPool(c.device.handle, c.pool, 0))
	c.recording = c.ownBuffers[0] // a stopped recording is still one
	if c.err != nil {
		return
	}
	c.Fail(c.beginOwnBuffer())
}

// resetRecording waits for the last recording, and forgets it.
func (c *Commands) resetRecording() {
	c.abandon()
	c.err = c.Wait()
	c.label = ""
	c.labelIsOpen = false
	c.buffersUsed = 0
	c.inHost = false
	c.pinned = false
	c.descriptors.reset(c.device)
	c.staging.reset()
	c.clock.names = c.clock.names[:0]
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

// finishBuffer ends the commands in the current command buffer, with their results visible
// to the CPU. It returns the error that has stopped the recording, if one has.
func (c *Commands) finishBuffer() error {
	c.requireRecording()
	if c.err != nil {
		return c.err
	}
	c.closeLabel()
	c.barrier(raw.PipelineStageAllCommandsBit|raw.PipelineStageHostBit,
		raw.AccessMemoryReadBit|raw.AccessMemoryWriteBit|raw.AccessHostReadBit)
	return c.staging.uploads.flush()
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
	c.abandon()
	_ = c.waitForFence() // the work has stopped even if the wait fails
	c.releaseRetired()
	d.api.DestroyCommandPool(d.handle, c.pool)
	d.api.DestroyFence(d.handle, c.fence)
	d.api.DestroyQueryPool(d.handle, c.clock.pool)
	c.descriptors.release(d)
	c.staging.release()
	*c = Commands{}
}

package vk

import (
	"time"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	maxMarks       = 256 // in one recording
	timestampBytes = 8
)

// Timing is the device time between two calls of [Commands.Mark].
type Timing struct {
	Name     string        // the name of the later mark
	Duration time.Duration // never negative
}

// clock times the parts of one recording.
type clock struct {
	pool    raw.QueryPool // made at the first mark
	names   []string      // one for each mark of the recording
	timings []Timing
}

// Mark ends a timed span, which [Commands.Timings] reports under name, and starts
// the next. The first mark of a recording only starts a span. Mark does nothing
// without [Features.Timestamps], after the 256th mark of a recording, or in a
// recording that [Commands.BeginIn] started.
func (c *Commands) Mark(name string) {
	clock := &c.clock
	if !c.device.physical.Features.Timestamps || len(clock.names) == maxMarks {
		return
	}
	c.requireRecording()
	if c.err != nil || c.inHost {
		return
	}
	if clock.pool == 0 {
		if err := clock.createPool(c.device); err != nil {
			c.Fail(err)
			return
		}
	}
	if len(clock.names) == 0 {
		c.api.CmdResetQueryPool(c.recording, clock.pool, 0, maxMarks)
	}
	c.api.CmdWriteTimestamp(c.recording, raw.PipelineStageBottomOfPipeBit, clock.pool, uint32(len(clock.names)))
	clock.names = append(clock.names, name)
	// Once it has drawn, lavapipe holds a timestamp back until the next barrier.
	c.fullBarrier()
}

// Timings returns the spans of the submission that was last waited for, in order.
// The slice is overwritten when the next submission is waited for.
func (c *Commands) Timings() []Timing { return c.clock.timings }

func (k *clock) createPool(d *Device) error {
	info := raw.QueryPoolCreateInfo{QueryType: raw.QueryTypeTimestamp, QueryCount: maxMarks}
	if err := create(d, d.api.CreateQueryPool, &info, &k.pool); err != nil {
		return err
	}
	d.memory.countDriverObject()
	return nil
}

// readTimings turns the timestamps of a finished recording into timings.
func (k *clock) readTimings(d *Device) error {
	k.timings = k.timings[:0]
	if len(k.names) == 0 {
		return nil
	}
	ticks := make([]uint64, len(k.names))
	data := Bytes(ticks)
	err := d.api.GetQueryPoolResults(d.handle, k.pool, 0, uint32(len(ticks)),
		uintptr(len(data)), pointerTo(data), timestampBytes, raw.QueryResult64Bit|raw.QueryResultWaitBit)
	if err != nil {
		return err
	}
	for i := 1; i < len(ticks); i++ {
		elapsed := d.physical.timeBetween(ticks[i-1], ticks[i])
		k.timings = append(k.timings, Timing{Name: k.names[i], Duration: elapsed})
	}
	return nil
}

// timeBetween returns the time from one timestamp to another, of a counter that may wrap.
func (p *physicalDevice) timeBetween(start, end uint64) time.Duration {
	// The difference is sign-extended, since a driver may write two close marks out of order.
	unusedBits := 64 - p.timestampBits
	ticks := (int64(end-start) << unusedBits) >> unusedBits
	nanosecondsPerTick := float64(p.properties.Limits.TimestampPeriod)
	return time.Duration(float64(max(ticks, 0)) * nanosecondsPerTick)
}

package vk

import (
	"time"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const maxMarks = 256

// Timing is the device time between two marks.
type Timing struct {
	Name     string // of the later mark
	Duration time.Duration
}

// clock times the parts of one recording.
type clock struct {
	pool    raw.QueryPool
	names   []string
	timings []Timing
}

// Mark ends a timed span under the given name, and starts the next. The first
// mark of a recording only starts one. Mark does nothing without
// [Features.Timestamps], nor after the 256th, nor in the host's command buffer.
func (c *Commands) Mark(name string) {
	d, k := c.device, &c.clock
	if !d.physical.Features.Timestamps || len(k.names) == maxMarks || !c.ready() || c.recording != c.own {
		return
	}
	if k.pool == 0 {
		info := raw.QueryPoolCreateInfo{QueryType: raw.QueryTypeTimestamp, QueryCount: maxMarks}
		if !c.check(create(d, d.api.CreateQueryPool, &info, &k.pool)) {
			return
		}
		d.memory.countPool()
	}
	if len(k.names) == 0 {
		c.api.CmdResetQueryPool(c.recording, k.pool, 0, maxMarks)
	}
	c.api.CmdWriteTimestamp(c.recording, raw.PipelineStageBottomOfPipeBit, k.pool, uint32(len(k.names)))
	k.names = append(k.names, name)
	// Once it has drawn, lavapipe holds a timestamp back until the next barrier.
	c.fullBarrier()
}

// Timings returns the spans of the submission that was last waited for. They are
// overwritten by those of the next.
func (c *Commands) Timings() []Timing { return c.clock.timings }

func (k *clock) read(d *Device) error {
	if k.timings = k.timings[:0]; len(k.names) == 0 {
		return nil
	}
	ticks := make([]uint64, len(k.names))
	flags := raw.QueryResult64Bit | raw.QueryResultWaitBit
	if err := d.api.GetQueryPoolResults(d.handle, k.pool, 0, uint32(len(ticks)), uintptr(8*len(ticks)), pointerTo(Bytes(ticks)), 8, flags); err != nil {
		return err
	}
	unused := 64 - d.physical.tickBits
	for i := 1; i < len(ticks); i++ {
		// Signed, since a driver may write two close marks out of order.
		elapsed := max(int64(ticks[i]-ticks[i-1])<<unused>>unused, 0)
		k.timings = append(k.timings, Timing{k.names[i], time.Duration(float64(elapsed) * float64(d.physical.properties.Limits.TimestampPeriod))})
	}
	return nil
}

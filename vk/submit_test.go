package vk

import (
	"errors"
	"strings"
	"testing"
)

func TestASplitRecordingActsAsOne(t *testing.T) {
	d, c := open(t)
	p, words := multiplier(t, d, 3), bufferOn(t, d, 16)
	args := Args{Buffers: map[string]*Buffer{"Words": words}, Push: Bytes([]uint32{1})}
	var early, late uint32
	record := func() {
		c.Mark("start")
		c.Label("work")
		c.Write(words, 0, Bytes([]uint32{2}))
		c.Split()
		c.Dispatch(p, args, 1, 1)
		c.Read(words, 0, BytesOf(&early))
		c.Split()
		c.Dispatch(p, args, 1, 1)
		c.Mark("work")
		c.Read(words, 0, BytesOf(&late))
	}
	check(t, c.Run(record))
	if early != 7 || late != 22 || d.Traffic().Submissions != 3 {
		t.Errorf("got %d and %d, after %+v", early, late, d.Traffic())
	}
	if d.Info().Features.Timestamps && len(c.Timings()) != 1 {
		t.Errorf("the timings are %v", c.Timings())
	}
	before := d.MemoryStats()
	check(t, c.Run(record))
	if d.MemoryStats() != before || len(c.ownBuffers) != 3 {
		t.Error("repeating a recording allocated")
	}
}

func TestAFailureAfterASplitLeavesNothingRunning(t *testing.T) {
	d, c := open(t)
	b := bufferOn(t, d, 1<<20)
	failure := errors.New("stopped")
	err := c.Run(func() {
		c.Fill(b, 0, b.Size(), 1)
		c.Split()
		c.Fail(failure)
		c.Split()
	})
	if !errors.Is(err, failure) || d.Traffic().Submissions != 1 {
		t.Errorf("got %v, after %+v", err, d.Traffic())
	}
	b.Release() // the layer would report it as in use
	check(t, c.Run(func() {}))
}

func TestTheLayerKnowsNamesAndLabels(t *testing.T) {
	d, c := open(t)
	b := bufferOn(t, d, 16)
	wantMessage := func(part string, misuse func()) {
		t.Helper()
		err := c.Run(func() {
			c.Label("first pass")
			c.Label("second pass")
			c.Split()
			misuse()
			c.Fail(d.instance.validator.takeMessages())
		})
		if !errors.Is(err, ErrValidation) || !strings.Contains(err.Error(), part) {
			t.Errorf("no message has %q: %v", part, err)
		}
	}
	wantMessage("test data", func() {
		c.Fill(b, 0, 16, 1)
		clear(c.touched)
		c.Fill(b, 0, 16, 2)
	})
	wantMessage(`in "second pass"`, func() { c.api.CmdDispatch(c.recording, 1, 1, 1) }) // no pipeline is bound
}

package pass_test

import (
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// appendTo sets the counter of one lane, as that many appends by a shader would.
func appendTo(r *pass.Recorder, l *pass.List, lane int, count uint32) {
	r.Fill(l.Buffer, lane*spirv.LaneBytes+spirv.LaneCount, 4, count)
}

// storedIn returns how many items the shaders would read from one lane of a sealed list.
func storedIn(t *testing.T, l *pass.List, lane int) int {
	t.Helper()
	var header spirv.Lane
	must(t, l.Buffer.Read(lane*spirv.LaneBytes, vk.BytesOf(&header)))
	return int(header.End - header.First)
}

func TestListThatOverflowsGrows(t *testing.T) {
	r := newRecorder(t, 0)
	var l pass.List
	record := func() {
		l.Reset(r, "items", 10)
		appendTo(r, &l, 0, 7)
		appendTo(r, &l, 3, 500)
		l.Seal(r, 1)
		l.ReadCount(r)
	}
	for i, want := range []struct {
		complete bool
		stored   int
	}{{false, 10}, {true, 500}} {
		complete := runOnce(t, r, record)
		stored := storedIn(t, &l, 3)
		if complete != want.complete || stored != want.stored || l.Count() != 507 {
			t.Errorf("recording %d: complete %v, %d stored and %d counted; want %+v and 507",
				i, complete, stored, l.Count(), want)
		}
	}
}

func TestListIsCompleteUpToItsLastItem(t *testing.T) {
	for count, want := range map[uint32]bool{10: true, 11: false} {
		r := newRecorder(t, 0)
		var l pass.List
		complete := runOnce(t, r, func() {
			l.Reset(r, "items", 10)
			appendTo(r, &l, spirv.Lanes-1, count)
			l.Seal(r, 1)
		})
		if complete != want {
			t.Errorf("%d items in a lane of 10: complete is %v", count, complete)
		}
	}
}

func TestSecondResetInARecordingRemembersAnOverflow(t *testing.T) {
	r := newRecorder(t, 0)
	var l pass.List
	record := func() {
		l.Reset(r, "items", 10)
		appendTo(r, &l, 0, 500)
		l.Seal(r, 1)

		l.Reset(r, "items", 10)
		appendTo(r, &l, 1, 3)
		l.Seal(r, 1)
		l.ReadCount(r)
	}
	if complete := runOnce(t, r, record); complete || l.Count() != 3 {
		t.Errorf("complete %v with %d items, want false with the 3 of the second use", complete, l.Count())
	}
	if complete := runOnce(t, r, record); !complete {
		t.Error("the next recording is still too small for the first use")
	}
}

func TestReopenedListCountsItsNewItems(t *testing.T) {
	r := newRecorder(t, 0)
	var l pass.List
	runOnce(t, r, func() {
		l.Reset(r, "items", 10)
		l.Seed(r, [4]uint32{1, 2, 3, 4})
		l.Seal(r, 1)
		l.Reopen()
		appendTo(r, &l, 5, 4)
		l.Seal(r, 1)
		l.ReadCount(r)
	})
	if l.Count() != 5 {
		t.Errorf("got %d items, want the seed and 4 more", l.Count())
	}
}

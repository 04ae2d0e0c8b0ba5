package pass_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/vk"
)

// counter stands for a pass whose shaders count some items.
type counter struct {
	pass.Capacity
	buffer *vk.Buffer
}

// record plans for guess items within limit, and has the device count found.
func (c *counter) record(r *pass.Recorder, guess, limit int, found uint32) {
	c.Plan(r.Pipelines, "items", guess, limit)
	r.Upload(&c.buffer, "counts", vk.Bytes([]uint32{0, found}))
	r.Expect(&c.Capacity, c.buffer, 4)
}

func TestPlanTakesTheGuessWithinTheLimitAndNeverShrinks(t *testing.T) {
	var c pass.Capacity
	for _, step := range []struct{ guess, limit, want int }{
		{guess: 0, limit: 100, want: 1},
		{guess: 40, limit: 100, want: 40},
		{guess: 10, limit: 100, want: 40},
		{guess: 500, limit: 100, want: 100},
	} {
		if got := c.Plan(shared, "items", step.guess, step.limit); got != step.want || c.Size != got {
			t.Errorf("%+v: got %d, with Size %d", step, got, c.Size)
		}
	}
}

func TestGuessHasAMarginAndACap(t *testing.T) {
	for estimate, want := range map[float64]int{0: 256, 8000: 9256, 1e30: 1 << 24} {
		if got := pass.Guess(estimate); got != want {
			t.Errorf("Guess(%g) = %d, want %d", estimate, got, want)
		}
	}
}

func TestOverflowIsRecordedAgainWithMore(t *testing.T) {
	for name, test := range map[string]struct {
		limit int
		found uint32
		sizes []int
	}{
		"an exact fit":     {limit: 1000, found: 10, sizes: []int{10}},
		"a quarter spare":  {limit: 1000, found: 100, sizes: []int{10, 125}},
		"up to the limit":  {limit: 110, found: 100, sizes: []int{10, 110}},
		"beyond the limit": {limit: 50, found: 100, sizes: []int{10, 100}},
	} {
		r := newRecorder(t, 0)
		var c counter
		var sizes []int
		must(t, r.RunUntilComplete(t.Context(), func() {
			c.record(r, 10, test.limit, test.found)
			sizes = append(sizes, c.Size)
			if len(sizes) > 5 {
				r.Fail(errors.New("the recording never completes"))
			}
		}))
		if !slices.Equal(sizes, test.sizes) || c.Used != int(test.found) {
			t.Errorf("%s: sizes %v with %d used, want %v with %d", name, sizes, c.Used, test.sizes, test.found)
		}
	}
}

func TestSecondaryCountIsIgnoredWhileAnotherOverflows(t *testing.T) {
	r := newRecorder(t, 0)
	var primary, secondary counter
	secondary.Secondary = true
	record := func() {
		secondary.record(r, 10, 1000, 500)
		primary.record(r, 10, 1000, 20)
	}
	if complete := runOnce(t, r, record); complete || secondary.Used != 0 {
		t.Errorf("first: complete %v with %d secondary items, want false with 0", complete, secondary.Used)
	}
	if complete := runOnce(t, r, record); complete || secondary.Used != 500 {
		t.Errorf("second: complete %v with %d secondary items, want false with 500", complete, secondary.Used)
	}
}

func TestCancellingStopsTheRepeats(t *testing.T) {
	r := newRecorder(t, 0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var c counter
	recordings := 0
	err := r.RunUntilComplete(ctx, func() {
		c.record(r, 10, 1000, 100)
		recordings++
		cancel()
	})
	if !errors.Is(err, context.Canceled) || recordings != 1 {
		t.Errorf("got %v after %d recordings, want context.Canceled after 1", err, recordings)
	}
}

func TestOverflowCheckFlagsOnTheDevice(t *testing.T) {
	const before, set, reset = 0b1100, 0b0001, 0b0100
	for found, want := range map[uint32]uint32{10: 0b1000, 11: 0b1001} {
		r := newRecorder(t, 0)
		var fits, tested counter
		var check pass.OverflowCheck
		var flags *vk.Buffer
		runOnce(t, r, func() {
			r.Upload(&flags, "flags", vk.Bytes([]uint32{before, before}))
			fits.record(r, 100, 1000, 50)
			tested.record(r, 10, 1000, found)
			check.Collect(r)
			check.Flag(r, flags, 4, set, reset)
		})
		if got := readWords(t, flags, 2); got[0] != before || got[1] != want {
			t.Errorf("%d items in 10: the flags are %04b, want [%04b %04b]", found, got, before, want)
		}
	}
}

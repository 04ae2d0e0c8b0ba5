package pass_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/vk"
)

func TestArenaRefusesWhatPassesItsLimit(t *testing.T) {
	r := newRecorder(t, 4096)
	var first, second, third *vk.Buffer
	runOnce(t, r, func() {
		r.Reserve(&first, "apples", 3072)
		r.Reserve(&second, "pears", 1024)
	})

	r.Begin()
	r.Reserve(&third, "plums", 1)
	err := r.Submit()
	if !errors.Is(err, pass.ErrOverLimit) || !errors.Is(err, vk.ErrOutOfMemory) {
		t.Fatalf("got %v, want ErrOverLimit, which is also vk.ErrOutOfMemory", err)
	}
	if want := "the plums need 16 bytes, and 0 of the 4096"; !strings.Contains(err.Error(), want) {
		t.Errorf("got %q, want it to say %q", err, want)
	}
	if third != nil || r.Arena.Bytes != 4096 {
		t.Errorf("the refused buffer is %v, and the arena has %d bytes; want nil and 4096", third, r.Arena.Bytes)
	}
}

func TestGrownBufferIsCountedOnce(t *testing.T) {
	r := newRecorder(t, 4096)
	var b *vk.Buffer
	runOnce(t, r, func() { r.Reserve(&b, "items", 2048) })
	runOnce(t, r, func() { r.Reserve(&b, "items", 3072) }) // both at once would pass the limit
	if b.Size() < 3072 || r.Arena.Bytes != int64(b.Size()) {
		t.Errorf("the buffer has %d bytes and the arena %d; want the same, and at least 3072", b.Size(), r.Arena.Bytes)
	}

	grown := b
	runOnce(t, r, func() { r.Reserve(&b, "items", 16) })
	if b != grown {
		t.Error("a buffer that was large enough was replaced")
	}
}

func TestExtendAndShrinkKeepTheFirstBytes(t *testing.T) {
	r := newRecorder(t, 0)
	var b *vk.Buffer
	runOnce(t, r, func() {
		r.Upload(&b, "words", vk.Bytes([]uint32{1, 2, 3}), vk.Bytes([]uint32{4, 5, 6, 7, 8}))
		r.Extend(&b, "words", 1024, 32) // in the recording that writes them
	})
	want := []uint32{1, 2, 3, 4, 5, 6, 7, 8}
	if got := readWords(t, b, 8); b.Size() < 1024 || !slices.Equal(got, want) {
		t.Errorf("after Extend: %d bytes that start with %v, want at least 1024 with %v", b.Size(), got, want)
	}

	runOnce(t, r, func() { r.Shrink(&b, "words", 16) })
	if got := readWords(t, b, 4); r.Arena.Bytes != 16 || !slices.Equal(got, want[:4]) {
		t.Errorf("after Shrink: %d bytes with %v, want 16 with %v", r.Arena.Bytes, got, want[:4])
	}
}

func TestLargeUploadJoinsItsParts(t *testing.T) {
	want := make([]uint32, 100_000)
	for i := range want {
		want[i] = uint32(7 * i)
	}
	for _, idle := range []bool{true, false} { // written at once, and recorded
		r := newRecorder(t, 0)
		r.Idle = idle
		var b *vk.Buffer
		runOnce(t, r, func() { r.Upload(&b, "words", vk.Bytes(want[:999]), vk.Bytes(want[999:])) })
		if !slices.Equal(readWords(t, b, len(want)), want) {
			t.Errorf("idle %v: the buffer differs from what was uploaded", idle)
		}
	}
}

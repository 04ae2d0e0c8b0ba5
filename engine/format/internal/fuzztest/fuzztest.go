// Package fuzztest makes a huge allocation fail a fuzz target. Go's fuzzer notices
// only panics and hangs, and memory that is never touched causes neither.
package fuzztest

import (
	"runtime/metrics"
	"testing"
)

// Limits, in bytes, on what a small input may make a test allocate.
const (
	// Plain is for a format whose content is in proportion to its bytes.
	Plain = 64 << 20
	// Expanding is for one with compression or instances, and limits of its own.
	Expanding = 1 << 30
)

const perInputByte = 1 << 12

// LimitMemory fails the test if, from now to its end, the process allocates more
// than the limit and a share for each byte of the input.
func LimitMemory(t testing.TB, limit int, input []byte) {
	before := allocated()
	allowed := uint64(limit + perInputByte*len(input))
	t.Cleanup(func() {
		if used := allocated() - before; used > allowed {
			t.Errorf("an input of %d bytes took %d MiB", len(input), used>>20)
		}
	})
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

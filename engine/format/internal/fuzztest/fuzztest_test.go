package fuzztest

import (
	"runtime"
	"testing"
)

// recorder is a test whose end and failure are in another's hands.
type recorder struct {
	testing.TB
	end    func()
	failed bool
}

func (r *recorder) Cleanup(end func())    { r.end = end }
func (r *recorder) Errorf(string, ...any) { r.failed = true }

func TestUntouchedMemoryCounts(t *testing.T) {
	for size, want := range map[int]bool{Plain / 2: false, 2 * Plain: true} {
		var r recorder
		LimitMemory(&r, Plain, nil)
		runtime.KeepAlive(make([]byte, size))
		if r.end(); r.failed != want {
			t.Errorf("%d bytes: failing is %v, want %v", size, r.failed, want)
		}
	}
}

package pass_test

import (
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/internal/testmain"
	"github.com/voxkiln/voxkiln/vk"
)

// shared has the device and the pipelines of all tests.
var shared *pass.Pipelines

type sharedCloser struct{}

func (sharedCloser) Close() error {
	shared.Release()
	return shared.Device.Close()
}

func TestMain(m *testing.M) {
	device, err := vk.Open(vk.Config{Validate: true})
	shared = pass.NewPipelines(device)
	testmain.Run(m, sharedCloser{}, err)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newRecorder returns a recorder on an arena of its own, with the given limit.
func newRecorder(t *testing.T, limit int64) *pass.Recorder {
	t.Helper()
	arena := &pass.Arena{Limit: limit}
	t.Cleanup(arena.Release)
	r, err := shared.NewRecorder(arena)
	t.Cleanup(r.Release)
	must(t, err)
	return r
}

// runOnce runs one recording, and reports whether it was complete.
func runOnce(t *testing.T, r *pass.Recorder, record func()) bool {
	t.Helper()
	r.Begin()
	record()
	must(t, r.Submit())
	complete, err := r.Finish()
	must(t, err)
	return complete
}

// readWords returns the first count words of b.
func readWords(t *testing.T, b *vk.Buffer, count int) []uint32 {
	t.Helper()
	words := make([]uint32, count)
	must(t, b.Read(0, vk.Bytes(words)))
	return words
}

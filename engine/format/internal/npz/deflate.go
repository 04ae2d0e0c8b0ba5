package npz

import (
	"bytes"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/voxkiln/voxkiln/engine/format/internal/pipeline"
)

const deflateChunk = 1 << 20

var flateWriters = sync.Pool{New: func() any {
	// The fastest level takes under twice the time of storing, for a quarter of the size.
	w, _ := flate.NewWriter(nil, flate.BestSpeed) // fails only for an unknown level
	return w
}}

// deflater compresses chunks side by side. Each ends on a byte, so that together
// they are one stream.
type deflater struct {
	queue pipeline.Queue[[]byte]
	chunk []byte
}

func newDeflater(w io.Writer) (io.WriteCloser, error) {
	write := func(data []byte) error { return writeAll(w, data) }
	return &deflater{queue: pipeline.Queue[[]byte]{Use: write}}, nil
}

func (d *deflater) Write(data []byte) (int, error) {
	for rest := data; len(rest) > 0; {
		taken := min(len(rest), deflateChunk-len(d.chunk))
		d.chunk = append(d.chunk, rest[:taken]...)
		rest = rest[taken:]
		if len(d.chunk) < deflateChunk {
			break
		}
		if err := d.compress((*flate.Writer).Flush); err != nil {
			return 0, err
		}
		d.chunk = make([]byte, 0, deflateChunk)
	}
	return len(data), nil
}

func (d *deflater) Close() error {
	if err := d.compress((*flate.Writer).Close); err != nil {
		return err
	}
	return d.queue.Wait()
}

// compress queues the current chunk. finish ends it: Flush if more follow, and Close if not.
func (d *deflater) compress(finish func(*flate.Writer) error) error {
	chunk := d.chunk
	return d.queue.Go(func() ([]byte, error) {
		w := flateWriters.Get().(*flate.Writer)
		defer flateWriters.Put(w)
		var compressed bytes.Buffer
		w.Reset(&compressed)
		if err := writeAll(w, chunk); err != nil {
			return nil, err
		}
		err := finish(w)
		return compressed.Bytes(), err
	})
}

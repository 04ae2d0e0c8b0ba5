package vxk

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	preambleSize  = len(magic) + 4 + 4 // with the version and the header's size
	maxHeaderSize = 1 << 16
	maxJobSize    = math.MaxUint8
)

// Shard says which share of a job a file holds. The zero Shard is a whole volume.
type Shard struct {
	Index, Count int
	Job          string
}

// Validate returns an error if a file cannot hold s.
func (s Shard) Validate() error {
	switch {
	case s == Shard{}:
	case s.Index < 0 || s.Index >= s.Count || s.Count > math.MaxInt32:
		return fmt.Errorf("there is no shard %d of %d: shards count from 0", s.Index, s.Count)
	case len(s.Job) > maxJobSize:
		return fmt.Errorf("the job's fingerprint has %d bytes, above the limit of %d", len(s.Job), maxJobSize)
	}
	return nil
}

type header struct {
	grid   volume.Grid
	layout volume.Layout
	shard  Shard
}

func (h header) encode() []byte {
	data := le.AppendUint32([]byte(magic), version)
	data = le.AppendUint32(data, 0)
	for _, number := range append(h.grid.Origin[:], h.grid.VoxelSize) {
		data = le.AppendUint64(data, math.Float64bits(number))
	}
	for _, number := range append(h.grid.Dims[:], h.shard.Index, h.shard.Count) {
		data = le.AppendUint32(data, uint32(number))
	}
	data = append(appendText(data, h.shard.Job), byte(len(h.layout)))
	for _, c := range h.layout {
		data = appendText(appendText(appendText(data, c.Name), string(c.Type)), string(c.Blend))
		data = append(data, byte(c.Components))
	}
	le.PutUint32(data[preambleSize-4:], uint32(len(data)+checksumSize))
	return sealed(data)
}

// readHeader also returns where the header ends.
func readHeader(file io.ReaderAt, fileSize int64) (h header, end int64, err error) {
	preamble, err := readAt(file, 0, min(int64(preambleSize), fileSize))
	switch {
	case err != nil:
		return h, 0, err
	case !strings.HasPrefix(magic, string(preamble[:min(len(magic), len(preamble))])):
		return h, 0, fmt.Errorf("it is not a .vxk file, which starts with %q: check the file's type", magic)
	case len(preamble) < preambleSize:
		return h, 0, errCutOff
	}
	d := decoder{data: preamble[len(magic):]}
	fileVersion, end := d.uint32(), int64(d.uint32())
	switch {
	case fileVersion > version:
		return h, 0, fmt.Errorf("it is a .vxk of version %d, and this Voxkiln reads up to version %d: use a newer Voxkiln", fileVersion, version)
	case fileVersion == 0 || end < int64(preambleSize+checksumSize) || end > maxHeaderSize:
		return h, 0, damaged("the header", fmt.Errorf("it gives the version %d and the size %d", fileVersion, end))
	}
	data, err := readAt(file, 0, end)
	if err != nil {
		return h, 0, err
	}
	if err := h.decode(data); err != nil {
		return h, 0, damaged("the header", err)
	}
	return h, end, nil
}

func (h *header) decode(data []byte) error {
	data, err := unsealed(data)
	if err != nil {
		return err
	}
	d := decoder{data: data[preambleSize:]}
	for a := range 3 {
		h.grid.Origin[a] = math.Float64frombits(d.uint64())
	}
	h.grid.VoxelSize = math.Float64frombits(d.uint64())
	for a := range 3 {
		h.grid.Dims[a] = int(d.uint32())
	}
	h.shard = Shard{int(d.uint32()), int(d.uint32()), d.text()}
	for range d.uint8() {
		h.layout = append(h.layout, volume.Channel{Name: d.text(), Type: volume.Type(d.text()), Blend: volume.Blend(d.text()), Components: d.uint8()})
	}
	if d.short || len(d.data) > 0 {
		return errLength
	}
	return cmp.Or(h.grid.Validate(), h.layout.Validate(), h.shard.Validate())
}

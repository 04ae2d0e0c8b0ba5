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
	data = le.AppendUint32(data, 0) // the header's size, which is filled in last
	for _, number := range append(h.grid.Origin[:], h.grid.VoxelSize) {
		data = le.AppendUint64(data, math.Float64bits(number))
	}
	for _, number := range append(h.grid.Dims[:], h.shard.Index, h.shard.Count) {
		data = le.AppendUint32(data, uint32(number))
	}
	data = appendText(data, h.shard.Job)
	data = append(data, byte(len(h.layout)))
	for _, c := range h.layout {
		data = appendText(data, c.Name)
		data = appendText(data, string(c.Type))
		data = appendText(data, string(c.Blend))
		data = append(data, byte(c.Components))
	}
	le.PutUint32(data[preambleSize-4:], uint32(len(data)+checksumSize))
	return sealed(data)
}

// readHeader returns the header of file, and the offset at which it ends.
func readHeader(file io.ReaderAt, fileSize int64) (h header, end int64, err error) {
	end, err = readPreamble(file, fileSize)
	if err != nil {
		return header{}, 0, err
	}
	data, err := readAt(file, 0, end)
	if err != nil {
		return header{}, 0, err
	}
	if err := h.decode(data); err != nil {
		return header{}, 0, damaged("the header", err)
	}
	return h, end, nil
}

// readPreamble checks the magic and the version of file, and returns the size of its header.
func readPreamble(file io.ReaderAt, fileSize int64) (headerSize int64, err error) {
	preamble, err := readAt(file, 0, min(int64(preambleSize), fileSize))
	if err != nil {
		return 0, err
	}
	// A file that ends inside the magic is cut off, not of another type.
	start := string(preamble[:min(len(magic), len(preamble))])
	if !strings.HasPrefix(magic, start) {
		return 0, fmt.Errorf("it is not a .vxk file, which starts with %q: check the file's type", magic)
	}
	if len(preamble) < preambleSize {
		return 0, errCutOff
	}
	d := decoder{data: preamble[len(magic):]}
	fileVersion := d.uint32()
	headerSize = int64(d.uint32())
	if fileVersion > version {
		return 0, fmt.Errorf("it is a .vxk of version %d, and this Voxkiln reads up to version %d: "+
			"use a newer Voxkiln", fileVersion, version)
	}
	if fileVersion == 0 || headerSize < int64(preambleSize+checksumSize) || headerSize > maxHeaderSize {
		cause := fmt.Errorf("it gives the version %d and the size %d", fileVersion, headerSize)
		return 0, damaged("the header", cause)
	}
	return headerSize, nil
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
	h.shard.Index = int(d.uint32())
	h.shard.Count = int(d.uint32())
	h.shard.Job = d.text()
	for range d.uint8() {
		var c volume.Channel
		c.Name = d.text()
		c.Type = volume.Type(d.text())
		c.Blend = volume.Blend(d.text())
		c.Components = d.uint8()
		h.layout = append(h.layout, c)
	}
	if d.short || len(d.data) > 0 {
		return errLength
	}
	return cmp.Or(h.grid.Validate(), h.layout.Validate(), h.shard.Validate())
}

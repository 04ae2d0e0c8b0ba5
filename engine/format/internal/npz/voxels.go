package npz

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// voxelReader reads the coordinates and the channels in step.
type voxelReader struct {
	grid    volume.Grid
	rows    int
	tables  []*table // of the coordinates, and then of each channel
	builder volume.Builder
	values  []byte
}

func readVoxels(archive *zip.Reader, grid volume.Grid, limit unpack.Limit) (*volume.Volume, error) {
	r := voxelReader{grid: grid}
	defer func() {
		for _, t := range r.tables {
			t.close()
		}
	}()
	if err := r.findCoords(archive); err != nil {
		return nil, explain(coordsKey, err)
	}
	for _, file := range archive.File {
		if err := r.findChannel(file); err != nil {
			return nil, explain(strings.TrimSuffix(file.Name, ".npy"), err)
		}
	}
	if err := r.checkSize(limit); err != nil {
		return nil, err
	}
	for _, t := range r.tables {
		if err := t.open(); err != nil {
			return nil, explain(t.key, err)
		}
	}
	for done := 0; done < r.rows; done += batchRows {
		if err := r.readBatch(done, min(r.rows-done, batchRows)); err != nil {
			return nil, err
		}
	}
	for _, t := range r.tables {
		if err := t.finish(); err != nil {
			return nil, explain(t.key, err)
		}
	}
	return r.builder.Volume(grid)
}

func (r *voxelReader) findCoords(archive *zip.Reader) error {
	a, err := openArray(archive, coordsKey)
	if err != nil {
		return err
	}
	defer a.Close()
	if len(a.shape) != 2 || a.shape[1] != 3 {
		return fmt.Errorf("its shape is %s, not (N, 3)", tuple(a.shape))
	}
	if a.kind != 'i' && a.kind != 'u' {
		return errors.New("its elements are booleans or floats, not integers")
	}
	r.rows = a.shape[0]
	r.tables = append(r.tables, &table{header: a.header, file: a.file, key: coordsKey, columns: 3})
	return nil
}

// findChannel does nothing if the entry cannot be a channel.
func (r *voxelReader) findChannel(file *zip.File) error {
	if !strings.HasSuffix(file.Name, ".npy") {
		return nil
	}
	isMarked := strings.HasPrefix(file.Comment, blendPrefix) // as a channel, by [Write]
	a, err := openEntry(file)
	if err != nil {
		isForeign := err == errElements || err == errHeader || err == io.EOF || err == io.ErrUnexpectedEOF
		if isForeign && !isMarked {
			return nil
		}
		return err
	}
	defer a.Close()
	c, ok := channelOf(file, a.header, r.rows)
	if !ok && isMarked {
		return errors.New("it is marked as a channel, but its name, type or shape does not fit one")
	}
	if !ok {
		return nil
	}
	r.builder.Layout = append(r.builder.Layout, c)
	if err := r.builder.Layout.Validate(); err != nil {
		return err
	}
	r.tables = append(r.tables, &table{header: a.header, file: file, key: c.Name, columns: c.Components})
	return nil
}

func (r *voxelReader) readBatch(first, count int) error {
	coords := r.tables[0]
	data, err := coords.next(count)
	if err != nil {
		return explain(coordsKey, err)
	}
	rowBytes := r.builder.Layout.RowBytes()
	offset := 0
	if r.values == nil {
		r.values = make([]byte, count*rowBytes)
	}
	for i, c := range r.builder.Layout {
		t := r.tables[1+i]
		batch, err := t.next(count)
		if err != nil {
			return explain(t.key, err)
		}
		t.copyValues(r.values[offset:], rowBytes, c, batch)
		offset += c.Bytes()
	}
	for i := range count {
		c := coords.coord(data[3*i*coords.size:])
		if !r.grid.Contains(c) {
			dims := r.grid.Dims
			return explain(coordsKey, fmt.Errorf("row %d, %v, lies outside the %dx%dx%d grid",
				first+i, c, dims[0], dims[1], dims[2]))
		}
		r.builder.Set(c[0], c[1], c[2], r.values[i*rowBytes:][:rowBytes]...)
	}
	return nil
}

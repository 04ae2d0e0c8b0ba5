package npz

import (
	"archive/zip"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// table streams the rows of an array with one or two axes. Fortran order, which
// numpy.argwhere gives, stores whole columns in turn. Each then gets a stream of
// its own, so that rows still arrive together.
type table struct {
	header
	file    *zip.File
	key     string
	columns int
	streams []*array
	batch   []byte
}

// columnsOf returns the number of columns in the array that h describes. It returns 0
// unless the array has one axis or two, and the given number of rows.
func columnsOf(h header, rows int) int {
	switch {
	case len(h.shape) == 1 && h.shape[0] == rows:
		return 1
	case len(h.shape) == 2 && h.shape[0] == rows:
		return h.shape[1]
	}
	return 0
}

// open readies the table for reading. Close it even if that fails.
func (t *table) open() error {
	for column := range t.columns {
		stream, err := openEntry(t.file)
		if err != nil {
			return err
		}
		t.streams = append(t.streams, stream)
		if !stream.fortran {
			break
		}
		for range column {
			if err := stream.skip(stream.shape[0]); err != nil {
				return err
			}
		}
	}
	return nil
}

// next returns the given number of rows in C order. They are valid until the next call.
func (t *table) next(rows int) ([]byte, error) {
	if len(t.streams) == 1 {
		return t.streams[0].next(rows * t.columns)
	}
	t.batch = append(t.batch[:0], make([]byte, rows*t.columns*t.size)...)
	for column, stream := range t.streams {
		data, err := stream.next(rows)
		if err != nil {
			return nil, err
		}
		for row := range rows {
			copy(t.batch[(row*t.columns+column)*t.size:], data[row*t.size:][:t.size])
		}
	}
	return t.batch, nil
}

// coord returns the row of three integers at the start of data.
func (t *table) coord(data []byte) volume.Coord {
	return volume.Coord{t.integer(data), t.integer(data[t.size:]), t.integer(data[2*t.size:])}
}

func (t *table) finish() error { return t.streams[len(t.streams)-1].finish() }

func (t *table) close() {
	for _, stream := range t.streams {
		stream.Close()
	}
}

package npz

import (
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// checkSize refuses, by their headers, arrays that unpack to too much.
func (r *voxelReader) checkSize(limit unpack.Limit) error {
	var inflated int64
	for _, t := range r.tables {
		column := unpack.Times(int64(r.rows), int64(t.size))
		if uint64(unpack.Times(column, int64(t.columns))) > t.file.UncompressedSize64 {
			return explain(t.key, io.ErrUnexpectedEOF)
		}
		inflated += unpack.Times(column, t.columnsInflated())
	}
	err := limit.CheckHeld("it", unpack.ListSize(int64(r.rows), r.builder.Layout))
	if err != nil {
		return err
	}
	err = limit.CheckTotal(inflated)
	if err != nil {
		return err
	}
	return limit.Reserve(&r.builder, int64(r.rows), r.scanCoords)
}

// columnsInflated counts the columns that reading a table goes through. In Fortran
// order, each column's stream first skips those before it.
func (t *table) columnsInflated() int64 {
	columns := int64(t.columns)
	if t.fortran {
		return columns * (columns + 1) / 2
	}
	return columns
}

// scanCoords reads the coordinates through streams of its own, and keeps none.
func (r *voxelReader) scanCoords(visit func(volume.Coord)) error {
	coords := *r.tables[0]
	defer coords.close()
	err := coords.open()
	if err != nil {
		return explain(coordsKey, err)
	}
	for done := 0; done < r.rows; done += batchRows {
		data, err := coords.next(min(r.rows-done, batchRows))
		if err != nil {
			return explain(coordsKey, err)
		}
		for ; len(data) > 0; data = data[3*coords.size:] {
			visit(coords.coord(data))
		}
	}
	return nil
}

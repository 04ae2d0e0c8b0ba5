package npz

import (
	"archive/zip"
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/volume"
)

func readCoords(archive *zip.Reader, grid volume.Grid, builder *volume.Builder) error {
	a, err := openArray(archive, coordsKey)
	if err != nil {
		return err
	}
	defer a.Close()
	if len(a.shape) != 2 || a.shape[1] != 3 {
		return fmt.Errorf("its shape is %s, not (N, 3)", tuple(a.shape))
	}
	if a.kind == 'f' {
		return errors.New("its elements are floats, not integers")
	}
	rows := a.shape[0]

	// Fortran order, which numpy.argwhere gives, stores whole columns in turn.
	// Each then gets a stream of its own, so that rows still arrive together.
	streams := []*array{a}
	for column := 1; a.fortran && column < 3; column++ {
		stream, err := openArray(archive, coordsKey)
		if err != nil {
			return err
		}
		defer stream.Close()
		for range column {
			if err := stream.skip(rows); err != nil {
				return err
			}
		}
		streams = append(streams, stream)
	}

	batch := make([]volume.Coord, min(rows, batchRows))
	for done := 0; done < rows; done += len(batch) {
		batch = batch[:min(rows-done, batchRows)]
		if err := readRows(streams, batch); err != nil {
			return err
		}
		for i, c := range batch {
			if !grid.Contains(c) {
				return fmt.Errorf("row %d, %v, lies outside the %dx%dx%d grid", done+i, c, grid.Dims[0], grid.Dims[1], grid.Dims[2])
			}
			builder.Set(c[0], c[1], c[2])
		}
	}
	return streams[len(streams)-1].finish()
}

// readRows fills rows from one stream of all three columns, or three of one each.
func readRows(streams []*array, rows []volume.Coord) error {
	width := 3 / len(streams)
	for first, stream := range streams {
		data, err := stream.next(width * len(rows))
		if err != nil {
			return err
		}
		for i := range rows {
			for column := range width {
				rows[i][first+column] = stream.integer(data[(i*width+column)*stream.size:])
			}
		}
	}
	return nil
}

// Package npz writes and reads a volume as a NumPy archive: a zip file of the
// .npy arrays origin, voxel_size, dims and coords.
package npz

import (
	"archive/zip"
	"encoding/binary"
	"io"
	"math"

	"github.com/klauspost/compress/flate"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// The names of the arrays.
const (
	originKey    = "origin"
	voxelSizeKey = "voxel_size"
	dimsKey      = "dims"
	coordsKey    = "coords"
)

// batchRows is how many voxels are encoded or decoded at a time.
const batchRows = 1 << 14

// Write streams v to w. The bytes depend on v alone.
func Write(w io.Writer, v *volume.Volume) error {
	archive := zip.NewWriter(w)
	// The fastest level takes under twice the time of storing, for a quarter of the size.
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	grid := v.Grid()
	for _, array := range []struct {
		key    string
		header []byte
		write  func(io.Writer) error
	}{
		{originKey, encodeHeader(float64Type, 3), func(w io.Writer) error { return writeFloats(w, grid.Origin[:]...) }},
		{voxelSizeKey, encodeHeader(float64Type), func(w io.Writer) error { return writeFloats(w, grid.VoxelSize) }},
		{dimsKey, encodeHeader(int32Type, 3), func(w io.Writer) error { return writeAll(w, appendRow(nil, grid.Dims)) }},
		{coordsKey, encodeHeader(int32Type, int(v.Count()), 3), func(w io.Writer) error { return writeCoords(w, v) }},
	} {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: array.key + ".npy", Method: zip.Deflate})
		if err != nil {
			return err
		}
		if err := writeAll(entry, array.header); err != nil {
			return err
		}
		if err := array.write(entry); err != nil {
			return err
		}
	}
	return archive.Close()
}

func writeCoords(w io.Writer, v *volume.Volume) error {
	batch := make([]byte, 0, batchRows*3*int32Type.size)
	for c := range v.Voxels() {
		if batch = appendRow(batch, c); len(batch) == cap(batch) {
			if err := writeAll(w, batch); err != nil {
				return err
			}
			batch = batch[:0]
		}
	}
	return writeAll(w, batch)
}

func appendRow(data []byte, row [3]int) []byte {
	data = binary.LittleEndian.AppendUint32(data, uint32(row[0]))
	data = binary.LittleEndian.AppendUint32(data, uint32(row[1]))
	return binary.LittleEndian.AppendUint32(data, uint32(row[2]))
}

func writeFloats(w io.Writer, values ...float64) error {
	var data []byte
	for _, value := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
	}
	return writeAll(w, data)
}

func writeAll(w io.Writer, data []byte) error {
	_, err := w.Write(data)
	return err
}

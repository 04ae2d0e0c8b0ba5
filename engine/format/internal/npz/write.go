// Package npz writes and reads NumPy's files. A .npz is a zip archive of the .npy
// arrays origin, voxel_size, dims and coords, and one for each channel. A .npy on
// its own is a dense array.
package npz

import (
	"archive/zip"
	"encoding/binary"
	"io"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// The names of the arrays.
const (
	originKey    = "origin"
	voxelSizeKey = "voxel_size"
	dimsKey      = "dims"
	coordsKey    = "coords"
)

// output is an array that is to be written.
type output struct {
	key, comment string
	header       []byte
	write        func(io.Writer) error
}

// Write streams the voxels of r to w as an archive. The bytes depend on the voxels alone.
func Write(w io.Writer, r *parts.Reader) error {
	if err := r.CheckListable(".npz"); err != nil {
		return err
	}
	arrays := append(gridOutputs(r.Grid()), coordsOutput(r))
	for _, c := range r.Layout() {
		arrays = append(arrays, channelOutput(r, c))
	}
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, newDeflater)
	for _, array := range arrays {
		if err := array.addTo(archive); err != nil {
			return err
		}
	}
	return archive.Close()
}

func (o output) addTo(archive *zip.Writer) error {
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: o.key + ".npy", Comment: o.comment, Method: zip.Deflate})
	if err != nil {
		return err
	}
	if err := writeAll(entry, o.header); err != nil {
		return err
	}
	return o.write(entry)
}

func gridOutputs(grid volume.Grid) []output {
	return []output{
		{
			key:    originKey,
			header: encodeHeader(float64Type, 3),
			write:  func(w io.Writer) error { return writeFloats(w, grid.Origin[:]...) },
		},
		{
			key:    voxelSizeKey,
			header: encodeHeader(float64Type),
			write:  func(w io.Writer) error { return writeFloats(w, grid.VoxelSize) },
		},
		{
			key:    dimsKey,
			header: encodeHeader(int32Type, 3),
			write:  func(w io.Writer) error { return writeAll(w, appendRow(nil, grid.Dims)) },
		},
	}
}

func coordsOutput(r *parts.Reader) output {
	record := func(data []byte, x, y, z int, _ []byte) []byte { return appendRow(data, [3]int{x, y, z}) }
	return output{
		key:    coordsKey,
		header: encodeHeader(int32Type, int(r.Count()), 3),
		write:  func(w io.Writer) error { return r.WriteVoxels(w, record) },
	}
}

func channelOutput(r *parts.Reader, c volume.Channel) output {
	shape := []int{int(r.Count()), c.Components}
	if c.Components == 1 {
		shape = shape[:1]
	}
	_, start, _ := r.Layout().Find(c.Name)
	end := start + c.Components*c.Type.Bytes()
	record := func(data []byte, _, _, _ int, row []byte) []byte { return append(data, row[start:end]...) }
	return output{
		key:     c.Name,
		comment: blendPrefix + string(c.Blend),
		header:  encodeHeader(elementTypes[c.Type], shape...),
		write:   func(w io.Writer) error { return r.WriteVoxels(w, record) },
	}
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

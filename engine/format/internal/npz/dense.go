package npz

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/dense"
	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	maxDenseSize = 2048 * 2048 * 2048
	denseBatch   = 1 << 16
)

var cOrder, fortranOrder = [3]int{0, 1, 2}, [3]int{2, 1, 0}

// CheckDense returns an error if a grid is too large for [WriteDense].
func CheckDense(grid volume.Grid) error {
	if size := (dense.Array{Dims: grid.Dims}).Len(); size > maxDenseSize {
		return fmt.Errorf("a .npy is dense, so %dx%dx%d voxels would take %.1f GiB, above the limit of %d GiB: write a .npz, .vxk or .vdb, which are sparse",
			grid.Dims[0], grid.Dims[1], grid.Dims[2], float64(size)/(1<<30), maxDenseSize>>30)
	}
	return nil
}

// WriteDense streams a volume to w as a .npy of booleans, indexed [x, y, z].
func WriteDense(w io.Writer, r *parts.Reader) error {
	dims := r.Grid().Dims
	if err := writeAll(w, encodeHeader(boolType, dims[:]...)); err != nil {
		return err
	}
	zeros, ones := make([]byte, denseBatch), bytes.Repeat([]byte{1}, denseBatch)
	return dense.Array{Dims: dims, Axes: cOrder}.Runs(r, func(set bool, length int64) (err error) {
		values := zeros
		if set {
			values = ones
		}
		for ; length > 0 && err == nil; length -= denseBatch {
			err = writeAll(w, values[:min(length, denseBatch)])
		}
		return err
	})
}

// ReadDense returns the elements that are not 0 in a .npy with three axes, as
// voxels of size 1 from the origin.
func ReadDense(file io.ReaderAt, size int64, limit unpack.Limit) (*volume.Volume, error) {
	errCutOff := errors.New("the file is cut off: download or copy it again")
	r := io.NewSectionReader(file, 0, size)
	h, err := readHeader(r)
	switch {
	case err == io.EOF || err == io.ErrUnexpectedEOF:
		return nil, errCutOff
	case err != nil:
		return nil, fmt.Errorf("%w: save the array with numpy.save", err)
	case len(h.shape) != 3:
		return nil, fmt.Errorf("its shape is %.80s: save an array with three axes, indexed [x, y, z]", tuple(h.shape))
	}
	grid := volume.Grid{VoxelSize: 1, Dims: [3]int(h.shape)}
	if err := grid.Validate(); err != nil {
		return nil, err
	}
	layout := dense.Array{Dims: grid.Dims, Axes: cOrder}
	if h.fortran {
		layout.Axes = fortranOrder
	}
	start, _ := r.Seek(0, io.SeekCurrent) // cannot fail
	if spare := size - start - layout.Len()*int64(h.size); spare < 0 {
		return nil, errCutOff
	} else if spare > 0 {
		return nil, errors.New("it holds more data than its shape says: save the array again")
	}

	return layout.Collect(grid, limit, func(collector *dense.Collector) error {
		elements := io.NewSectionReader(file, start, size-start)
		return readElements(array{header: h, ReadCloser: io.NopCloser(elements)}, layout.Len(), collector)
	})
}

func readElements(a array, count int64, collector *dense.Collector) error {
	for done := int64(0); done < count; done += denseBatch {
		batch, err := a.next(int(min(count-done, denseBatch)))
		if err != nil {
			return err
		}
		flags, err := a.toBooleans(batch)
		if err != nil {
			return err
		}
		collectRuns(collector, done, flags)
	}
	return nil
}

// toBooleans turns elements, in place, into bytes that are 0 where they are.
func (t dtype) toBooleans(data []byte) ([]byte, error) {
	for i := 0; t.size > 1 && i < len(data)/t.size; i++ {
		value := t.float(data[i*t.size:])
		// Distances or densities would give a shape that the user did not mean.
		if t.kind == 'f' && value != 0 && value != 1 {
			return nil, fmt.Errorf("it holds the float %v, which is neither 0 nor 1: save booleans, such as array > 0.5", value)
		}
		if data[i] = 0; value != 0 {
			data[i] = 1
		}
	}
	return data[:len(data)/t.size], nil
}

func collectRuns(collector *dense.Collector, start int64, flags []byte) {
	for i := 0; i < len(flags); {
		switch {
		case len(flags)-i >= 8 && [8]byte(flags[i:]) == [8]byte{}:
			i += 8
		case flags[i] == 0:
			i++
		default:
			length := bytes.IndexByte(flags[i:], 0)
			if length < 0 {
				length = len(flags) - i
			}
			collector.Set(start+int64(i), int64(length))
			i += length
		}
	}
}

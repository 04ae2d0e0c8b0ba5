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

// The axes of an array, from the slowest to change to the fastest.
var (
	cOrder       = [3]int{0, 1, 2}
	fortranOrder = [3]int{2, 1, 0}
)

var errCutOff = errors.New("the file is cut off: download or copy it again")

// CheckDense returns an error if grid is too large for [WriteDense].
func CheckDense(grid volume.Grid) error {
	const gibibyte = 1 << 30
	size := dense.Array{Dims: grid.Dims}.Len()
	if size > maxDenseSize {
		return fmt.Errorf("a .npy is dense, so %dx%dx%d voxels would take %.1f GiB, above the limit of %d GiB: "+
			"write a .npz, .vxk or .vdb, which are sparse",
			grid.Dims[0], grid.Dims[1], grid.Dims[2], float64(size)/gibibyte, maxDenseSize/gibibyte)
	}
	return nil
}

// WriteDense streams the voxels of r to w as a .npy of booleans, indexed [x, y, z].
func WriteDense(w io.Writer, r *parts.Reader) error {
	dims := r.Grid().Dims
	if err := writeAll(w, encodeHeader(boolType, dims[:]...)); err != nil {
		return err
	}
	zeros := make([]byte, denseBatch)
	ones := bytes.Repeat([]byte{1}, denseBatch)
	return dense.Array{Dims: dims, Axes: cOrder}.Runs(r, func(set bool, length int64) error {
		values := zeros
		if set {
			values = ones
		}
		for ; length > 0; length -= denseBatch {
			if err := writeAll(w, values[:min(length, denseBatch)]); err != nil {
				return err
			}
		}
		return nil
	})
}

// ReadDense reads file, a .npy of size bytes with three axes. Its elements that are not
// 0 become voxels of size 1 from the origin, unless they take more memory than limit.
func ReadDense(file io.ReaderAt, size int64, limit unpack.Limit) (*volume.Volume, error) {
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
	spare := size - start - layout.Len()*int64(h.size)
	if spare < 0 {
		return nil, errCutOff
	}
	if spare > 0 {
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

// toBooleans overwrites data with a byte for each of its elements, which is 0 where
// the element is, and returns those bytes.
func (t dtype) toBooleans(data []byte) ([]byte, error) {
	if t.size == 1 {
		return data, nil
	}
	count := len(data) / t.size
	for i := range count {
		value := t.float(data[i*t.size:])
		// Distances or densities would give a shape that the user did not mean.
		if t.kind == 'f' && value != 0 && value != 1 {
			return nil, fmt.Errorf("it holds the float %v, which is neither 0 nor 1: "+
				"save booleans, such as array > 0.5", value)
		}
		data[i] = 0
		if value != 0 {
			data[i] = 1
		}
	}
	return data[:count], nil
}

// collectRuns gives collector the runs of flags that are not 0. flags begins at the
// element start.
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

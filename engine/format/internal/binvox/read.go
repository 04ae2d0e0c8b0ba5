package binvox

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format/internal/dense"
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const maxHeaderSize = 1 << 16

var errCutOff = errors.New("the file is cut off: download or copy it again")

// Read returns the voxels of a file of version 1 or 2. Without a translation and
// a scale, they fill the unit cube.
func Read(file io.ReaderAt, size int64, limit unpack.Limit) (*volume.Volume, error) {
	head := make([]byte, min(size, maxHeaderSize))
	if _, err := io.ReadFull(io.NewSectionReader(file, 0, size), head); err != nil {
		return nil, err
	}
	grid, start, err := parseHeader(string(head))
	if err != nil {
		return nil, err
	}
	array := dense.Array{Dims: grid.Dims, Axes: axes}
	if (size-start)/2*maxRun < array.Len() {
		return nil, errCutOff
	}
	return array.Collect(grid, limit, func(collector *dense.Collector) error {
		return readRuns(io.NewSectionReader(file, start, size-start), array.Len(), collector)
	})
}

func readRuns(data io.Reader, voxels int64, collector *dense.Collector) error {
	runs := bufio.NewReaderSize(data, batchSize)
	for done := int64(0); done < voxels; runs.Discard(2) {
		run, err := runs.Peek(2)
		if err == io.EOF {
			err = errCutOff
		}
		if err != nil {
			return err
		}
		length := int64(run[1])
		if done += length; done > voxels {
			return errTooLong
		}
		if run[0] != 0 {
			collector.Set(done-length, length)
		}
	}
	// Some writers end with a line break, or with a run of no voxels.
	if rest, _ := runs.Peek(3); len(rest) > 2 || len(rest) == 2 && rest[1] != 0 && string(rest) != "\r\n" {
		return errTooLong
	}
	return nil
}

var errTooLong = errors.New("it holds more voxels than its header says: save the file again")

// parseHeader also returns where the runs start. It takes comments, and the lines in any order.
func parseHeader(head string) (grid volume.Grid, end int64, err error) {
	if !strings.HasPrefix(head, "#binvox") {
		return grid, 0, errors.New(`it is not a binvox file, which starts with "#binvox": check the file's type`)
	}
	var version, scale = [1]float64{}, [1]float64{1}
	var dims [3]float64
	numbers := map[string][]float64{"binvox": version[:], "dim": dims[:], "translate": grid.Origin[:], "scale": scale[:]}
	end = 1
	for line := range strings.Lines(head[end:]) {
		if end += int64(len(line)); !strings.HasSuffix(line, "\n") {
			break
		}
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Fields(line)
		switch {
		case version[0] > 2:
			return grid, 0, fmt.Errorf("it is of version %v, and only 1 and 2 are read: save it as version 1", version[0])
		case len(fields) == 0:
		case fields[0] == "data":
			grid, err = sized(grid, dims, scale[0])
			return grid, end, err
		case numbers[fields[0]] != nil && !parseNumbers(numbers[fields[0]], fields[1:]):
			return grid, 0, fmt.Errorf("the header's line %.80q needs %d numbers: save the file again", strings.TrimSpace(line), len(numbers[fields[0]]))
		}
	}
	return grid, 0, errors.New(`the header has no line "data": the file is cut off or damaged`)
}

func parseNumbers(numbers []float64, fields []string) bool {
	if len(fields) != len(numbers) {
		return false
	}
	for i, field := range fields {
		var err error
		if numbers[i], err = strconv.ParseFloat(field, 64); err != nil {
			return false
		}
	}
	return true
}

// sized takes dimensions in the order in which the voxels are stored.
func sized(grid volume.Grid, dims [3]float64, scale float64) (volume.Grid, error) {
	for i, dim := range dims {
		if dim != math.Trunc(dim) || dim < 1 || dim > volume.MaxDim {
			return grid, fmt.Errorf(`the header needs a line "dim" with whole numbers from 1 to %d, not %v: save the file again`, volume.MaxDim, dims)
		}
		grid.Dims[axes[i]] = int(dim)
	}
	grid.VoxelSize = scale / slices.Max(dims[:])
	return grid, grid.Validate()
}

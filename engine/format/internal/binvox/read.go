package binvox

import (
	"bufio"
	"errors"
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/dense"
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const maxHeaderSize = 1 << 16

var errCutOff = errors.New("the file is cut off: download or copy it again")

// Read returns the voxels of file, which has size bytes and version 1 or 2, unless they
// take more memory than limit. Without a translation and a scale, they fill the unit cube.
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
	mostVoxels := (size - start) / runSize * maxRun
	if mostVoxels < array.Len() {
		return nil, errCutOff
	}
	return array.Collect(grid, limit, func(collector *dense.Collector) error {
		return readRuns(io.NewSectionReader(file, start, size-start), array.Len(), collector)
	})
}

// readRuns passes the set voxels to collector. The runs in data must add up to voxels.
func readRuns(data io.Reader, voxels int64, collector *dense.Collector) error {
	runs := bufio.NewReaderSize(data, batchSize)
	var done int64
	for done < voxels {
		run, err := runs.Peek(runSize)
		if err == io.EOF {
			return errCutOff
		}
		if err != nil {
			return err
		}
		length := int64(run[1])
		if done+length > voxels {
			return errTooLong
		}
		if run[0] != 0 {
			collector.Set(done, length)
		}
		done += length
		runs.Discard(runSize)
	}
	rest, _ := runs.Peek(runSize + 1)
	if !isHarmlessEnd(rest) {
		return errTooLong
	}
	return nil
}

// isHarmlessEnd reports whether rest, which follows the last voxel, may be ignored.
// Some writers end with a line break, or with a run of no voxels.
func isHarmlessEnd(rest []byte) bool {
	if len(rest) == runSize {
		return rest[1] == 0 || string(rest) == "\r\n"
	}
	return len(rest) < runSize
}

var errTooLong = errors.New("it holds more voxels than its header says: save the file again")

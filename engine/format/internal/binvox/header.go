package binvox

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// header is the numbers that a file's text gives.
type header struct {
	version   [1]float64
	dims      [3]float64 // in the order in which the voxels are stored
	translate [3]float64
	scale     [1]float64
}

// parseHeader returns the grid that head describes, and the offset at which the runs
// start. It takes comments, and the lines in any order.
func parseHeader(head string) (grid volume.Grid, end int64, err error) {
	if !strings.HasPrefix(head, "#binvox") {
		return grid, 0, errors.New(`it is not a binvox file, which starts with "#binvox": check the file's type`)
	}
	h := header{scale: [1]float64{1}}
	end = 1 // past the first "#", which would make the version a comment
	for line := range strings.Lines(head[end:]) {
		end += int64(len(line))
		if !strings.HasSuffix(line, "\n") {
			break
		}
		if h.version[0] > 2 {
			return grid, 0, fmt.Errorf("it is of version %v, and only 1 and 2 are read: save it as version 1",
				h.version[0])
		}
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Fields(line)
		if len(fields) == 0 {
			continue
		}
		if fields[0] == "data" {
			grid, err = h.grid()
			return grid, end, err
		}
		numbers := h.numbersOf(fields[0])
		if numbers == nil {
			continue
		}
		ok := parseNumbers(numbers, fields[1:])
		if !ok {
			return grid, 0, fmt.Errorf("the header's line %.80q needs %d numbers: save the file again",
				strings.TrimSpace(line), len(numbers))
		}
	}
	return grid, 0, errors.New(`the header has no line "data": the file is cut off or damaged`)
}

// numbersOf returns where the numbers after keyword belong, or nil if it is unknown.
func (h *header) numbersOf(keyword string) []float64 {
	switch keyword {
	case "binvox":
		return h.version[:]
	case "dim":
		return h.dims[:]
	case "translate":
		return h.translate[:]
	case "scale":
		return h.scale[:]
	}
	return nil
}

// parseNumbers fills numbers, and reports whether fields has exactly one for each.
func parseNumbers(numbers []float64, fields []string) bool {
	if len(fields) != len(numbers) {
		return false
	}
	for i, field := range fields {
		number, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return false
		}
		numbers[i] = number
	}
	return true
}

func (h *header) grid() (volume.Grid, error) {
	grid := volume.Grid{Origin: h.translate}
	for i, dim := range h.dims {
		if dim != math.Trunc(dim) || dim < 1 || dim > volume.MaxDim {
			return grid, fmt.Errorf(`the header needs a line "dim" with whole numbers from 1 to %d, not %v: `+
				"save the file again", volume.MaxDim, h.dims)
		}
		grid.Dims[axes[i]] = int(dim)
	}
	grid.VoxelSize = h.scale[0] / slices.Max(h.dims[:])
	return grid, grid.Validate()
}

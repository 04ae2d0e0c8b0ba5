package faces

import (
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// plane has a bit for each voxel in a layer of a part: rows along v, of columns along u.
type plane [volume.PartSize][volume.PartSize / 64]uint64

// fill sets the square of the given size at column and row, which are multiples of it.
func (p *plane) fill(column, row, size int) {
	for r := row; r < row+size; r++ {
		for c := column; c < column+size; c += 64 {
			p[r][c/64] |= ((1 << size) - 1) << (c % 64) // all 64 bits, if size is 64 or more
		}
	}
}

func (p *plane) has(column, row int) bool { return (p[row][column/64]>>(column%64))&1 == 1 }

// clearRectangle clears width columns from column on, in height rows from row on.
func (p *plane) clearRectangle(column, row, width, height int) {
	for r := row; r < row+height; r++ {
		for c := column; c < column+width; c++ {
			p[r][c/64] &^= 1 << (c % 64)
		}
	}
}

func (p *plane) without(cover *plane) (rest plane) {
	for row := range rest {
		for word := range rest[row] {
			rest[row][word] = p[row][word] &^ cover[row][word]
		}
	}
	return rest
}

// first returns the first column that is set in a row, or -1.
func (p *plane) first(row int) int {
	for i, word := range p[row] {
		if word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// merge covers faces, which lie on side s of the voxels in a layer of cube, with
// rectangles. Each is made as wide and then as high as it can be.
func (w *mesher) merge(faces plane, cube volume.Cube, s side, layer int) {
	across, u, v := s.axes()
	voxel := func(column, row int) volume.Coord {
		c := cube.Min
		c[across] += layer - 1 // layer 0 is the neighbour's
		c[u] += column
		c[v] += row
		return c
	}
	if w.albedo != nil {
		for row := range faces {
			for i, word := range faces[row] {
				for ; word != 0; word &= word - 1 { // each set bit, from the lowest
					column := 64*i + bits.TrailingZeros64(word)
					w.colors[row][column] = w.colorAt(voxel(column, row))
				}
			}
		}
	}
	for row := range faces {
		for column := faces.first(row); column >= 0; column = faces.first(row) {
			color := w.colors[row][column]
			width := w.run(&faces, row, column, volume.PartSize, color)
			height := 1
			for row+height < len(faces) && w.run(&faces, row+height, column, column+width, color) == width {
				height++
			}
			faces.clearRectangle(column, row, width, height)
			w.addQuad(voxel(column, row), s, width, height, color)
		}
	}
}

// run returns how many faces of a colour follow each other from start, up to end.
func (w *mesher) run(faces *plane, row, start, end int, color parts.Color) int {
	column := start
	for column < end && faces.has(column, row) && (w.albedo == nil || w.colors[row][column] == color) {
		column++
	}
	return column - start
}

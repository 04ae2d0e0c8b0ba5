package faces

import (
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// plane has a bit for each voxel in a layer of a part: rows along v, of columns along u.
type plane [volume.PartSize][volume.PartSize / 64]uint64

// fill sets an aligned square.
func (p *plane) fill(column, row, size int) {
	for r := row; r < row+size; r++ {
		for c := column; c < column+size; c += 64 {
			p[r][c/64] |= (1<<size - 1) << (c % 64)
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

// merge covers the faces in a layer with rectangles, each as wide and then as
// high as it can be.
func (w *mesher) merge(faces plane, cube volume.Cube, s side, layer int) {
	across, u, v := s.axes()
	voxel := func(column, row int) volume.Coord {
		c := cube.Min
		c[across], c[u], c[v] = c[across]+layer-1, c[u]+column, c[v]+row
		return c
	}
	for row := 0; row < len(faces) && w.albedo != nil; row++ {
		for i, word := range faces[row] {
			for ; word != 0; word &= word - 1 {
				column := 64*i + bits.TrailingZeros64(word)
				w.colors[row][column] = w.colorAt(voxel(column, row))
			}
		}
	}
	for row := range faces {
		for column := faces.first(row); column >= 0; column = faces.first(row) {
			color := w.colors[row][column]
			width, height := w.run(&faces, row, column, volume.PartSize, color), 1
			for row+height < len(faces) && w.run(&faces, row+height, column, column+width, color) == width {
				height++
			}
			for r := row; r < row+height; r++ {
				for c := column; c < column+width; c++ {
					faces[r][c/64] &^= 1 << (c % 64)
				}
			}
			w.addQuad(voxel(column, row), s, width, height, color)
		}
	}
}

// run returns how many faces of a colour follow each other from start, up to end.
func (w *mesher) run(faces *plane, row, start, end int, color parts.Color) int {
	column := start
	for column < end && faces[row][column/64]>>(column%64)&1 == 1 && (w.albedo == nil || w.colors[row][column] == color) {
		column++
	}
	return column - start
}

package obj

import (
	"bytes"
	"errors"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

// The lists that a face's corner refers to, in the order of its indices.
const (
	positionList = iota
	uvList
	normalList
	listCount
)

// counts has a number for each list.
type counts [listCount]int

// readVertices fills the chunk's parts of the lists. Only a bad position is an
// error: the triangles can do without the rest.
func (f *file) readVertices(c *chunk) error {
	next := c.first
	left := c.counts[positionList] + c.counts[uvList] + c.counts[normalList]
	for s := c.lines; left > 0; s.NextLine() {
		var numbers [3]float64
		switch classify(s.Word()) {
		case vertex:
			if _, err := readNumbers(&s, f.points[next[positionList]][:], 3); err != nil {
				return f.errorAt(&s, err)
			}
			if hasField(&s) {
				err := f.readColor(&s, next[positionList])
				c.skipped.bad[positionList].note(&s, err)
			}
			next[positionList]++
		case textureVertex:
			_, err := readNumbers(&s, numbers[:2], 1)
			c.skipped.bad[uvList].note(&s, err)
			// OBJ's v points up, and a scene's points down.
			f.uvs[next[uvList]] = [2]float32{float32(numbers[0]), float32(1 - numbers[1])}
			next[uvList]++
		case vertexNormal:
			_, err := readNumbers(&s, numbers[:], 3)
			c.skipped.bad[normalList].note(&s, err)
			f.normals[next[normalList]] = [3]float32{float32(numbers[0]), float32(numbers[1]), float32(numbers[2])}
			next[normalList]++
		default:
			continue
		}
		left--
	}
	return nil
}

// readColor reads what follows a position, which may also be just a weight.
func (f *file) readColor(s *text.Scanner, vertex int) error {
	var rgb [3]float64
	count, err := readNumbers(s, rgb[:], 0)
	if err != nil || count < len(rgb) {
		return err
	}
	f.makeColors.Do(func() { f.colors = assemble.UnsetColors(len(f.points)) })
	for c, value := range rgb {
		f.colors[vertex][c] = float32(value)
	}
	return nil
}

// readNumbers reads numbers into dst until it is full or the line ends, and returns
// their count. Fewer than least is an error.
func readNumbers(s *text.Scanner, dst []float64, least int) (count int, err error) {
	for i := range dst {
		dst[i], err = readNumber(s)
		if err != nil {
			if i >= least && errors.Is(err, text.ErrMissing) {
				return i, nil
			}
			return i, err
		}
	}
	return len(dst), nil
}

func readNumber(s *text.Scanner) (float64, error) {
	before := *s
	value, err := s.Float()
	if err != nil {
		// A comment may follow without a space, and then ends the line.
		number, _, hasComment := bytes.Cut(before.Field(), []byte("#"))
		if !hasComment {
			return 0, err
		}
		s.Rest()
		alone := text.NewScanner(number, 0)
		return alone.Float()
	}
	return value, nil
}

package ply

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

// locateText finds the blocks of every element. Nearly all writers put a record
// on each line, so that counting lines is enough, and can be done in parallel.
func (f *file) locateText() error {
	chunks := text.NewScanner(f.data, f.body).Chunks(nil)
	lines := make([]int, len(chunks))
	parallel.Each(len(chunks), func(i int) {
		count := 0
		for s := chunks[i]; s.SkipSpace(); s.NextLine() {
			count++
		}
		lines[i] = count
	})

	spare, err := f.dealLines(chunks, lines)
	if err == nil && spare == 0 || f.locateWrapped() {
		return nil
	}
	if err == nil {
		f.warnings = append(f.warnings, fmt.Sprintf("skipped %s after the last record that the header declares", assemble.Count(spare, "line")))
	}
	return err
}

// dealLines hands the lines of the chunks to the elements, and returns how many
// are left over. Blank lines do not count.
func (f *file) dealLines(chunks []text.Scanner, lines []int) (spare int, err error) {
	i := 0
	for _, e := range f.elements {
		for first := 0; first < e.storedRecords(); {
			if i == len(chunks) {
				return 0, f.recordError(e, first, len(f.data), errCutOff)
			}
			s, count := &chunks[i], min(lines[i], e.count-first)
			if s.SkipSpace() {
				e.blocks = append(e.blocks, block{s.Offset(), first, count})
			}
			first += count
			if lines[i] -= count; lines[i] == 0 {
				i++
				continue
			}
			for range count {
				s.SkipSpace()
				s.NextLine()
			}
		}
	}
	for _, count := range lines {
		spare += count
	}
	return spare, nil
}

// locateWrapped takes the body as a stream of values with line breaks anywhere.
// It changes nothing unless that accounts for exactly all of them.
func (f *file) locateWrapped() bool {
	stream := &file{data: f.data, header: f.header, wrapped: true}
	walked := make([]element, len(f.elements))
	offset := f.body
	for i, e := range f.elements {
		walked[i] = *e
		var err error
		if offset, err = stream.walk(&walked[i], offset); err != nil {
			return false
		}
	}
	if rest := text.NewScanner(f.data, offset); rest.SkipSpace() {
		return false
	}
	for i, e := range f.elements {
		e.blocks = walked[i].blocks
	}
	f.wrapped = true
	return true
}

package ply

import (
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

	spare, err := f.assignLines(chunks, lines)
	oneRecordPerLine := err == nil && spare == 0
	if oneRecordPerLine {
		return nil
	}
	isWrapped := f.locateWrapped()
	if isWrapped {
		return nil
	}
	if err != nil {
		return err
	}
	f.warnOfSurplus(spare, "line")
	return nil
}

// assignLines gives each element a line for each of its records, and returns how many
// lines are left over. lines holds the number in each chunk; blank ones do not count.
func (f *file) assignLines(chunks []text.Scanner, lines []int) (spare int, err error) {
	i := 0
	for _, e := range f.elements {
		for first := 0; first < e.storedRecords(); {
			if i == len(chunks) {
				return 0, f.recordError(e, first, len(f.data), errCutOff)
			}
			s := &chunks[i]
			count := min(lines[i], e.count-first)
			if s.SkipSpace() {
				e.blocks = append(e.blocks, block{offset: s.Offset(), first: first, count: count})
			}
			first += count
			lines[i] -= count
			if lines[i] == 0 {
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
// It reports whether the records then use up exactly all values, and changes
// nothing if they do not.
func (f *file) locateWrapped() bool {
	stream := &file{data: f.data, header: f.header, wrapped: true}
	walked := make([]element, len(f.elements))
	offset := f.body
	for i, e := range f.elements {
		walked[i] = *e
		end, err := stream.walk(&walked[i], offset)
		if err != nil {
			return false
		}
		offset = end
	}
	rest := text.NewScanner(f.data, offset)
	if rest.SkipSpace() {
		return false
	}
	for i, e := range f.elements {
		e.blocks = walked[i].blocks
	}
	f.wrapped = true
	return true
}

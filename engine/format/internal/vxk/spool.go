package vxk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/pipeline"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Spool collects parts as a file stores them. It is a [volume.Source] of those
// that it has so far, and is safe for concurrent use.
type Spool struct {
	header
	scratch *scratch

	mutex   sync.Mutex
	entries []entry
	taken   map[volume.Cube]bool // true for the entries' cubes, false for their ancestors
	sorted  *Source              // nil if there are newer entries
}

// NewSpool returns a spool that keeps so many bytes in memory, and the rest in folder.
func NewSpool(grid volume.Grid, layout volume.Layout, folder string, memory int64) (*Spool, error) {
	scratch, err := newScratch(folder, memory)
	if err := cmp.Or(grid.Validate(), layout.Validate(), err); err != nil {
		return nil, err
	}
	return &Spool{header: header{grid: grid, layout: slices.Clone(layout)}, scratch: scratch, taken: map[volume.Cube]bool{}}, nil
}

// Add stores all of a volume's voxels or, if it fails, none.
func (s *Spool) Add(v *volume.Volume) error {
	if v == nil || v.Grid() != s.grid || !slices.Equal(v.Layout(), s.layout) {
		return errors.New("a part must have the grid and the channels of its spool")
	}
	if err := s.scratch.checkOpen(); err != nil {
		return err
	}
	cubes := v.Cubes()
	var entries []entry
	err := pipeline.Run(len(cubes), func(i int) (encoded, error) {
		part, err := v.Part(cubes[i])
		if err != nil {
			return encoded{}, err
		}
		return encode(cubes[i], part), nil
	}, func(part encoded) (err error) {
		if !part.isFull() {
			part.from, part.offset, err = s.scratch.put(part.data)
		}
		entries = append(entries, part.entry)
		return err
	})
	if err != nil {
		return err
	}
	return s.commit(entries)
}

func (s *Spool) commit(entries []entry) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, e := range entries {
		_, overlaps := s.taken[e.cube]
		for above := e.cube; above.Size <= volume.MaxDim; above = parts.Parent(above) {
			overlaps = overlaps || s.taken[above]
		}
		if overlaps {
			return fmt.Errorf("the spool already has voxels in the cube of side %d at %v", e.cube.Size, e.cube.Min)
		}
	}
	for _, e := range entries {
		for above := e.cube; above.Size <= volume.MaxDim; above = parts.Parent(above) {
			s.taken[above] = above == e.cube
		}
	}
	s.entries, s.sorted = append(s.entries, entries...), nil
	return nil
}

func (s *Spool) source() *Source {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.sorted == nil {
		// Readers may still hold the old order.
		s.entries = slices.Clone(s.entries)
		s.sorted = newSource(s.header, s.entries)
	}
	return s.sorted
}

// partEntry returns nil unless the cube is stored as one part.
func (s *Spool) partEntry(cube volume.Cube) *entry {
	source := s.source()
	if first, end := parts.Overlapping(source.cubes, cube); end-first == 1 && !source.entries[first].isFull() {
		return &source.entries[first]
	}
	return nil
}

// Grid is that of [volume.Source].
func (s *Spool) Grid() volume.Grid { return s.grid }

// Layout is that of [volume.Source].
func (s *Spool) Layout() volume.Layout { return s.layout }

// Count is that of [volume.Source].
func (s *Spool) Count() int64 { return s.source().Count() }

// Cubes is that of [volume.Source].
func (s *Spool) Cubes() []volume.Cube { return s.source().Cubes() }

// Part is that of [volume.Source].
func (s *Spool) Part(cube volume.Cube) (*volume.Volume, error) {
	if err := s.scratch.checkOpen(); err != nil {
		return nil, err
	}
	return s.source().Part(cube)
}

// Close frees the parts.
func (s *Spool) Close() error { return s.scratch.close() }

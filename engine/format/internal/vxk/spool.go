package vxk

import (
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

// NewSpool returns an empty spool for parts with the given grid and layout. It keeps
// up to memory bytes in memory, and the rest in a temporary file in folder.
func NewSpool(grid volume.Grid, layout volume.Layout, folder string, memory int64) (*Spool, error) {
	if err := grid.Validate(); err != nil {
		return nil, err
	}
	if err := layout.Validate(); err != nil {
		return nil, err
	}
	scratch, err := newScratch(folder, memory)
	if err != nil {
		return nil, err
	}
	return &Spool{
		header:  header{grid: grid, layout: slices.Clone(layout)},
		scratch: scratch,
		taken:   map[volume.Cube]bool{},
	}, nil
}

// Add stores all voxels of v or, if it fails, none.
func (s *Spool) Add(v *volume.Volume) error {
	if v == nil || v.Grid() != s.grid || !slices.Equal(v.Layout(), s.layout) {
		return errors.New("a part must have the grid and the channels of its spool")
	}
	if err := s.scratch.checkOpen(); err != nil {
		return err
	}
	cubes := v.Cubes()
	encodeCube := func(i int) (encoded, error) {
		part, err := v.Part(cubes[i])
		if err != nil {
			return encoded{}, err
		}
		return encode(cubes[i], part), nil
	}
	var entries []entry
	err := pipeline.Run(len(cubes), encodeCube, func(part encoded) error {
		if !part.isFull() {
			from, offset, err := s.scratch.put(part.data)
			if err != nil {
				return err
			}
			part.from = from
			part.offset = offset
		}
		entries = append(entries, part.entry)
		return nil
	})
	if err != nil {
		return err
	}
	return s.commit(entries)
}

// commit adds all of entries, or none if one overlaps a cube that the spool has.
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
	s.entries = append(s.entries, entries...)
	s.sorted = nil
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
	first, end := parts.Overlapping(source.cubes, cube)
	if end-first != 1 || source.entries[first].isFull() {
		return nil
	}
	return &source.entries[first]
}

// Grid returns the grid that the voxels lie in.
func (s *Spool) Grid() volume.Grid { return s.grid }

// Layout returns the channels that each voxel has.
func (s *Spool) Layout() volume.Layout { return s.layout }

// Count returns the number of voxels that were added so far.
func (s *Spool) Count() int64 { return s.source().Count() }

// Cubes returns the cubes that hold voxels so far, in order.
func (s *Spool) Cubes() []volume.Cube { return s.source().Cubes() }

// Part decodes the voxels in cube. It fails once the spool is closed.
func (s *Spool) Part(cube volume.Cube) (*volume.Volume, error) {
	if err := s.scratch.checkOpen(); err != nil {
		return nil, err
	}
	return s.source().Part(cube)
}

// Close frees the parts.
func (s *Spool) Close() error { return s.scratch.close() }

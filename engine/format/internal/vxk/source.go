package vxk

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/pipeline"
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Source is a [volume.Source] that decodes each part when it is asked for.
type Source struct {
	header
	entries []entry
	cubes   []volume.Cube
	count   int64
	limit   unpack.Limit
	explain func(error) error // names the file in an error
}

// newSource takes over entries, and sorts them.
func newSource(h header, entries []entry) *Source {
	slices.SortFunc(entries, func(a, b entry) int { return a.cube.Min.Compare(b.cube.Min) })
	s := &Source{header: h, entries: entries, cubes: cubesOf(entries), limit: unpack.None}
	s.explain = func(err error) error { return err }
	for i := range entries {
		s.count += entries[i].voxels
	}
	return s
}

// Open reads the header and the index of file, which has size bytes, and checks the
// sizes of its parts against limit. Errors from reading a part later go through
// explain, which can name the file.
func Open(file io.ReaderAt, size int64, limit unpack.Limit, explain func(error) error) (*Source, error) {
	h, end, err := readHeader(file, size)
	if err != nil {
		return nil, err
	}
	entries, err := readIndex(&store{file, explain}, h, end, size)
	if err != nil {
		return nil, err
	}
	s := newSource(h, entries)
	s.limit = limit
	s.explain = explain
	err = s.measure()
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Shard returns which share of a job the file holds.
func (s *Source) Shard() Shard { return s.shard }

// Grid returns the grid that the voxels lie in.
func (s *Source) Grid() volume.Grid { return s.grid }

// Layout returns the channels that each voxel has.
func (s *Source) Layout() volume.Layout { return s.layout }

// Count returns the number of voxels.
func (s *Source) Count() int64 { return s.count }

// Cubes returns the cubes that hold voxels, in order.
func (s *Source) Cubes() []volume.Cube { return slices.Clone(s.cubes) }

// Part decodes the voxels in cube. It fails if they are damaged, or too many to hold.
func (s *Source) Part(cube volume.Cube) (*volume.Volume, error) {
	if err := parts.CheckShape(cube); err != nil {
		return nil, err
	}
	first, end := parts.Overlapping(s.cubes, cube)
	if end-first == 1 {
		return s.load(&s.entries[first], cube)
	}
	what := fmt.Sprintf("the cube of side %d at %v", cube.Size, cube.Min)
	err := s.limit.CheckHeld(what, unpackedSize(s.entries[first:end]))
	if err != nil {
		return nil, s.explain(err)
	}
	all := volume.Builder{Layout: s.layout}
	err = pipeline.Run(end-first, func(i int) (*volume.Volume, error) {
		return s.load(&s.entries[first+i], cube)
	}, func(part *volume.Volume) error {
		all.AddVolume(part)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return all.Volume(s.grid)
}

// load returns the voxels of an entry that lie within a cube that overlaps it.
func (s *Source) load(e *entry, within volume.Cube) (*volume.Volume, error) {
	if e.isFull() {
		if e.cube.Size < within.Size {
			within = e.cube
		}
		b := volume.Builder{Layout: s.layout}
		b.Add(volume.Block{Min: within.Min, Size: within.Size, Mask: math.MaxUint64}, e.row...)
		return b.Volume(s.grid)
	}
	data, err := e.read()
	if err != nil {
		return nil, err
	}
	part, err := e.decode(data, s.header)
	if err != nil {
		return nil, e.damaged(err)
	}
	return part, nil
}

func (e *entry) read() ([]byte, error) {
	data, err := readAt(e.from, e.offset, e.size)
	if err != nil {
		return nil, e.from.explain(err)
	}
	return data, nil
}

func (e *entry) damaged(cause error) error {
	return e.from.explain(damaged(fmt.Sprintf("the part at %v", e.cube.Min), cause))
}

// Join returns the voxels of all sources, which must have one grid and one layout. If
// two of them share a cube, it returns nil and the indices of those two.
func Join(sources []*Source) (joined *Source, first, second int) {
	var entries []entry
	var limit unpack.Limit
	for _, s := range sources {
		entries = append(entries, s.entries...)
		limit.Held = max(limit.Held, s.limit.Held)
	}
	joined = newSource(header{grid: sources[0].grid, layout: sources[0].layout}, entries)
	joined.limit = limit
	for i := 1; i < len(joined.cubes); i++ {
		before := joined.cubes[i-1]
		cube := joined.cubes[i]
		if parts.Order(before, cube) == 0 {
			first, second = findOwners(sources, before, cube)
			return nil, first, second
		}
	}
	return joined, 0, 0
}

// findOwners returns the indices of the first two sources that have the cube a or b.
func findOwners(sources []*Source, a, b volume.Cube) (first, second int) {
	holds := func(s *Source) bool { return slices.Contains(s.cubes, a) || slices.Contains(s.cubes, b) }
	first = slices.IndexFunc(sources, holds)
	second = first + 1 + slices.IndexFunc(sources[first+1:], holds)
	return first, second
}

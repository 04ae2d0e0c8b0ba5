// Package parts is how the writers of volumes read a source: a part at a time,
// and in cubes that depend on its voxels alone.
package parts

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/pipeline"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Reader is a source whose Part fails once a context is done, and whose full
// cubes are as large as they can be.
type Reader struct {
	volume.Source
	ctx    context.Context
	cubes  []volume.Cube
	atOnce int // parts in memory, or 0 for any number
}

// limited is a source whose parts may be too large to hold many of them.
type limited interface{ PartsAtOnce() int }

// Open returns a Reader of source that stops when ctx is done. It fails if the
// source's grid, layout or cubes are not valid.
func Open(ctx context.Context, source volume.Source) (*Reader, error) {
	if source == nil || source == (*volume.Volume)(nil) || source.Grid().Validate() != nil {
		return nil, errors.New("there is no volume to save: make one with the engine or a volume.Builder")
	}
	cubes := source.Cubes()
	if err := source.Layout().Validate(); err != nil {
		return nil, err
	}
	if err := CheckCubes(cubes, source.Grid()); err != nil {
		return nil, err
	}
	r := &Reader{Source: source, ctx: ctx}
	if source, isLimited := source.(limited); isLimited {
		r.atOnce = source.PartsAtOnce()
	}
	for _, cube := range cubes {
		r.cubes = append(r.cubes, cube)
		if err := r.joinLastCubes(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// Cubes returns the cubes that hold voxels, in order. The result must not be changed.
func (r *Reader) Cubes() []volume.Cube { return r.cubes }

// Part returns the voxels in cube, or an error once the context is done.
func (r *Reader) Part(cube volume.Cube) (*volume.Volume, error) {
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	return r.Source.Part(cube)
}

// SmallCubes returns the cubes, split until each is [volume.PartSize] wide.
// Check first that there are not too many voxels for that.
func (r *Reader) SmallCubes() (small []volume.Cube) {
	var split func(volume.Cube)
	split = func(cube volume.Cube) {
		if cube.Size == volume.PartSize {
			small = append(small, cube)
			return
		}
		for cell := range 64 {
			split(Child(cube, cell))
		}
	}
	for _, cube := range r.cubes {
		split(cube)
	}
	return small
}

// joinLastCubes replaces 64 cubes that are full of one value with their parent.
func (r *Reader) joinLastCubes() error {
	for len(r.cubes) >= 64 {
		siblings := r.cubes[len(r.cubes)-64:]
		parent := Parent(siblings[0])
		for cell, cube := range slices.Backward(siblings) {
			if cube != Child(parent, cell) {
				return nil
			}
		}
		var first []byte
		for cell, cube := range siblings {
			part, err := r.Part(cube)
			if err != nil {
				return err
			}
			row, full := FullRow(part, cube)
			if !full || (cell > 0 && !bytes.Equal(row, first)) {
				return nil
			}
			first = row
		}
		r.cubes = append(r.cubes[:len(r.cubes)-64], parent)
	}
	return nil
}

// FullRow reports whether part fills cube with one value, and returns that value's row.
func FullRow(part *volume.Volume, cube volume.Cube) (row []byte, full bool) {
	for block, rows := range part.BlockRows() {
		return rows, block.Size == cube.Size
	}
	return nil, false
}

// Run is [pipeline.Run] for tasks that each read a part of r.
func Run[T any](r *Reader, count int, task func(i int) (T, error), use func(T) error) error {
	return pipeline.RunAtMost(r.atOnce, count, task, use)
}

// Map calls work for the parts of r in cubes, in parallel, and passes the results to
// use in order. cubes must hold all voxels, as Map checks that none is lost.
func Map[T any](
	r *Reader, cubes []volume.Cube, work func(volume.Cube, *volume.Volume) T, use func(T) error,
) error {
	type result struct {
		value  T
		voxels int64
	}
	task := func(i int) (result, error) {
		part, err := r.Part(cubes[i])
		if err != nil {
			return result{}, err
		}
		return result{work(cubes[i], part), part.Count()}, nil
	}
	var voxels int64
	err := Run(r, len(cubes), task, func(next result) error {
		voxels += next.voxels
		return use(next.value)
	})
	if err != nil {
		return err
	}
	return r.CheckCount(voxels)
}

// Each reads the parts ahead, and uses them in the order of [volume.Volume.Voxels].
// None is wider than [volume.PartSize].
func (r *Reader) Each(use func(*volume.Volume) error) error {
	return Map(r, r.SmallCubes(), func(_ volume.Cube, part *volume.Volume) *volume.Volume { return part }, use)
}

// CheckCount returns an error unless the source has as many voxels as were found in it.
func (r *Reader) CheckCount(found int64) error {
	if found != r.Count() {
		return fmt.Errorf("the source counts %d voxels, but its parts hold %d", r.Count(), found)
	}
	return nil
}

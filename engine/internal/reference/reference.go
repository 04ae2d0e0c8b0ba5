// Package reference is a plain, exact voxelizer on the CPU, for the tests and for
// verifying a driver. It shares no arithmetic with the shaders: it halves a
// triangle's box down to voxels, and tests each for a separating axis.
package reference

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// Triangle has its vertices on the lattice.
type Triangle = [3][3]int32

// Space is a grid, and the voxels of it that matter.
type Space struct {
	Grid        volume.Grid
	First, Last volume.Coord
}

// Surface returns the voxels of the triangles.
func (s Space) Surface(ctx context.Context, triangles []Triangle, thin bool) (*volume.Volume, error) {
	var b volume.Builder
	var mu sync.Mutex
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for chunk := range slices.Chunk(triangles, 4096) {
		workers.Go(func() error {
			bricks := map[volume.Coord]uint64{}
			for _, t := range chunk {
				if err := ctx.Err(); err != nil {
					return err
				}
				newTest(t, s.Grid.Dims, thin).eachVoxel(s, func(v vec) {
					bricks[volume.Coord{int(v[0] &^ 3), int(v[1] &^ 3), int(v[2] &^ 3)}] |= 1 << (v[0]&3 + v[1]&3*4 + v[2]&3*16)
				})
			}
			mu.Lock()
			defer mu.Unlock()
			for corner, mask := range bricks {
				b.Add(volume.Block{Min: corner, Size: volume.BrickSize, Mask: mask})
			}
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	return b.Volume(s.Grid)
}

func (t *test) eachVoxel(s Space, set func(vec)) {
	var first, end vec
	for a := range 3 {
		first[a], end[a] = max((t.low[a]-1)>>latticeBits, int64(s.First[a])), min(t.high[a]>>latticeBits, int64(s.Last[a]))+1
		if first[a] >= end[a] {
			return
		}
	}
	t.halve(first, end, set)
}

func (t *test) halve(first, end vec, set func(vec)) {
	size := end.sub(first)
	longest := slices.Index(size[:], slices.Max(size[:]))
	switch {
	case size[longest] == 1:
		if t.sets(first) {
			set(first)
		}
	case t.nearBox(first, end):
		lowerEnd, upperFirst := end, first
		lowerEnd[longest] = first[longest] + size[longest]/2
		upperFirst[longest] = lowerEnd[longest]
		t.halve(first, lowerEnd, set)
		t.halve(upperFirst, end, set)
	}
}

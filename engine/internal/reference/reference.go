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

// Surface adds the voxels of the triangles on a grid to b.
func Surface(ctx context.Context, b *volume.Builder, triangles []Triangle, dims [3]int, thin bool) error {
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
				newTest(t, dims, thin).eachVoxel(func(v vec) {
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
	return workers.Wait()
}

func (t *test) eachVoxel(set func(vec)) {
	var first, end vec
	for a := range 3 {
		first[a], end[a] = max((t.low[a]-1)>>latticeBits, 0), min(t.high[a]>>latticeBits+1, t.far[a]/lattice)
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

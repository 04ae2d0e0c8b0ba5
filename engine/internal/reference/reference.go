// Package reference is a plain voxelizer on the CPU, for the tests and for verifying a
// driver. It shares no arithmetic with the shaders.
//
// Which voxels a triangle sets is exact: it halves the triangle's box down to voxels, and
// tests each for a separating axis. The device finds channels in float32, so for those it
// gives the interval that any rounding stays within.
package reference

import (
	"context"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Triangle is three vertices on the lattice.
type Triangle = [3][3]int32

// Space is a grid, and the voxels of it that matter.
type Space struct {
	Grid        volume.Grid
	First, Last volume.Coord
}

// Sampling says which voxels a triangle sets.
type Sampling int

// The samplings. The slicing methods use PixelCentres.
const (
	Conservative Sampling = iota
	Thin
	PixelCentres
)

// Scene is what to voxelize, and how.
type Scene struct {
	Space
	Instances []Instance
	Sampling  Sampling
	Cuts      bool // alpha masks cut voxels away
	Crisp     bool // a voxel has the albedo of one piece
}

// Surface is the voxels of a scene's triangles.
type Surface struct {
	// Least must be set, and Most may be. They differ where rounding decides: at the
	// edge of an alpha cut, or of a triangle that is sampled at pixel centres.
	Least, Most *volume.Volume

	scene  Scene
	bricks map[volume.Coord][]fragment // by their least corners
}

// fragment is the voxels of one triangle in one brick.
type fragment struct {
	instance *Instance
	triangle int
	certain  uint64 // the voxels that must be set
	possible uint64 // those that may be
}

// Voxelize finds the surface of the scene.
func (s Scene) Voxelize(ctx context.Context) (*Surface, error) {
	const trianglesPerWorker = 4096
	surface := &Surface{scene: s, bricks: map[volume.Coord][]fragment{}}
	var mu sync.Mutex
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i := range s.Instances {
		in := &s.Instances[i]
		for first := 0; first < len(in.Triangles); first += trianglesPerWorker {
			workers.Go(func() error {
				end := min(first+trianglesPerWorker, len(in.Triangles))
				bricks, err := s.fragmentsOf(ctx, in, first, end)
				if err != nil {
					return err
				}
				mu.Lock()
				defer mu.Unlock()
				for corner, fragments := range bricks {
					surface.bricks[corner] = append(surface.bricks[corner], fragments...)
				}
				return nil
			})
		}
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	if err := surface.findVoxels(); err != nil {
		return nil, err
	}
	return surface, nil
}

// findVoxels merges the fragments into s.Least and s.Most.
func (s *Surface) findVoxels() (err error) {
	var least, most volume.Builder
	for corner, fragments := range s.bricks {
		var certain, possible uint64
		for _, f := range fragments {
			certain |= f.certain
			possible |= f.possible
		}
		least.Add(volume.Block{Min: corner, Size: volume.BrickSize, Mask: certain})
		most.Add(volume.Block{Min: corner, Size: volume.BrickSize, Mask: possible})
	}
	s.Least, err = least.Volume(s.scene.Grid)
	if err != nil {
		return err
	}
	s.Most, err = most.Volume(s.scene.Grid)
	return err
}

// fragmentsOf voxelizes an instance's triangles from first up to end.
func (s Scene) fragmentsOf(ctx context.Context, in *Instance, first, end int) (map[volume.Coord][]fragment, error) {
	bricks := map[volume.Coord][]fragment{}
	for triangle := first; triangle < end; triangle++ {
		if s.isFarFrom(in.Triangles[triangle]) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.eachVoxel(in, triangle, func(voxel volume.Coord, certain bool) {
			corner, bit := brickOf(voxel)
			fragments := bricks[corner]
			if len(fragments) == 0 || fragments[len(fragments)-1].triangle != triangle {
				fragments = append(fragments, fragment{instance: in, triangle: triangle})
				bricks[corner] = fragments
			}
			f := &fragments[len(fragments)-1]
			f.possible |= bit
			if certain {
				f.certain |= bit
			}
		})
	}
	return bricks, nil
}

// isFarFrom reports whether a triangle stays more than a voxel away from the space.
func (s Space) isFarFrom(t Triangle) bool {
	for axis := range 3 {
		first, last := layersOf(t, axis)
		if last < s.First[axis]-1 || first > s.Last[axis]+1 {
			return true
		}
	}
	return false
}

// layersOf returns the first and the last layer of voxels along an axis that hold a vertex of t.
func layersOf(t Triangle, axis int) (first, last int) {
	low := min(t[0][axis], t[1][axis], t[2][axis])
	high := max(t[0][axis], t[1][axis], t[2][axis])
	return int(low >> latticeBits), int(high >> latticeBits)
}

// brickOf returns the corner of a voxel's brick, and the voxel's bit in that brick's mask.
func brickOf(voxel volume.Coord) (corner volume.Coord, bit uint64) {
	const side = volume.BrickSize
	x, y, z := voxel[0]%side, voxel[1]%side, voxel[2]%side
	return volume.Coord{voxel[0] - x, voxel[1] - y, voxel[2] - z}, 1 << (x + side*(y+side*z))
}

// eachVoxel visits the voxels that a triangle may set.
func (s Scene) eachVoxel(in *Instance, triangle int, visit func(voxel volume.Coord, certain bool)) {
	if s.Cuts && in.hasAlpha() {
		visit = s.withoutHoles(newFacet(in, triangle), visit)
	}
	if s.Sampling == PixelCentres {
		s.eachSample(in.Triangles[triangle], visit)
		return
	}
	test := newOverlapTest(in.Triangles[triangle], s.Grid.Dims, s.Sampling == Thin)
	test.eachVoxel(s.Space, func(v vec) {
		visit(volume.Coord{int(v[0]), int(v[1]), int(v[2])}, true)
	})
}

// withoutHoles returns a visitor that passes over the voxels that an alpha mask cuts.
func (s Scene) withoutHoles(f *facet, visit func(volume.Coord, bool)) func(volume.Coord, bool) {
	cutoff := float64(f.material.AlphaCutoff)
	if f.material.AlphaMode == scene.AlphaBlend {
		cutoff = max(float64(f.material.BaseColor[3])/2, 1.0/math.MaxUint16)
	}
	return func(voxel volume.Coord, certain bool) {
		alpha := s.pieceOf(f, voxel).albedo()[3]
		if alpha.high >= cutoff {
			visit(voxel, certain && alpha.low >= cutoff)
		}
	}
}

// pieceOf returns what a triangle gives to a voxel, by the scene's sampling.
func (s Scene) pieceOf(f *facet, voxel volume.Coord) piece {
	if s.Sampling == PixelCentres {
		return f.sampleIn(voxel)
	}
	return f.pieceIn(voxel)
}

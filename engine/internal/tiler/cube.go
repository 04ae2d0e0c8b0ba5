package tiler

import (
	"context"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// cube is a part of the grid, and the triangles that matter to it.
type cube struct {
	corner volume.Coord
	side   int         // a power of 2
	window pass.Window // the part of the cube that is in the grid

	triangles, caps tile.Set

	share      float64 // of the job's work, for its progress
	isWholeJob bool    // its frame sees the whole scene, and so needs no prepass
}

// rootOf returns the smallest cube that holds the grid and at least one part.
func rootOf(prepared *prepare.Scene) cube {
	window := prepared.Window()
	powerOf2 := 1 << bits.Len(uint(window.Side()-1))
	return cube{
		side:      max(powerOf2, volume.PartSize),
		window:    window,
		triangles: prepared.RestingTriangles(),
		caps:      prepared.CapTriangles(),
		share:     1,
	}
}

// children returns the eighths of c that meet the grid.
func (c cube) children(ctx context.Context) ([]cube, error) {
	var children []cube
	total := 0.0
	for octant := range 8 {
		child := c
		child.side = c.side / 2
		child.corner = pass.ChildCorner(c.corner, octant, 1, child.side)
		window, inGrid := c.window.Intersect(child.corner, child.side)
		if !inGrid {
			continue
		}
		if window != c.window {
			child = child.within(window)
		}
		if err := ctx.Err(); err != nil { // binning a large mesh takes a while
			return nil, err
		}
		children = append(children, child)
		total += child.effort()
	}
	for i := range children {
		children[i].share = c.share * children[i].effort() / total
	}
	return children, nil
}

// within returns c with a smaller window, and only the triangles that matter to that.
func (c cube) within(window pass.Window) cube {
	c.window = window
	c.triangles = c.triangles.Within(window)
	c.caps = c.caps.Within(window)
	c.isWholeJob = false
	return c
}

// effort is the weight of a cube in the job's progress. It is never 0.
func (c cube) effort() float64 {
	return c.triangles.Touching.Cubes(volume.BrickSize) + c.triangles.WithBelow.Cubes(spirv.PatchSize) + 1
}

// workload is that of the triangles and caps in the cube.
func (c cube) workload() pose.Workload { return c.triangles.Touching.Plus(c.caps.Touching) }

// columnWorkload also counts those below the cube, if there is a fill.
func (c cube) columnWorkload() pose.Workload { return c.triangles.WithBelow.Plus(c.caps.WithBelow) }

// isUniform reports whether no surface crosses the cube, which is then all inside or all outside.
func (c cube) isUniform() bool { return c.workload().Triangles == 0 }

// blocks returns the cubes that make up c and have a side that is a power of 4, as the
// blocks of a volume do: c itself, or its eighths.
func (c cube) blocks() []volume.Cube {
	if bits.TrailingZeros(uint(c.side))%2 == 0 {
		return []volume.Cube{{Min: c.corner, Size: c.side}}
	}
	eighths := make([]volume.Cube, 8)
	for octant := range eighths {
		eighths[octant] = volume.Cube{Min: pass.ChildCorner(c.corner, octant, 1, c.side/2), Size: c.side / 2}
	}
	return eighths
}

// filled returns a volume with all voxels of the cube's window.
func (c cube) filled(grid volume.Grid) (*volume.Volume, error) {
	var b volume.Builder
	for _, block := range c.blocks() {
		c.window.AddFullBlock(&b, block.Min, block.Size)
	}
	return b.Volume(grid)
}

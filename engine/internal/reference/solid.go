package reference

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sort"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// Inside is the voxels whose centres are inside, as runs along z.
type Inside struct {
	columns map[[2]int][]int // the layers at which a run starts, and ends, in turn
}

type crossing struct{ layer, sign int }

// Inside returns the voxels whose winding number is odd or, without parity, not 0.
func (s Space) Inside(ctx context.Context, triangles []Triangle, parity bool) (Inside, error) {
	crossings := map[[2]int][]crossing{}
	for _, t := range triangles {
		if err := ctx.Err(); err != nil {
			return Inside{}, err
		}
		s.cross(t, crossings)
	}
	inside := Inside{map[[2]int][]int{}}
	for column, list := range crossings {
		slices.SortFunc(list, func(a, b crossing) int { return cmp.Compare(a.layer, b.layer) })
		var runs []int
		winding := 0
		for _, c := range list {
			if winding += c.sign; (winding%2 != 0 || winding != 0 && !parity) != (len(runs)%2 == 1) {
				runs = append(runs, c.layer)
			}
		}
		if len(runs)%2 == 1 {
			runs = append(runs, s.Last[2]+1)
		}
		inside.columns[column] = runs
	}
	return inside, nil
}

// holds reports whether a point is in the half-space, moved by (ε, ε², ε³).
func (h halfSpace) holds(p vec) bool {
	side := h.normal.dotSign(p.sub(h.point))
	return side > 0 || side == 0 && h.normal.leadingSign() < 0
}

func (s Space) cross(t Triangle, crossings map[[2]int][]crossing) {
	var v [3]vec
	for i, p := range t {
		v[i] = vec{int64(p[0]), int64(p[1]), int64(p[2])}
	}
	normal := v[1].sub(v[0]).cross(v[2].sub(v[0]))
	up := vec{0, 0, sign(normal[2])}
	if up[2] < 0 {
		normal = normal.negated()
	}
	span := func(a int) (first, last int) {
		return max(int(min(v[0][a], v[1][a], v[2][a])>>latticeBits), s.First[a]), min(int(max(v[0][a], v[1][a], v[2][a])>>latticeBits), s.Last[a])
	}
	centre := func(x, y, z int) vec {
		return vec{int64(2*x+1) * lattice / 2, int64(2*y+1) * lattice / 2, int64(2*z+1) * lattice / 2}
	}
	for x, lastX := span(0); x <= lastX && up[2] != 0; x++ {
		for y, lastY := span(1); y <= lastY; y++ {
			covered := true
			for e := 0; e < 3 && covered; e++ {
				covered = halfSpace{up.cross(v[(e+1)%3].sub(v[e])), v[e]}.holds(centre(x, y, 0))
			}
			if covered {
				above := sort.Search(s.Last[2]+1-s.First[2], func(z int) bool { return halfSpace{normal, v[0]}.holds(centre(x, y, s.First[2]+z)) })
				crossings[[2]int{x, y}] = append(crossings[[2]int{x, y}], crossing{s.First[2] + above, int(up[2])})
			}
		}
	}
}

// count returns how many of a column's voxels are inside, from one layer up to another.
func (in Inside) count(x, y, from, to int) (count int) {
	for run := range slices.Chunk(in.columns[[2]int{x, y}], 2) {
		count += max(min(run[1], to)-max(run[0], from), 0)
	}
	return count
}

// At reports whether a voxel is inside.
func (in Inside) At(x, y, z int) bool { return in.count(x, y, z, z+1) == 1 }

// Compare describes how got differs from the inside together with a surface. It
// takes time in proportion to their areas.
func (in Inside) Compare(got, surface *volume.Volume) string {
	want, _ := absent(surface, in.At)
	for column := range in.columns {
		want += int64(in.count(column[0], column[1], 0, volume.MaxDim))
	}
	for block := range got.Blocks() {
		for i := range block.Size * block.Size {
			x, y, z := block.Min[0]+i%block.Size, block.Min[1]+i/block.Size, block.Min[2]
			for k, whole := 0, in.count(x, y, z, z+block.Size) == block.Size; k < block.Size && !whole; k++ {
				if got.At(x, y, z+k) && !surface.At(x, y, z+k) && !in.At(x, y, z+k) {
					return fmt.Sprintf("voxel %v is set, and neither inside nor on the surface", volume.Coord{x, y, z + k})
				}
			}
		}
	}
	if got.Count() != want {
		return fmt.Sprintf("of %d voxels, %d are missing", want, want-got.Count())
	}
	return ""
}

// MostFlooded is the size of the largest grid that [Enclosed] takes, in voxels.
const MostFlooded = 1 << 28

// Enclosed returns the voxels that are not set, and that no path through faces
// joins with the outside.
func Enclosed(surface *volume.Volume) (*volume.Volume, error) {
	dims := surface.Grid().Dims
	// With a layer of padding all round, the outside is one region.
	size := volume.Coord{dims[0] + 2, dims[1] + 2, dims[2] + 2}
	seen := make([]bool, size[0]*size[1]*size[2])
	index := func(c volume.Coord) int { return c[0] + size[0]*(c[1]+size[1]*c[2]) }
	for c := range surface.Voxels() {
		seen[index(volume.Coord{c[0] + 1, c[1] + 1, c[2] + 1})] = true
	}
	seen[0] = true
	for front := []volume.Coord{{}}; len(front) > 0; {
		var next []volume.Coord
		for _, c := range front {
			for face := range 6 {
				n := c
				if n[face/2] += face%2*2 - 1; uint(n[face/2]) < uint(size[face/2]) && !seen[index(n)] {
					seen[index(n)], next = true, append(next, n)
				}
			}
		}
		front = next
	}
	var b volume.Builder
	for i, reached := range seen {
		if !reached {
			b.Set(i%size[0]-1, i/size[0]%size[1]-1, i/size[0]/size[1]-1)
		}
	}
	return b.Volume(surface.Grid())
}

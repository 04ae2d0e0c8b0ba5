package reference

import (
	"cmp"
	"context"
	"slices"
	"sort"
)

type crossing struct{ layer, sign int }

// Inside returns the voxels whose centres have a winding number that is odd or, without
// parity, not 0.
func (s Space) Inside(ctx context.Context, triangles []Triangle, parity bool) (Columns, error) {
	crossings := map[[2]int][]crossing{}
	for _, t := range triangles {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.cross(t, crossings)
	}
	inside := Columns{}
	for column, list := range crossings {
		slices.SortFunc(list, func(a, b crossing) int { return cmp.Compare(a.layer, b.layer) })
		winding := 0
		for i, c := range list {
			winding += c.sign
			end := s.Last[2] + 1
			if i+1 < len(list) {
				end = list[i+1].layer
			}
			if winding%2 != 0 || winding != 0 && !parity {
				inside.add(column, run{c.layer, end})
			}
		}
	}
	return inside, nil
}

// holds reports whether a point is in the half-space, moved by (ε, ε², ε³).
func (h halfSpace) holds(p vec) bool {
	side := h.normal.dotSign(p.sub(h.point))
	return side > 0 || side == 0 && h.normal.leadingSign() < 0
}

func (s Space) cross(t Triangle, crossings map[[2]int][]crossing) {
	v := cornersOf(t)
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

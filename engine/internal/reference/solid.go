package reference

import (
	"cmp"
	"context"
	"slices"
	"sort"
)

// crossing is where a column along z passes through a triangle.
type crossing struct {
	layer int // of the first voxel whose centre is above the triangle
	sign  int // 1 if the triangle faces up, and -1 if it faces down
}

// Inside returns the voxels of s whose centres lie inside triangles. With parity, that means an odd
// winding number, and otherwise any but 0.
func (s Space) Inside(ctx context.Context, triangles []Triangle, parity bool) (Columns, error) {
	crossings := map[[2]int][]crossing{}
	for _, t := range triangles {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.addCrossings(crossings, t)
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
			isInside := winding != 0
			if parity {
				isInside = winding%2 != 0
			}
			if isInside {
				inside.add(column, run{c.layer, end})
			}
		}
	}
	return inside, nil
}

// addCrossings adds a crossing to each column whose centre line passes through t.
func (s Space) addCrossings(crossings map[[2]int][]crossing, t Triangle) {
	v := cornersOf(t)
	normal := normalOf(v)
	facing := sign(normal[2])
	if facing == 0 { // no column crosses an upright triangle
		return
	}
	above := halfSpace{normal, v[0]}
	if facing < 0 {
		above.normal = normal.negated()
	}
	var edges [3]halfSpace
	for i, from := range v {
		inward := vec{0, 0, facing}.cross(v[(i+1)%3].sub(from))
		edges[i] = halfSpace{inward, from}
	}

	firstX, lastX := layersOf(t, 0)
	firstY, lastY := layersOf(t, 1)
	for x := max(firstX, s.First[0]); x <= min(lastX, s.Last[0]); x++ {
		for y := max(firstY, s.First[1]); y <= min(lastY, s.Last[1]); y++ {
			centre := latticeCentre(vec{int64(x), int64(y), 0})
			if edges[0].holds(centre) && edges[1].holds(centre) && edges[2].holds(centre) {
				column := [2]int{x, y}
				found := crossing{layer: s.firstLayerIn(above, x, y), sign: int(facing)}
				crossings[column] = append(crossings[column], found)
			}
		}
	}
}

// firstLayerIn returns the lowest layer of s at which the voxel's centre in column x, y is in a
// half-space that faces up. If there is none, it returns the layer after the last.
func (s Space) firstLayerIn(above halfSpace, x, y int) int {
	first := s.First[2]
	layers := s.Last[2] + 1 - first
	return first + sort.Search(layers, func(i int) bool {
		return above.holds(latticeCentre(vec{int64(x), int64(y), int64(first + i)}))
	})
}

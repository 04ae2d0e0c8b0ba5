package assemble

import (
	"math"
	"math/bits"
)

// Corner is a vertex's index, and those of up to two things that may differ
// between the triangles around it, such as a normal.
type Corner [3]uint32

// longestSearch keeps a vertex with endless variants from taking quadratic time in
// [Split], at the price of a few duplicates.
const longestSearch = 32

// Split gives each distinct corner a vertex of its own, renumbers triangles in place
// to use those vertices, and returns the corner of each. extras returns the two
// further indices of the three corners of a triangle.
func Split(triangles [][3]uint32, extras func(triangle int) (first, second [3]uint32)) []Corner {
	lowest, highest := Span(triangles)
	expected := min(int(highest-lowest), 3*len(triangles))
	corners := make([]Corner, 0, expected+1)

	// The corners form a hash table, chained by the low bits of their vertex. heads
	// and next hold an index into corners plus 1, so that 0 ends a chain.
	heads := make([]uint32, 1<<bits.Len(uint(expected)))
	next := make([]uint32, 0, expected+1)

	for i := range triangles {
		first, second := extras(i)
		for k := range 3 {
			vertex := triangles[i][k]
			a, b := first[k], second[k]
			head := &heads[int(vertex)&(len(heads)-1)]
			found := *head
			for steps := 0; found != 0; steps++ {
				c := &corners[found-1]
				if c[0] == vertex && c[1] == a && c[2] == b {
					break
				}
				found = next[found-1]
				if steps == longestSearch {
					found = 0
				}
			}
			if found == 0 {
				corners = append(corners, Corner{vertex, a, b})
				next = append(next, *head)
				found = uint32(len(corners))
				*head = found
			}
			triangles[i][k] = found - 1
		}
	}
	return corners
}

// Span returns the lowest and the highest index in one or more triangles.
func Span(triangles [][3]uint32) (lowest, highest uint32) {
	lowest = math.MaxUint32
	for i := range triangles {
		t := &triangles[i]
		lowest = min(lowest, t[0], t[1], t[2])
		highest = max(highest, t[0], t[1], t[2])
	}
	return lowest, highest
}

// Gather returns items[corner[which]] for each of corners, or nil if there are no items.
func Gather[T comparable](items []T, corners []Corner, which int) []T {
	if len(items) == 0 {
		return nil
	}
	gathered := make([]T, len(corners))
	for i := range corners {
		gathered[i] = items[corners[i][which]]
	}
	return gathered
}

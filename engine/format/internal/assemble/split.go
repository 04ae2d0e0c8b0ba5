package assemble

import (
	"math"
	"math/bits"
)

// Corner is a vertex's index, and those of up to two things that may differ
// between the triangles around it, such as a normal.
type Corner [3]uint32

// Split gives each distinct corner a vertex of its own, and renumbers triangles in
// place to use them. extras says what else the corners of a triangle have.
func Split(triangles [][3]uint32, extras func(triangle int) (first, second [3]uint32)) []Corner {
	lowest, highest := Span(triangles)
	// Corners are chained by vertex. The cap keeps a vertex with endless variants
	// from taking quadratic time, at the price of a few duplicates.
	const longestSearch = 32
	expected := min(int(highest-lowest), 3*len(triangles))
	heads := make([]uint32, 1<<bits.Len(uint(expected))) // these and next hold an index plus 1
	corners, next := make([]Corner, 0, expected+1), make([]uint32, 0, expected+1)
	for i := range triangles {
		first, second := extras(i)
		for k := range 3 {
			vertex, a, b := triangles[i][k], first[k], second[k]
			head := &heads[int(vertex)&(len(heads)-1)]
			found := *head
			for steps := 0; found != 0; steps++ {
				if c := &corners[found-1]; c[0] == vertex && c[1] == a && c[2] == b {
					break
				}
				if found = next[found-1]; steps == longestSearch {
					found = 0
				}
			}
			if found == 0 {
				corners, next = append(corners, Corner{vertex, a, b}), append(next, *head)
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
		lowest, highest = min(lowest, t[0], t[1], t[2]), max(highest, t[0], t[1], t[2])
	}
	return lowest, highest
}

// Gather returns the item that one of each corner's indices refers to, or nil if
// there are no items.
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

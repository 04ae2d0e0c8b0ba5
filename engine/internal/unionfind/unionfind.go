// Package unionfind keeps disjoint sets of indices.
package unionfind

// Sets is a forest, in which each item is its index's parent. The root of a set is its least index.
type Sets []uint32

// New returns count sets of one index each.
func New(count int) Sets {
	parents := make(Sets, count)
	for i := range parents {
		parents[i] = uint32(i)
	}
	return parents
}

// Root returns the root of i's set, and halves the path to it.
func (parents Sets) Root(i uint32) uint32 {
	for parents[i] != i {
		grandparent := parents[parents[i]]
		parents[i] = grandparent
		i = grandparent
	}
	return i
}

// Join unites the sets of a and b.
func (parents Sets) Join(a, b uint32) {
	a, b = parents.Root(a), parents.Root(b)
	parents[max(a, b)] = min(a, b)
}

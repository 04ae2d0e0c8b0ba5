package solid

// unionFind keeps disjoint sets of indices, as a forest. Each item is its index's parent.
// The root of a set is its least index.
type unionFind []uint32

// newUnionFind returns count sets of one index each.
func newUnionFind(count int) unionFind {
	parents := make(unionFind, count)
	for i := range parents {
		parents[i] = uint32(i)
	}
	return parents
}

// root returns the root of i's set, and halves the path to it.
func (parents unionFind) root(i uint32) uint32 {
	for parents[i] != i {
		grandparent := parents[parents[i]]
		parents[i] = grandparent
		i = grandparent
	}
	return i
}

// join unites the sets of a and b.
func (parents unionFind) join(a, b uint32) {
	a, b = parents.root(a), parents.root(b)
	parents[max(a, b)] = min(a, b)
}

package tree

import (
	"math/bits"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// mostMaskCells is how many cells a node of 8x8x8 children has.
const mostMaskCells = 16

// grafts are the nodes that an edit replaces by new copies: those that its windows cut through
// and, if it scrolls, all that are wider than [ScrollStep].
type grafts struct {
	root   *graft
	scroll pass.Offset
	nodes  int

	// Their share of the pool: first a result for each node, and then room for its children.
	start, cells int

	buffer *vk.Buffer // a spirv.Graft for each cell of each node
}

// graft is one of the nodes. A child that is in neither field is kept as the base has it.
type graft struct {
	corner   volume.Coord
	level    int
	replaced [mostMaskCells]uint32 // a bit for each child that lies wholly in a window
	grafted  map[int]*graft        // by their indices, the children that are grafts themselves
}

// graftLevel is the items of one level, among all that [grafts.describe] returns.
type graftLevel struct{ level, first, count int }

// plan finds the grafts for windows, and returns how many cells they take.
func (g *grafts) plan(shape Shape, windows []pass.Window, scroll pass.Offset) (cells int) {
	g.root = &graft{level: shape.Depth()}
	g.scroll = scroll
	g.nodes = 1
	for _, window := range windows {
		g.addWindow(shape, g.root, window)
	}
	if scroll != (pass.Offset{}) {
		g.addTop(shape, g.root)
	}
	g.cells = g.nodes * (shape.nodeCells() + shape.maskCells()*shape.cellsOfChildren())
	return g.cells
}

// cellsOfChildren returns how many cells the children of one cell of a node take at most, if they are nodes.
func (s Shape) cellsOfChildren() int {
	return min(1<<(3*s.BranchBits), childrenPerCell) * s.nodeCells()
}

// eachChild calls visit for each child of node that meets window, with the part of the grid that it covers.
func (s Shape) eachChild(node *graft, window pass.Window, visit func(index int, covered pass.Window)) {
	side := s.Side(node.level - 1)
	inNode, _ := window.Intersect(node.corner, s.Side(node.level))
	var first, last [3]int
	for axis := range 3 {
		first[axis] = (inNode.First[axis] - node.corner[axis]) / side
		last[axis] = (inNode.Last[axis] - node.corner[axis]) / side
	}
	for z := first[2]; z <= last[2]; z++ {
		for y := first[1]; y <= last[1]; y++ {
			for x := first[0]; x <= last[0]; x++ {
				index := x | (y << s.BranchBits) | (z << (2 * s.BranchBits))
				covered, _ := pass.Whole(s.Dims).Intersect(pass.ChildCorner(node.corner, index, s.BranchBits, side), side)
				visit(index, covered)
			}
		}
	}
}

func (g *grafts) addWindow(shape Shape, node *graft, window pass.Window) {
	shape.eachChild(node, window, func(index int, covered pass.Window) {
		if window.Holds(covered) {
			node.replaced[index/childrenPerCell] |= 1 << (index % childrenPerCell)
			return
		}
		g.addWindow(shape, g.childOf(node, index, covered.First), window)
	})
}

// addTop makes a graft of each node below node that is too wide for a scroll to keep.
func (g *grafts) addTop(shape Shape, node *graft) {
	if shape.Side(node.level-1) <= ScrollStep {
		return
	}
	shape.eachChild(node, pass.Whole(shape.Dims), func(index int, covered pass.Window) {
		isReplaced := (node.replaced[index/childrenPerCell]>>(index%childrenPerCell))&1 == 1
		if !isReplaced {
			g.addTop(shape, g.childOf(node, index, covered.First))
		}
	})
}

// childOf returns the graft for a child of node, and makes it if need be.
func (g *grafts) childOf(node *graft, index int, corner volume.Coord) *graft {
	if node.grafted[index] == nil {
		if node.grafted == nil {
			node.grafted = map[int]*graft{}
		}
		node.grafted[index] = &graft{corner: corner, level: node.level - 1}
		g.nodes++
	}
	return node.grafted[index]
}

// describe returns the grafts for the shader, and their levels from the bottom up.
func (g *grafts) describe(shape Shape) (items []spirv.Graft, levels []graftLevel) {
	resultOf := func(node int) uint32 { return uint32(g.start + node*shape.nodeCells()) }

	// Breadth first, so that the results for the children of a cell follow each other.
	queue := append(make([]*graft, 0, g.nodes), g.root)
	for i := 0; i < len(queue); i++ {
		node := queue[i]
		if i == 0 || queue[i-1].level != node.level {
			levels = append(levels, graftLevel{level: node.level, first: len(items)})
		}
		var grafted [mostMaskCells]uint32
		for index := range node.grafted {
			grafted[index/childrenPerCell] |= 1 << (index % childrenPerCell)
		}
		for word := range shape.maskCells() {
			items = append(items, spirv.Graft{
				Corner:      pass.Ints(node.corner),
				Word:        uint32(word),
				Replaced:    node.replaced[word],
				Grafted:     grafted[word],
				FirstResult: resultOf(len(queue)),
				Result:      resultOf(i),
				Children:    resultOf(g.nodes) + uint32(len(items)*shape.cellsOfChildren()),
			})
			for left := grafted[word]; left != 0; left &= left - 1 { // each step clears the lowest bit
				queue = append(queue, node.grafted[word*childrenPerCell+bits.TrailingZeros32(left)])
			}
		}
		levels[len(levels)-1].count += shape.maskCells()
	}
	slices.Reverse(levels)
	return items, levels
}

// lowestScrolledLevel returns the lowest level whose nodes are too wide for a scroll to keep.
func (s Shape) lowestScrolledLevel() int {
	level := 1
	for s.Side(level) <= ScrollStep {
		level++
	}
	return level
}

// ScrolledCells returns about how many cells the grafts of a scroll take.
func (s Shape) ScrolledCells() int {
	level := s.lowestScrolledLevel()
	nodes := 1
	for _, voxels := range s.Dims {
		nodes *= pass.CeilDiv(voxels, s.Side(level))
	}
	return nodes * s.maskCells() * s.cellsOfChildren()
}

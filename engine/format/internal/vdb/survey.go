package vdb

import (
	"maps"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const upperCells = 32 * 32 * 32

// lowerNode is the measure of a lower node, or a tile in its place.
type lowerNode struct {
	leaves, tiles uint16
	leafVoxels    uint32
	isTile        bool
	color         parts.Color // if it is a tile

	offsets [2]struct{ topology, values int64 } // in each grid
}

func (n *lowerNode) isChild() bool { return !n.isTile && n.leaves+n.tiles > 0 }

// survey is what must be known of the parts to give each its places in the file.
type survey struct {
	*parts.Reader
	lowerNodes []*[lowersInPart]lowerNode // for each cube; nil if it is full
	colors     []parts.Color              // for each cube that is full
	first      volume.Coord               // of the box around the voxels
	last       volume.Coord

	roots []root // in the file's order
}

// root is an upper node's space, and the range of cubes that meet it.
type root struct {
	corner     volume.Coord
	first, end int
}

// measure is what one part adds to a survey.
type measure struct {
	lowerNodes  *[lowersInPart]lowerNode
	color       parts.Color
	first, last volume.Coord
}

func newSurvey(r *parts.Reader, albedo *parts.Albedo) (*survey, error) {
	s := &survey{Reader: r, first: nowhere.first, last: nowhere.last}
	err := parts.Map(r, r.Cubes(), func(cube volume.Cube, part *volume.Volume) measure {
		return measurePart(cube, part, albedo)
	}, func(m measure) error {
		s.lowerNodes = append(s.lowerNodes, m.lowerNodes)
		s.colors = append(s.colors, m.color)
		for axis := range 3 {
			s.first[axis] = min(s.first[axis], m.first[axis])
			s.last[axis] = max(s.last[axis], m.last[axis])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	s.findRoots()
	return s, nil
}

// nowhere has the box that OpenVDB gives an empty grid.
var nowhere = measure{
	first: volume.Coord{math.MaxInt32, math.MaxInt32, math.MaxInt32},
	last:  volume.Coord{math.MinInt32, math.MinInt32, math.MinInt32},
}

func measurePart(cube volume.Cube, part *volume.Volume, albedo *parts.Albedo) measure {
	m := nowhere
	for block := range part.Blocks() {
		m.extend(block)
	}
	row, full := parts.FullRow(part, cube)
	if full {
		if albedo != nil {
			m.color = albedo.Of(row)
		}
		return m
	}
	l := sortLeaves(part, albedo)
	defer l.release()
	m.lowerNodes = new([lowersInPart]lowerNode)
	for i := range m.lowerNodes {
		m.lowerNodes[i].count(&l.cells[i])
	}
	return m
}

// count counts the tiles and leaves in cells. If all are tiles of one colour, n
// becomes a tile itself.
func (n *lowerNode) count(cells *[lowerCells]cell) {
	n.isTile = true
	n.color = cells[0].color
	for _, c := range cells {
		n.isTile = n.isTile && c.isTile && c.color == n.color
		if c.isTile {
			n.tiles++
		} else if c.voxels > 0 {
			n.leaves++
			n.leafVoxels += uint32(c.voxels)
		}
	}
}

// firstLayer holds the cells of a block that have index 0 on each axis.
var firstLayer = [3]uint64{0x1111_1111_1111_1111, 0x000f_000f_000f_000f, 0xffff}

// extend grows the box of m to hold the voxels of block.
func (m *measure) extend(block volume.Block) {
	side := block.Size / 4
	for axis, low := range block.Min {
		if low >= m.first[axis] && low+block.Size-1 <= m.last[axis] {
			continue
		}
		for layer := range 4 {
			cellsInLayer := firstLayer[axis] << (layer << (2 * axis))
			if block.Mask&cellsInLayer != 0 {
				m.first[axis] = min(m.first[axis], low+layer*side)
				m.last[axis] = max(m.last[axis], low+(layer+1)*side-1)
			}
		}
	}
}

func (s *survey) findRoots() {
	roots := map[volume.Coord]root{}
	for i, cube := range s.Cubes() {
		for corner := range corners(cube, upperSide) {
			r, found := roots[corner]
			if !found {
				r = root{corner: corner, first: i}
			}
			r.end = i + 1
			roots[corner] = r
		}
	}
	s.roots = slices.SortedFunc(maps.Values(roots), func(a, b root) int {
		return slices.Compare(a.corner[:], b.corner[:])
	})
}

// corners yields the corners of the aligned cubes of the given side that meet cube,
// with z changing fastest.
func corners(cube volume.Cube, side int) func(yield func(volume.Coord) bool) {
	return func(yield func(volume.Coord) bool) {
		low := parts.Around(cube.Min, side).Min
		across := max(cube.Size/side, 1)
		for x := range across {
			for y := range across {
				for z := range across {
					if !yield(volume.Coord{low[0] + x*side, low[1] + y*side, low[2] + z*side}) {
						return
					}
				}
			}
		}
	}
}

func (s *survey) isTile(r root) bool { return s.Cubes()[r.first].Size >= upperSide }

// fillCells sets each of cells to what lies in that cell of the upper node r, or to nil.
func (s *survey) fillCells(cells *[upperCells]*lowerNode, r root) {
	clear(cells[:])
	for i := r.first; i < r.end; i++ {
		tile := &lowerNode{isTile: true, color: s.colors[i]}
		next := 0
		for c := range corners(s.Cubes()[i], lowerSide) {
			n := tile
			if s.lowerNodes[i] != nil {
				n = &s.lowerNodes[i][next]
				next++
			}
			cells[upperCellAt(c)] = n
		}
	}
}

// upperCellAt returns which cell of its upper node holds the voxel c.
func upperCellAt(c volume.Coord) int {
	// An upper node is 32 cells of 128 voxels wide.
	x := (c[0] >> 7) & 31
	y := (c[1] >> 7) & 31
	z := (c[2] >> 7) & 31
	return (x << 10) | (y << 5) | z
}

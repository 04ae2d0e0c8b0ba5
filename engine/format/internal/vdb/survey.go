package vdb

import (
	"maps"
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

// measure is a part's share of a survey.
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
		s.lowerNodes, s.colors = append(s.lowerNodes, m.lowerNodes), append(s.colors, m.color)
		for a := range 3 {
			s.first[a], s.last[a] = min(s.first[a], m.first[a]), max(s.last[a], m.last[a])
		}
		return nil
	})
	s.findRoots()
	return s, err
}

// nowhere has the box that OpenVDB gives an empty grid.
var nowhere = measure{first: volume.Coord{1<<31 - 1, 1<<31 - 1, 1<<31 - 1}, last: volume.Coord{-1 << 31, -1 << 31, -1 << 31}}

func measurePart(cube volume.Cube, part *volume.Volume, albedo *parts.Albedo) measure {
	m := nowhere
	for block := range part.Blocks() {
		m.extend(block)
	}
	if row, full := parts.FullRow(part, cube); full {
		if albedo != nil {
			m.color = albedo.Of(row)
		}
		return m
	}
	l := sortLeaves(part, albedo)
	defer l.release()
	m.lowerNodes = new([lowersInPart]lowerNode)
	for i := range m.lowerNodes {
		n, cells := &m.lowerNodes[i], &l.cells[i]
		n.isTile, n.color = true, cells[0].color
		for _, c := range cells {
			if n.isTile = n.isTile && c.isTile && c.color == n.color; c.isTile {
				n.tiles++
			} else if c.voxels > 0 {
				n.leaves, n.leafVoxels = n.leaves+1, n.leafVoxels+uint32(c.voxels)
			}
		}
	}
	return m
}

// firstLayer holds the cells of a block that have index 0 on each axis.
var firstLayer = [3]uint64{0x1111_1111_1111_1111, 0x000f_000f_000f_000f, 0xffff}

func (m *measure) extend(block volume.Block) {
	side := block.Size / 4
	for a, low := range block.Min {
		if low >= m.first[a] && low+block.Size-1 <= m.last[a] {
			continue
		}
		for layer := range 4 {
			if block.Mask&(firstLayer[a]<<(layer<<(2*a))) != 0 {
				m.first[a], m.last[a] = min(m.first[a], low+layer*side), max(m.last[a], low+(layer+1)*side-1)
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
	s.roots = slices.SortedFunc(maps.Values(roots), func(a, b root) int { return slices.Compare(a.corner[:], b.corner[:]) })
}

// corners yields the aligned cubes of a side that meet cube, with z changing fastest.
func corners(cube volume.Cube, side int) func(yield func(volume.Coord) bool) {
	return func(yield func(volume.Coord) bool) {
		low, across := parts.Around(cube.Min, side).Min, max(cube.Size/side, 1)
		for i := range across * across * across {
			if !yield(volume.Coord{low[0] + i/across/across*side, low[1] + i/across%across*side, low[2] + i%across*side}) {
				return
			}
		}
	}
}

func (s *survey) isTile(r root) bool { return s.Cubes()[r.first].Size >= upperSide }

// fillCells finds what lies in each of an upper node's cells, or nil.
func (s *survey) fillCells(cells *[upperCells]*lowerNode, r root) {
	clear(cells[:])
	for i := r.first; i < r.end; i++ {
		tile, next := &lowerNode{isTile: true, color: s.colors[i]}, 0
		for c := range corners(s.Cubes()[i], lowerSide) {
			n := tile
			if s.lowerNodes[i] != nil {
				n, next = &s.lowerNodes[i][next], next+1
			}
			cells[c[0]>>7&31<<10|c[1]>>7&31<<5|c[2]>>7&31] = n
		}
	}
}

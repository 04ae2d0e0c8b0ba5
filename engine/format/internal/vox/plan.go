package vox

import (
	"fmt"
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// tile is a part's cube, cut off at the grid's far sides. It becomes a shape.
type tile struct{ box }

func tileOf(cube volume.Cube, grid volume.Grid) (t tile) {
	t.low = cube.Min
	for a := range 3 {
		t.high[a] = min(t.low[a]+modelSide, grid.Dims[a])
	}
	return t
}

func (t tile) size() cell {
	return cell{t.high[0] - t.low[0], t.high[2] - t.low[2], t.high[1] - t.low[1]}
}

// translation returns where the tile's pivot goes, if the grid starts at gridLow.
func (t tile) translation(gridLow volume.Coord) string {
	first := toCell(volume.Coord{gridLow[0] + t.low[0], gridLow[1] + t.low[1], gridLow[2] + t.high[2] - 1})
	p := pivot(t.size())
	return fmt.Sprint(first[0]+p[0], first[1]+p[1], first[2]+p[2])
}

// plan numbers the models: first those with voxels, frame by frame, and then an
// empty one for each tile that has no voxels in some frame.
type plan struct {
	grid       volume.Grid
	tiles      []tile
	models     map[tile][]int // by frame
	fullModels int
	emptied    []tile
}

func newPlan(frames []*parts.Reader) *plan {
	const none = -1
	p := &plan{grid: frames[0].Grid(), models: map[tile][]int{}}
	modelsOf := func(cube volume.Cube) []int {
		t := tileOf(cube, p.grid)
		if p.models[t] == nil {
			p.models[t] = slices.Repeat([]int{none}, len(frames))
		}
		return p.models[t]
	}
	for frame, r := range frames {
		for _, cube := range r.SmallCubes() {
			modelsOf(cube)[frame] = p.fullModels
			p.fullModels++
		}
	}
	if p.fullModels == 0 {
		modelsOf(volume.Cube{}) // readers expect a model
	}
	p.tiles = slices.SortedFunc(maps.Keys(p.models), func(a, b tile) int { return a.low.Compare(b.low) })
	for _, t := range p.tiles {
		models := p.models[t]
		if !slices.Contains(models, none) {
			continue
		}
		for frame, model := range models {
			if model == none {
				models[frame] = p.fullModels + len(p.emptied)
			}
		}
		p.emptied = append(p.emptied, t)
	}
	return p
}

// trailer returns what follows the models with voxels: the empty ones, the graph,
// one of MagicaVoxel's layers, and the palette.
func (p *plan) trailer(colors []parts.Color) encoder {
	const (
		groupID = 1
		layerID = 0
		none    = -1
	)
	var e encoder
	for _, t := range p.emptied {
		e.modelHeader(t.size(), 0)
	}
	// Under the root's group, each tile has a transform and then a shape.
	transforms := make([]int, len(p.tiles))
	for i := range transforms {
		transforms[i] = groupID + 1 + 2*i
	}
	e.transform(rootID, groupID, none, []string{gridKey, formatGrid(p.grid)}, nil)
	e.group(groupID, transforms...)
	for i, id := range transforms {
		shapeID := id + 1
		translation := p.tiles[i].translation(gridBox(p.grid.Dims).low)
		e.transform(id, shapeID, layerID, nil, []string{"_t", translation})
		e.shape(shapeID, p.models[p.tiles[i]]...)
	}
	e.chunk("LAYR", func() {
		e.ints(layerID)
		e.dict()
		e.ints(none)
	})
	e.palette(colors)
	return e
}

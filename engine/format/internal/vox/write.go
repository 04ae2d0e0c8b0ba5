package vox

import (
	"fmt"
	"io"
	"math"

	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	// MagicaVoxel's world is this many voxels wide and deep, and this many high.
	worldSide, worldHeight = 2000, 1000

	maxFileSize = math.MaxInt32 // sizes are stored as int32
	batchSize   = 1 << 16       // bytes that are written at a time
	colourIndex = 1
)

var defaultColour = [4]byte{200, 200, 200, 255}

// tile is an aligned cube of the grid, cut off at its far sides. It becomes a model.
type tile struct {
	box
	voxels int
}

// Write streams v to w. The bytes depend on v alone.
func Write(w io.Writer, v *volume.Volume, warn func(string)) error {
	tooLarge := fmt.Errorf("%d voxels do not fit in the 2 GiB that a .vox can hold: lower the resolution, or write a .npz", v.Count())
	if v.Count() > maxFileSize/voxelBytes {
		return tooLarge
	}
	tiles := findTiles(v)
	trailer := encodeTrailer(v.Grid(), tiles)
	size := len(tiles)*modelHeaderSize + int(v.Count())*voxelBytes + len(trailer)
	if size > maxFileSize {
		return tooLarge
	}
	if dims := v.Grid().Dims; max(dims[0], dims[2]) > worldSide || dims[1] > worldHeight {
		warn(fmt.Sprintf("the grid is %dx%dx%d, and MagicaVoxel shows at most %dx%dx%d: the file holds every voxel, but lower the resolution to see them all there",
			dims[0], dims[1], dims[2], worldSide, worldHeight, worldSide))
	}

	e := append(make(encoder, 0, batchSize+modelHeaderSize+voxelBytes), magic...)
	e.ints(version)
	e.header("MAIN", 0, size)
	if v.Count() == 0 {
		e.modelHeader(tiles[0].size(), 0)
	}
	var current tile
	for c := range v.Voxels() {
		if current.voxels == 0 {
			current, tiles = tiles[0], tiles[1:]
			e.modelHeader(current.size(), current.voxels)
		}
		current.voxels--
		e = append(e, byte(c[0]-current.low[0]), byte(current.high[2]-1-c[2]), byte(c[1]-current.low[1]), colourIndex)
		if len(e) >= batchSize {
			if _, err := w.Write(e); err != nil {
				return err
			}
			e = e[:0]
		}
	}
	_, err := w.Write(append(e, trailer...))
	return err
}

// findTiles returns the tiles that have voxels, or one that has none, as readers
// expect a model. The side of a tile is a power of 4, so its voxels come in one
// run; and a block larger than a tile has more voxels than a file can hold.
func findTiles(v *volume.Volume) []tile {
	var tiles []tile
	for block := range v.Blocks() {
		if b := tileAround(block.Min, v.Grid()); len(tiles) == 0 || tiles[len(tiles)-1].box != b {
			tiles = append(tiles, tile{box: b})
		}
		tiles[len(tiles)-1].voxels += int(block.Count())
	}
	if len(tiles) == 0 {
		return []tile{{box: tileAround(volume.Coord{}, v.Grid())}}
	}
	return tiles
}

func tileAround(c volume.Coord, grid volume.Grid) (b box) {
	for a := range 3 {
		b.low[a] = c[a] &^ (modelSide - 1)
		b.high[a] = min(b.low[a]+modelSide, grid.Dims[a])
	}
	return b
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

// encodeTrailer returns what follows the models: the graph, a layer and the palette.
func encodeTrailer(grid volume.Grid, tiles []tile) encoder {
	const groupID, layer, none = 1, 0, -1
	transforms := make([]int, len(tiles))
	for i := range tiles {
		transforms[i] = groupID + 1 + 2*i
	}

	var e encoder
	e.transform(rootID, groupID, none, []string{gridKey, formatGrid(grid)}, nil)
	e.group(groupID, transforms...)
	for model, id := range transforms {
		e.transform(id, id+1, layer, nil, []string{"_t", tiles[model].translation(gridBox(grid.Dims).low)})
		e.shape(id+1, model)
	}
	e.chunk("LAYR", func() {
		e.ints(layer)
		e.dict()
		e.ints(none)
	})
	e.chunk("RGBA", func() {
		for range 256 {
			e = append(e, defaultColour[:]...)
		}
	})
	return e
}

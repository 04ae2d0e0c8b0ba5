package faces

import (
	"math"
	"sync"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// cubeMesh is the visible faces of the voxels in one cube.
type cubeMesh struct {
	quads  []quad
	voxels int64
}

// mesher finds one cube's quads.
type mesher struct {
	*mesh
	part  *volume.Volume
	quads []quad

	// The layers of a part across one axis, between the nearest of its neighbours'.
	layers [1 + volume.PartSize + 1]plane
	used   [1 + volume.PartSize + 1]bool
	colors [volume.PartSize][volume.PartSize]parts.Color
}

var spareMeshers = sync.Pool{New: func() any { return new(mesher) }}

func (m *mesh) meshCube(index int) (cubeMesh, error) {
	cube := m.Cubes()[index]
	part, err := m.Part(cube)
	if err != nil {
		return cubeMesh{}, err
	}
	w := spareMeshers.Get().(*mesher)
	defer func() {
		w.mesh, w.part, w.quads = nil, nil, nil
		spareMeshers.Put(w)
	}()
	w.mesh, w.part = m, part
	_, full := parts.FullRow(part, cube)
	for axis := uint8(0); axis < 3 && err == nil; axis++ {
		if !full {
			err = w.meshLayers(cube, axis)
		} else if err = w.meshFullSide(cube, side{axis, false}); err == nil {
			err = w.meshFullSide(cube, side{axis, true})
		}
	}
	return cubeMesh{w.quads, part.Count()}, err
}

// beyond returns the cube on one side of another, and the source's cubes that meet it.
func (m *mesh) beyond(cube volume.Cube, s side) (volume.Cube, []volume.Cube) {
	if cube.Min[s.axis] -= cube.Size; s.upper {
		cube.Min[s.axis] += 2 * cube.Size
	}
	if !m.Grid().Contains(cube.Min) {
		return cube, nil
	}
	first, end := parts.Overlapping(m.Cubes(), cube)
	return cube, m.Cubes()[first:end]
}

// outermost returns the layer of a part at one of its sides, and the one beyond it.
func outermost(s side) (inner, outer int) {
	if s.upper {
		return volume.PartSize, volume.PartSize + 1
	}
	return 1, 0
}

func (w *mesher) meshLayers(cube volume.Cube, axis uint8) error {
	defer w.clearLayers()
	w.paint(w.part, cube, side{axis: axis})
	for _, s := range []side{{axis, false}, {axis, true}} {
		inner, outer := outermost(s)
		if w.used[inner] {
			if err := w.paintNeighbor(cube, s); err != nil {
				return err
			}
		}
		for layer := 1; layer <= volume.PartSize; layer++ {
			if w.used[layer] {
				w.merge(w.layers[layer].without(&w.layers[layer+outer-inner]), cube, s, layer)
			}
		}
	}
	return nil
}

// meshFullSide splits a side of a full cube only where something lies beyond it.
func (w *mesher) meshFullSide(cube volume.Cube, s side) error {
	_, beyond := w.beyond(cube, s)
	switch {
	case len(beyond) == 0:
		if s.upper {
			cube.Min[s.axis] += cube.Size - 1
		}
		w.addQuad(cube.Min, s, cube.Size, cube.Size, w.colorAt(cube.Min))
	case beyond[0].Size >= max(cube.Size, 4*volume.PartSize): // it is full
	case cube.Size > volume.PartSize:
		for cell := range 64 {
			if layer := cell >> (2 * s.axis) & 3; layer == 0 && !s.upper || layer == 3 && s.upper {
				if err := w.meshFullSide(parts.Child(cube, cell), s); err != nil {
					return err
				}
			}
		}
	default:
		defer w.clearLayers()
		if err := w.paintNeighbor(cube, s); err != nil {
			return err
		}
		inner, outer := outermost(s)
		var all plane
		all.fill(0, 0, volume.PartSize)
		w.merge(all.without(&w.layers[outer]), cube, s, inner)
	}
	return nil
}

func (w *mesher) paintNeighbor(cube volume.Cube, s side) error {
	neighbor, beyond := w.beyond(cube, s)
	if len(beyond) == 0 {
		return nil
	}
	part, err := w.Part(neighbor)
	if err == nil {
		w.paint(part, cube, s)
	}
	return err
}

// paint sets those of a part's voxels that lie in the layers of cube.
func (w *mesher) paint(part *volume.Volume, cube volume.Cube, s side) {
	across, u, v := s.axes()
	for block := range part.Blocks() {
		first := block.Min[across] - cube.Min[across] + 1
		low, end := max(first, 0), min(first+block.Size, len(w.layers))
		column, row := block.Min[u]-cube.Min[u], block.Min[v]-cube.Min[v]
		for layer := low; layer < end; layer++ {
			if w.used[layer] = true; block.Mask == math.MaxUint64 {
				w.layers[layer].fill(column, row, block.Size)
				continue
			}
			for r := range 4 {
				line := block.Mask >> ((layer-first)<<(2*across) | r<<(2*v))
				step := 1 << (2 * u)
				line = line&1 | line>>step&1<<1 | line>>(2*step)&1<<2 | line>>(3*step)&1<<3
				w.layers[layer][row+r][column/64] |= line << (column % 64)
			}
		}
	}
}

func (w *mesher) clearLayers() {
	for layer, used := range w.used {
		if used {
			w.layers[layer], w.used[layer] = plane{}, false
		}
	}
}

func (w *mesher) colorAt(c volume.Coord) parts.Color {
	if w.albedo == nil {
		return 0
	}
	return w.albedo.Of(w.part.Row(c[0], c[1], c[2]))
}

// addQuad takes the least of the voxels whose faces it joins.
func (w *mesher) addQuad(c volume.Coord, s side, width, height int, color parts.Color) {
	if s.upper {
		c[s.axis]++
	}
	w.quads = append(w.quads, quad{[3]int32{int32(c[0]), int32(c[1]), int32(c[2])}, color, s, uint16(width - 1), uint16(height - 1)})
}

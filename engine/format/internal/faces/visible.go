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

	// The layers of a part across one axis. The first and the last are the nearest
	// layers of its two neighbours.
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
	defer w.release()
	w.mesh = m
	w.part = part

	meshAxis := w.meshLayers
	if _, full := parts.FullRow(part, cube); full {
		meshAxis = w.meshFullSides
	}
	for axis := range uint8(3) {
		if err := meshAxis(cube, axis); err != nil {
			return cubeMesh{}, err
		}
	}
	return cubeMesh{quads: w.quads, voxels: part.Count()}, nil
}

// release returns w to the pool, without what it must not keep in memory.
func (w *mesher) release() {
	w.mesh = nil
	w.part = nil
	w.quads = nil
	spareMeshers.Put(w)
}

// beyond returns the neighbour of cube on side s, and the source's cubes that overlap it.
func (m *mesh) beyond(cube volume.Cube, s side) (volume.Cube, []volume.Cube) {
	neighbor := cube
	if s.upper {
		neighbor.Min[s.axis] += cube.Size
	} else {
		neighbor.Min[s.axis] -= cube.Size
	}
	if !m.Grid().Contains(neighbor.Min) {
		return neighbor, nil
	}
	first, end := parts.Overlapping(m.Cubes(), neighbor)
	return neighbor, m.Cubes()[first:end]
}

// outermost returns the layer of a part at one of its sides, and the one beyond it.
func outermost(s side) (inner, outer int) {
	if s.upper {
		return volume.PartSize, volume.PartSize + 1
	}
	return 1, 0
}

// meshLayers adds the quads that face either way along axis. A face is visible where
// its layer has a voxel and the next layer has none.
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
		outwards := outer - inner
		for layer := 1; layer <= volume.PartSize; layer++ {
			if w.used[layer] {
				w.merge(w.layers[layer].without(&w.layers[layer+outwards]), cube, s, layer)
			}
		}
	}
	return nil
}

// meshFullSides is meshLayers for a cube that is full of one value.
func (w *mesher) meshFullSides(cube volume.Cube, axis uint8) error {
	if err := w.meshFullSide(cube, side{axis, false}); err != nil {
		return err
	}
	return w.meshFullSide(cube, side{axis, true})
}

// meshFullSide adds the quads on side s of a full cube. It splits the side only
// where something lies beyond it.
func (w *mesher) meshFullSide(cube volume.Cube, s side) error {
	_, beyond := w.beyond(cube, s)
	switch {
	case len(beyond) == 0:
		corner := cube.Min
		if s.upper {
			corner[s.axis] += cube.Size - 1
		}
		w.addQuad(corner, s, cube.Size, cube.Size, w.colorAt(corner))
		return nil
	case beyond[0].Size >= max(cube.Size, 4*volume.PartSize):
		return nil // a cube that is larger than a part is full, and hides the whole side
	case cube.Size > volume.PartSize:
		return w.meshChildrenAtSide(cube, s)
	}
	defer w.clearLayers()
	if err := w.paintNeighbor(cube, s); err != nil {
		return err
	}
	inner, outer := outermost(s)
	var all plane
	all.fill(0, 0, volume.PartSize)
	w.merge(all.without(&w.layers[outer]), cube, s, inner)
	return nil
}

// meshChildrenAtSide calls meshFullSide for the 16 children of cube that touch side s.
func (w *mesher) meshChildrenAtSide(cube volume.Cube, s side) error {
	atSide := 0
	if s.upper {
		atSide = 3
	}
	for cell := range 64 {
		alongAxis := (cell >> (2 * s.axis)) & 3
		if alongAxis != atSide {
			continue
		}
		if err := w.meshFullSide(parts.Child(cube, cell), s); err != nil {
			return err
		}
	}
	return nil
}

// paintNeighbor fills the layer just beyond side s of cube.
func (w *mesher) paintNeighbor(cube volume.Cube, s side) error {
	neighbor, beyond := w.beyond(cube, s)
	if len(beyond) == 0 {
		return nil
	}
	part, err := w.Part(neighbor)
	if err != nil {
		return err
	}
	w.paint(part, cube, s)
	return nil
}

// paint sets those of a part's voxels that lie in the layers of cube.
func (w *mesher) paint(part *volume.Volume, cube volume.Cube, s side) {
	across, u, v := s.axes()
	for block := range part.Blocks() {
		first := block.Min[across] - cube.Min[across] + 1
		end := min(first+block.Size, len(w.layers))
		column := block.Min[u] - cube.Min[u]
		row := block.Min[v] - cube.Min[v]
		for layer := max(first, 0); layer < end; layer++ {
			w.used[layer] = true
			if block.Mask == math.MaxUint64 {
				w.layers[layer].fill(column, row, block.Size)
				continue
			}
			// A cell's number in a brick's mask has two bits for each axis.
			for r := range volume.BrickSize {
				firstCell := ((layer - first) << (2 * across)) | (r << (2 * v))
				line := gatherLine(block.Mask>>firstCell, 1<<(2*u))
				w.layers[layer][row+r][column/64] |= line << (column % 64)
			}
		}
	}
}

// gatherLine returns bits 0, step, 2*step and 3*step of mask, side by side.
func gatherLine(mask uint64, step int) uint64 {
	return (mask & 1) |
		(((mask >> step) & 1) << 1) |
		(((mask >> (2 * step)) & 1) << 2) |
		(((mask >> (3 * step)) & 1) << 3)
}

func (w *mesher) clearLayers() {
	for layer, used := range w.used {
		if used {
			w.layers[layer] = plane{}
			w.used[layer] = false
		}
	}
}

func (w *mesher) colorAt(c volume.Coord) parts.Color {
	if w.albedo == nil {
		return 0
	}
	return w.albedo.Of(w.part.Row(c[0], c[1], c[2]))
}

// addQuad adds a quad on side s of width by height voxels, of which c is the least.
func (w *mesher) addQuad(c volume.Coord, s side, width, height int, color parts.Color) {
	if s.upper {
		c[s.axis]++
	}
	w.quads = append(w.quads, quad{
		corner: [3]int32{int32(c[0]), int32(c[1]), int32(c[2])},
		color:  color,
		side:   s,
		width:  uint16(width - 1),
		height: uint16(height - 1),
	})
}

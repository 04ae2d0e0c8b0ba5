package vdb

import (
	"math"

	"github.com/x448/float16"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	activeValuesOnly = 2 // the compression that leaves out the values of empty cells
	restIsBackground = 0 // the byte before a node's values, under that compression

	halfSize     = 2
	leafMaskSize = leafVoxels / 8
)

// grid is one of the file's grids. All have the same topology. Their values are
// stored as 16-bit floats, which tell all 8-bit colours apart.
type grid struct {
	name, class, valueType string
	components             int
}

var halfOne = float16.Fromfloat32(1).Bits()

// halfLinear holds the linear value of each sRGB component, as a 16-bit float.
var halfLinear = func() (table [256]uint16) {
	for i := range table {
		table[i] = float16.Fromfloat32(float32(parts.Linear(uint8(i)))).Bits()
	}
	return table
}()

func (g *grid) isDensity() bool { return g.components == 1 }

func (g *grid) appendValue(data []byte, c parts.Color) []byte {
	if g.isDensity() {
		return le.AppendUint16(data, halfOne)
	}
	red := halfLinear[uint8(c)]
	green := halfLinear[uint8(c>>8)]
	blue := halfLinear[uint8(c>>16)]
	return append(data, byte(red), byte(red>>8), byte(green), byte(green>>8), byte(blue), byte(blue>>8))
}

// appendRootValue appends a value as the root stores it, in 32-bit floats.
func (g *grid) appendRootValue(data []byte, c parts.Color) []byte {
	for halves := g.appendValue(nil, c); len(halves) > 0; halves = halves[halfSize:] {
		value := float16.Frombits(le.Uint16(halves)).Float32()
		data = le.AppendUint32(data, math.Float32bits(value))
	}
	return data
}

// sizes returns the bytes of a lower node's topology, and of its leaves' values.
func (g *grid) sizes(n *lowerNode) (topology, values int64) {
	const masksSize = 2 * lowerCells / 8 // of the children, and of the tiles
	const flagSize = 1                   // restIsBackground
	valueSize := int64(g.components * halfSize)
	topology = masksSize + flagSize + int64(n.tiles)*valueSize + int64(n.leaves)*leafMaskSize
	values = int64(n.leaves)*(leafMaskSize+flagSize) + int64(n.leafVoxels)*valueSize
	return topology, values
}

// descriptor returns the grid's name and type, and then offsets: where the grid, its
// leaves' values and the next grid start.
func (g *grid) descriptor(offsets [3]int64) []byte {
	const instanceOf = ""
	data := appendTexts(nil, g.name, "Tree_"+g.valueType+"_5_4_3_HalfFloat", instanceOf)
	for _, offset := range offsets {
		data = le.AppendUint64(data, uint64(offset))
	}
	return data
}

// preamble returns the grid's compression, metadata and transform.
func (g *grid) preamble(s *survey) []byte {
	metadata := [][]string{
		{"class", "string", g.class},
		{"file_bbox_max", "vec3i", string(appendInts(nil, s.last[:]...))},
		{"file_bbox_min", "vec3i", string(appendInts(nil, s.first[:]...))},
		{"file_voxel_count", "int64", string(le.AppendUint64(nil, uint64(s.Count())))},
		{"is_saved_as_half_float", "bool", "\x01"},
		{"name", "string", g.name},
	}
	data := appendInts(nil, activeValuesOnly, len(metadata))
	for _, entry := range metadata {
		data = appendTexts(data, entry...)
	}

	// In OpenVDB, a whole index is a voxel's centre.
	data = appendTexts(data, "UniformScaleTranslateMap")
	for _, offset := range s.Grid().Center(volume.Coord{}) {
		data = le.AppendUint64(data, math.Float64bits(offset))
	}
	size := s.Grid().VoxelSize
	// The scale, the voxel size, and the inverse scale: as it is, squared and halved.
	for _, scale := range []float64{size, size, 1 / size, 1 / size / size, 0.5 / size} {
		for range 3 {
			data = le.AppendUint64(data, math.Float64bits(scale))
		}
	}
	return data
}

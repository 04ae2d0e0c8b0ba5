// Package points writes a volume as a binary PLY point cloud: a vertex at each
// voxel's centre, with the channels as its properties.
package points

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/x448/float16"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// maxRounding is how far, in voxels, a centre may move for it to be a float.
const maxRounding = 1.0 / 256

var le = binary.LittleEndian

var propertyTypes = map[volume.Type]string{
	volume.SRGB8:   "uchar",
	volume.Uint32:  "uint",
	volume.Float16: "float",
	volume.Float32: "float",
}

// Write streams the voxels of r to w. The bytes depend on the voxels alone.
func Write(w io.Writer, r *parts.Reader) error {
	if err := r.CheckListable(".ply"); err != nil {
		return err
	}
	grid := r.Grid()
	v := vertex{grid: grid, doubles: parts.Float32Rounding(grid) > maxRounding, taken: map[string]bool{}}
	if v.doubles {
		v.declare("double", "x", "y", "z")
	} else {
		v.declare("float", "x", "y", "z")
	}
	v.declareChannels(r.Layout())
	const header = "ply\n" +
		"format binary_little_endian 1.0\n" +
		"comment voxel_size %v\n" +
		"element vertex %d\n" +
		"%send_header\n"
	_, err := fmt.Fprintf(w, header, grid.VoxelSize, r.Count(), v.properties)
	if err != nil {
		return err
	}
	return r.WriteVoxels(w, v.append)
}

// vertex is how a voxel is written.
type vertex struct {
	grid    volume.Grid
	doubles bool
	albedo  *parts.Albedo
	fields  []field // the other channels

	properties []byte
	taken      map[string]bool
}

// field is where a channel lies in a row.
type field struct {
	start, end int
	halves     bool // PLY has no 16-bit floats
}

// declare adds properties, with underscores after a name that is taken.
func (v *vertex) declare(propertyType string, names ...string) {
	for _, name := range names {
		for v.taken[name] {
			name += "_"
		}
		v.taken[name] = true
		v.properties = fmt.Appendf(v.properties, "property %s %s\n", propertyType, name)
	}
}

// declareChannels starts with those that viewers know by their properties' names.
func (v *vertex) declareChannels(layout volume.Layout) {
	add := func(c volume.Channel, names ...string) {
		_, start, _ := layout.Find(c.Name)
		v.declare(propertyTypes[c.Type], names...)
		end := start + c.Components*c.Type.Bytes()
		v.fields = append(v.fields, field{start: start, end: end, halves: c.Type == volume.Float16})
	}
	v.albedo = parts.FindAlbedo(layout)
	if v.albedo != nil {
		v.declare("uchar", "red", "green", "blue", "alpha")
	}
	normal, _, _ := layout.Find(volume.Normal)
	if normal.Components == 3 {
		add(normal, "nx", "ny", "nz")
	}
	for _, c := range layout {
		switch {
		case c.Name == volume.Albedo && v.albedo != nil, c == normal && c.Components == 3:
			// These are declared above.
		case c.Components == 1:
			add(c, c.Name)
		default:
			names := make([]string, c.Components)
			for i := range names {
				names[i] = c.Name + "_" + strconv.Itoa(i)
			}
			add(c, names...)
		}
	}
}

func (v *vertex) append(data []byte, x, y, z int, row []byte) []byte {
	for _, position := range v.grid.Center(volume.Coord{x, y, z}) {
		if v.doubles {
			data = le.AppendUint64(data, math.Float64bits(position))
		} else {
			data = le.AppendUint32(data, math.Float32bits(float32(position)))
		}
	}
	if v.albedo != nil {
		data = le.AppendUint32(data, uint32(v.albedo.Of(row)))
	}
	for _, f := range v.fields {
		if !f.halves {
			data = append(data, row[f.start:f.end]...)
			continue
		}
		for i := f.start; i < f.end; i += 2 {
			value := float16.Frombits(le.Uint16(row[i:])).Float32()
			data = le.AppendUint32(data, math.Float32bits(value))
		}
	}
	return data
}

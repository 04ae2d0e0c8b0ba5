// Package vox writes and reads a volume as a MagicaVoxel file.
//
// A file holds models of up to 256 voxels a side, and a graph of transforms,
// groups and shapes that places them in a world with Z up. Scenes have Y up, so
// the point (x, y, z) of a scene is (x, -z, y) there: a turn, not a mirroring.
package vox

import "github.com/voxkiln/voxkiln/engine/volume"

const (
	magic           = "VOX "
	version         = 150
	animatedVersion = 200
	frameKey        = "_f" // the attribute that numbers a keyframe
	intSize         = 4
	chunkHeaderSize = 12
	voxelBytes      = 4 // bytes: x, y, z and a colour index
	modelSide       = volume.PartSize
)

// cell is a voxel's index, or a size, on MagicaVoxel's axes.
type cell [3]int

// toCell and toCoord turn the voxel at the origin into its neighbour on the
// negated axis, because an index names a voxel's least corner.
func toCell(c volume.Coord) cell  { return cell{c[0], -1 - c[2], c[1]} }
func toCoord(c cell) volume.Coord { return volume.Coord{c[0], c[2], -1 - c[1]} }

// pivot returns the corner in a model that its transform places.
func pivot(size cell) cell { return cell{size[0] / 2, size[1] / 2, size[2] / 2} }

// box is the voxels from low up to high, which is not included.
type box struct{ low, high volume.Coord }

func (b box) union(c box) box {
	for a := range 3 {
		b.low[a] = min(b.low[a], c.low[a])
		b.high[a] = max(b.high[a], c.high[a])
	}
	return b
}

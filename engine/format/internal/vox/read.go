package vox

import (
	"fmt"
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Read returns the voxels, with their albedo, of all the models that r places in its
// first frame, and the number of frames. r has size bytes, and limit bounds the memory.
// A file that [Write] did not write gets voxels of size 1, on a grid around its models.
func Read(r io.ReaderAt, size int64, limit unpack.Limit) (first *volume.Volume, frames int, err error) {
	data := make([]byte, size)
	if _, err := io.ReadFull(io.NewSectionReader(r, 0, size), data); err != nil {
		return nil, 0, err
	}
	f, err := parse(data)
	if err != nil {
		return nil, 0, err
	}
	first, err = f.volume(limit)
	return first, f.frames, err
}

func (f *file) volume(limit unpack.Limit) (*volume.Volume, error) {
	placements, err := f.placements()
	if err != nil {
		return nil, err
	}
	grid, covered, err := fitGrid(f.grid, f.bounds(placements))
	if err != nil {
		return nil, err
	}

	builder := volume.Builder{Layout: volume.Layout{parts.AlbedoChannel}}
	err = limit.Reserve(&builder, f.countVoxels(placements), func(visit func(volume.Coord)) error {
		return f.eachVoxel(placements, covered.low, func(c volume.Coord, _ []byte) { visit(c) })
	})
	if err != nil {
		return nil, err
	}
	err = f.eachVoxel(placements, covered.low, func(c volume.Coord, color []byte) {
		builder.Set(c[0], c[1], c[2], color...)
	})
	if err != nil {
		return nil, err
	}
	return builder.Volume(grid)
}

func (f *file) countVoxels(placements []placement) (voxels int64) {
	for _, p := range placements {
		voxels += int64(len(f.models[p.model].voxels) / voxelBytes)
	}
	return voxels
}

// eachVoxel visits the placed voxels, on a grid that starts at low in the world.
func (f *file) eachVoxel(placements []placement, low volume.Coord, visit func(c volume.Coord, color []byte)) error {
	for _, p := range placements {
		m := f.models[p.model]
		for voxels := m.voxels; len(voxels) > 0; voxels = voxels[voxelBytes:] {
			local := cell{int(voxels[0]), int(voxels[1]), int(voxels[2])}
			if local[0] >= m.size[0] || local[1] >= m.size[1] || local[2] >= m.size[2] {
				return damaged(fmt.Sprintf("the voxel %v lies outside model %d, of size %v", local, p.model, m.size))
			}
			c := toCoord(p.transform.voxel(local))
			entry := int(voxels[3] - 1) // index 0 wraps around to the palette's last entry
			visit(volume.Coord{c[0] - low[0], c[1] - low[1], c[2] - low[2]}, f.palette[4*entry:][:4])
		}
	}
	return nil
}

// bounds returns the box around the placed models, or one voxel if there are none.
func (f *file) bounds(placements []placement) box {
	bounds := voxelBox(volume.Coord{})
	for i, p := range placements {
		size := f.models[p.model].size
		farCorner := cell{max(size[0]-1, 0), max(size[1]-1, 0), max(size[2]-1, 0)}
		first := voxelBox(toCoord(p.transform.voxel(cell{})))
		last := voxelBox(toCoord(p.transform.voxel(farCorner)))
		if i == 0 {
			bounds = first
		}
		bounds = bounds.union(first).union(last)
	}
	return bounds
}

func voxelBox(c volume.Coord) box { return box{c, volume.Coord{c[0] + 1, c[1] + 1, c[2] + 1}} }

package main

import (
	"fmt"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/volume"
)

type gridJSON struct {
	Origin    [3]float64 `json:"origin"`
	VoxelSize float64    `json:"voxel_size"`
	Dims      [3]int     `json:"dims"`
}

func gridOf(g volume.Grid) gridJSON { return gridJSON{g.Origin, g.VoxelSize, g.Dims} }

func (g gridJSON) dims() string { return fmt.Sprintf("%dx%dx%d", g.Dims[0], g.Dims[1], g.Dims[2]) }

func (g gridJSON) String() string {
	return fmt.Sprintf("%s, voxel size %.6g, origin %s", g.dims(), g.VoxelSize, point(g.Origin))
}

func point(p [3]float64) string { return fmt.Sprintf("(%.7g, %.7g, %.7g)", p[0], p[1], p[2]) }

// summary is the result of one voxelization.
type summary struct {
	Device    string   `json:"device"`
	Grid      gridJSON `json:"grid"`
	Triangles int64    `json:"triangles"`
	Voxels    int64    `json:"voxels"`
	TreeBytes int64    `json:"tree_bytes"`
	Verified  bool     `json:"verified"`
	Outputs   []string `json:"outputs,omitempty"`
	Warnings  []string `json:"warnings"`
}

func summarize(eng *engine.Engine, options engine.Options, r engine.Report) summary {
	return summary{
		Device: eng.Info().Name, Grid: gridOf(r.Grid), Triangles: r.Triangles, Voxels: r.Voxels,
		TreeBytes: r.TreeBytes, Verified: options.Verify, Warnings: append([]string{}, r.Warnings...),
	}
}

func (s summary) table() cli.Table {
	t := cli.Table{
		{"device", s.Device},
		{"grid", s.Grid.String()},
		{"triangles", cli.Count(s.Triangles)},
		{"voxels", cli.Count(s.Voxels)},
		{"tree", cli.Bytes(s.TreeBytes)},
	}
	if s.Verified {
		t.Add("verified", "every voxel matches the CPU reference")
	}
	for _, path := range s.Outputs {
		t.Add("wrote", path)
	}
	return t
}

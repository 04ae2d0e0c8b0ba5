package main

import (
	"fmt"
	"slices"
	"strings"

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

func (g gridJSON) dims() string { return cli.Dims(volume.Grid{Dims: g.Dims}) }

func (g gridJSON) String() string {
	return fmt.Sprintf("%s, voxel size %.6g, origin %s", g.dims(), g.VoxelSize, point(g.Origin))
}

func point(p [3]float64) string { return fmt.Sprintf("(%.7g, %.7g, %.7g)", p[0], p[1], p[2]) }

type channelJSON struct {
	Name       string       `json:"name"`
	Type       volume.Type  `json:"type"`
	Components int          `json:"components"`
	Blend      volume.Blend `json:"blend"`
}

type channelList []channelJSON

func channelsOf(layout volume.Layout) channelList {
	list := channelList{}
	for _, c := range layout {
		list = append(list, channelJSON(c))
	}
	return list
}

func (l channelList) addTo(t *cli.Table) {
	var names []string
	for _, c := range l {
		names = append(names, fmt.Sprintf("%s (%d %s)", c.Name, c.Components, c.Type))
	}
	if len(names) > 0 {
		t.Add("channels", strings.Join(names, ", "))
	}
}

// summary is the result of one voxelization. Of an animation, it has the counts of
// the first frame, and then lists all.
type summary struct {
	Device         string      `json:"device"`
	Grid           gridJSON    `json:"grid"`
	Triangles      int64       `json:"triangles"`
	Voxels         int64       `json:"voxels"`
	EnclosedVolume *float64    `json:"enclosed_volume,omitempty"`
	Channels       channelList `json:"channels"`
	Materials      []string    `json:"materials,omitempty"`
	TreeBytes      int64       `json:"tree_bytes"`
	Tiles          int         `json:"tiles"`
	Submissions    int64       `json:"submissions"`
	Verified       bool        `json:"verified"`
	Sequence       []frameJSON `json:"sequence,omitempty"`
	Outputs        []string    `json:"outputs,omitempty"`
	Hints          []string    `json:"hints,omitempty"`
	Warnings       []string    `json:"warnings"`
}

type frameJSON struct {
	Time   float64 `json:"time"`
	Voxels int64   `json:"voxels"`
}

func summarize(eng *engine.Engine, options engine.Options, layout volume.Layout, r engine.Report) summary {
	s := summary{
		Device:      eng.Info().Name,
		Grid:        gridOf(r.Grid),
		Triangles:   r.Triangles,
		Voxels:      r.Voxels,
		Channels:    channelsOf(layout),
		TreeBytes:   r.TreeBytes,
		Tiles:       r.Tiles,
		Submissions: r.Submissions,
		Verified:    options.Verify,
		Warnings:    []string{},
	}
	s.warn(r.Warnings...)
	if options.Fill != engine.NoFill {
		s.EnclosedVolume = &r.EnclosedVolume
	}
	if _, _, found := layout.Find(volume.Material); found {
		s.Materials = r.Materials
	}
	if r.HasMasks && options.Alpha == "" {
		s.Hints = append(s.Hints, "the scene has alpha masks, as leaves do: --alpha cut leaves out their holes")
	}
	return s
}

// warn adds those of warnings that are new, worded with flags.
func (s *summary) warn(warnings ...string) {
	for _, warning := range cli.NameFlagsInAll(warnings) {
		if !slices.Contains(s.Warnings, warning) {
			s.Warnings = append(s.Warnings, warning)
		}
	}
}

func (s summary) table() cli.Table {
	t := cli.Table{
		{"device", s.Device},
		{"grid", s.Grid.String()},
		{"triangles", cli.Count(s.Triangles)},
		{"voxels", cli.Count(s.Voxels)},
	}
	if s.EnclosedVolume != nil {
		t.Add("enclosed volume", fmt.Sprintf("%.6g", *s.EnclosedVolume))
	}
	s.Channels.addTo(&t)
	t.Add("tree", cli.Bytes(s.TreeBytes))
	if s.Tiles > 1 {
		t.Add("tiles", cli.Count(int64(s.Tiles)))
	}
	if frames := len(s.Sequence); frames > 0 {
		end := s.Sequence[frames-1].Time
		t.Add("frames", fmt.Sprintf("%d, from 0 to %.4g s; the counts are those of the first", frames, end))
	}
	if s.Verified {
		t.Add("verified", "the voxels match the CPU reference")
	}
	addOutputs(&t, s.Outputs)
	for _, hint := range s.Hints {
		t.Add("hint", hint)
	}
	return t
}

// addOutputs adds a row for each of paths, or one row for them all if they are many.
func addOutputs(t *cli.Table, paths []string) {
	const mostListed = 8
	if len(paths) > mostListed {
		paths = []string{fmt.Sprintf("%d files, from %s to %s", len(paths), paths[0], paths[len(paths)-1])}
	}
	for _, path := range paths {
		t.Add("wrote", path)
	}
}

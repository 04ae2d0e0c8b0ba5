package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

// benchResult has the keys of its first run, and then all runs.
type benchResult struct {
	benchRun
	Runs []benchRun `json:"runs"`
}

type benchRun struct {
	summary
	Method     engine.Method `json:"method"`
	Cutoff     float64       `json:"cutoff,omitempty"`
	Rasterized int64         `json:"rasterized_triangles"`
	Fragments  int64         `json:"fragments"`
	Frames     int           `json:"frames"`

	FrameMS     spread             `json:"frame_ms"`
	PassesMS    map[string]float64 `json:"passes_ms"`
	TreeDepthMS []float64          `json:"tree_ms_by_depth"` // to build so many levels

	TrianglesASecond float64 `json:"triangles_per_second"`
	VoxelsASecond    float64 `json:"voxels_per_second"`

	DenseBytes    int64 `json:"dense_bytes"` // at one bit a voxel
	FragmentBytes int64 `json:"fragment_bytes"`
	DeviceBytes   int64 `json:"device_bytes"`

	passes []string // in order
}

type spread struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
}

func spreadOf(times []time.Duration) spread {
	slices.Sort(times)
	ms := func(i int) float64 { return float64(times[i]) / float64(time.Millisecond) }
	return spread{ms(0), (ms((len(times)-1)/2) + ms(len(times)/2)) / 2, ms(len(times) - 1)}
}

func newBenchRun(s summary, method engine.Method, r engine.Report, frames []timedFrame) benchRun {
	dims := r.Grid.Dims
	run := benchRun{
		summary: s, Method: method, Cutoff: r.Cutoff,
		Rasterized: r.Rasterized, Fragments: r.Fragments, Frames: len(frames),
		PassesMS: map[string]float64{}, TreeDepthMS: []float64{},
		DenseBytes: (int64(dims[0])*int64(dims[1])*int64(dims[2]) + 7) / 8, FragmentBytes: r.FragmentBytes, DeviceBytes: r.DeviceBytes,
	}
	walls, passes := make([]time.Duration, len(frames)), map[string][]time.Duration{}
	for i, frame := range frames {
		walls[i] = frame.wall
		for _, pass := range frame.passes {
			if passes[pass.Name] == nil {
				run.passes, passes[pass.Name] = append(run.passes, pass.Name), make([]time.Duration, len(frames))
			}
			passes[pass.Name][i] += pass.Duration
		}
	}
	tree := 0.0
	for _, name := range run.passes {
		if run.PassesMS[name] = spreadOf(passes[name]).Median; strings.HasPrefix(name, "tree ") {
			tree += run.PassesMS[name]
		}
		if strings.HasPrefix(name, "tree level") || name == "tree bricks" {
			run.TreeDepthMS = append(run.TreeDepthMS, tree)
		}
	}
	run.FrameMS = spreadOf(walls)
	seconds := max(run.FrameMS.Median/1000, 1e-9)
	run.TrianglesASecond, run.VoxelsASecond = float64(r.Triangles)/seconds, float64(r.Voxels)/seconds
	return run
}

// table has a column for each run.
func (b benchResult) table() cli.Table {
	t := cli.Table{{"device: " + b.Device}}
	row := func(name string, cell func(benchRun) string) {
		cells := []string{name}
		for _, run := range b.Runs {
			cells = append(cells, cell(run))
		}
		t.Add(cells...)
	}
	ms := func(value float64) string { return fmt.Sprintf("%.2f", value) }
	row("grid", func(r benchRun) string { return r.Grid.dims() })
	row("method", func(r benchRun) string { return string(r.Method) })
	row("cutoff", func(r benchRun) string {
		return dashUnless(r.Cutoff > 0, fmt.Sprintf("%.6g", float64(int64(r.Cutoff*1000))/1000))
	})
	row("triangles", func(r benchRun) string { return cli.Count(r.Triangles) })
	row("  rasterized", func(r benchRun) string { return cli.Count(r.Rasterized) })
	row("voxels", func(r benchRun) string { return cli.Count(r.Voxels) })
	row("verified", func(r benchRun) string { return dashUnless(r.Verified, "yes") })
	row("frame ms, median", func(r benchRun) string { return ms(r.FrameMS.Median) })
	row("  min to max", func(r benchRun) string { return ms(r.FrameMS.Min) + "-" + ms(r.FrameMS.Max) })
	for _, name := range b.passNames() {
		row("  "+name, func(r benchRun) string { return dashUnless(slices.Contains(r.passes, name), ms(r.PassesMS[name])) })
	}
	row("M triangles/s", func(r benchRun) string { return ms(r.TrianglesASecond / 1e6) })
	row("M voxels/s", func(r benchRun) string { return ms(r.VoxelsASecond / 1e6) })
	row("dense bit grid", func(r benchRun) string { return cli.Bytes(r.DenseBytes) })
	row("fragment list", func(r benchRun) string { return cli.Bytes(r.FragmentBytes) })
	row("tree", func(r benchRun) string { return cli.Bytes(r.TreeBytes) })
	row("  bytes a voxel", func(r benchRun) string { return fmt.Sprintf("%.3f", float64(r.TreeBytes)/float64(max(r.Voxels, 1))) })
	row("all on the device", func(r benchRun) string { return cli.Bytes(r.DeviceBytes) })
	return t
}

// passNames merges the runs' lists of passes, keeping the order of each.
func (b benchResult) passNames() []string {
	var names []string
	for _, run := range b.Runs {
		at := 0
		for _, name := range run.passes {
			if found := slices.Index(names, name); found >= 0 {
				at = found
			} else {
				names = slices.Insert(names, at, name)
			}
			at++
		}
	}
	return names
}

func dashUnless(present bool, text string) string {
	if present {
		return text
	}
	return "-"
}

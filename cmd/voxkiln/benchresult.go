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
	TreeDepthMS []float64          `json:"tree_ms_by_depth"` // to build the first 1, 2, ... levels

	Edits []editResult `json:"edits,omitempty"` // with --edit

	TrianglesASecond float64 `json:"triangles_per_second"`
	VoxelsASecond    float64 `json:"voxels_per_second"`

	DenseBytes    int64 `json:"dense_bytes"` // at one bit a voxel
	FragmentBytes int64 `json:"fragment_bytes"`
	DeviceBytes   int64 `json:"device_bytes"`

	passes []string // the keys of PassesMS, in the order in which they ran
}

type spread struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
}

// spreadOf sorts times, and returns their spread in milliseconds.
func spreadOf(times []time.Duration) spread {
	slices.Sort(times)
	ms := func(i int) float64 { return float64(times[i]) / float64(time.Millisecond) }
	last := len(times) - 1
	return spread{
		Min:    ms(0),
		Median: (ms(last/2) + ms(len(times)/2)) / 2,
		Max:    ms(last),
	}
}

func wallSpreadOf(frames []timedFrame) spread {
	walls := make([]time.Duration, len(frames))
	for i, frame := range frames {
		walls[i] = frame.wall
	}
	return spreadOf(walls)
}

func newBenchRun(s summary, method engine.Method, r engine.Report, frames []timedFrame) benchRun {
	frameMS := wallSpreadOf(frames)
	seconds := max(frameMS.Median/1000, 1e-9)
	dims := r.Grid.Dims
	gridVoxels := int64(dims[0]) * int64(dims[1]) * int64(dims[2])

	run := benchRun{
		summary:          s,
		Method:           method,
		Cutoff:           r.Cutoff,
		Rasterized:       r.Rasterized,
		Fragments:        r.Fragments,
		Frames:           len(frames),
		FrameMS:          frameMS,
		TrianglesASecond: float64(r.Triangles) / seconds,
		VoxelsASecond:    float64(r.Voxels) / seconds,
		DenseBytes:       (gridVoxels + 7) / 8,
		FragmentBytes:    r.FragmentBytes,
		DeviceBytes:      r.DeviceBytes,
	}
	run.passes, run.PassesMS = medianPassTimes(frames)
	run.TreeDepthMS = treeTimesByDepth(run.passes, run.PassesMS)
	return run
}

// medianPassTimes returns the passes in the order in which they first ran, and the median
// of the milliseconds that each took in a frame.
func medianPassTimes(frames []timedFrame) (names []string, medianMS map[string]float64) {
	timesByFrame := map[string][]time.Duration{}
	for i, frame := range frames {
		for _, pass := range frame.passes {
			if timesByFrame[pass.Name] == nil {
				names = append(names, pass.Name)
				timesByFrame[pass.Name] = make([]time.Duration, len(frames))
			}
			timesByFrame[pass.Name][i] += pass.Duration
		}
	}
	medianMS = map[string]float64{}
	for name, times := range timesByFrame {
		medianMS[name] = spreadOf(times).Median
	}
	return names, medianMS
}

// treeTimesByDepth returns the milliseconds that the tree's passes had taken when each
// level was finished.
func treeTimesByDepth(passes []string, passMS map[string]float64) []float64 {
	byDepth := []float64{}
	total := 0.0
	for _, name := range passes {
		if strings.HasPrefix(name, "tree ") {
			total += passMS[name]
		}
		if strings.HasPrefix(name, "tree level") || name == "tree bricks" {
			byDepth = append(byDepth, total)
		}
	}
	return byDepth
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
		toThousandths := float64(int64(r.Cutoff*1000)) / 1000
		return dashUnless(r.Cutoff > 0, fmt.Sprintf("%.6g", toThousandths))
	})
	row("triangles", func(r benchRun) string { return cli.Count(r.Triangles) })
	row("  rasterized", func(r benchRun) string { return cli.Count(r.Rasterized) })
	row("voxels", func(r benchRun) string { return cli.Count(r.Voxels) })
	row("verified", func(r benchRun) string { return dashUnless(r.Verified, "yes") })
	row("frame ms, median", func(r benchRun) string { return ms(r.FrameMS.Median) })
	row("  min to max", func(r benchRun) string { return ms(r.FrameMS.Min) + "-" + ms(r.FrameMS.Max) })
	for _, name := range b.passNames() {
		row("  "+name, func(r benchRun) string {
			return dashUnless(slices.Contains(r.passes, name), ms(r.PassesMS[name]))
		})
	}
	row("M triangles/s", func(r benchRun) string { return ms(r.TrianglesASecond / 1e6) })
	row("M voxels/s", func(r benchRun) string { return ms(r.VoxelsASecond / 1e6) })
	row("dense bit grid", func(r benchRun) string { return cli.Bytes(r.DenseBytes) })
	row("fragment list", func(r benchRun) string { return cli.Bytes(r.FragmentBytes) })
	row("tree", func(r benchRun) string { return cli.Bytes(r.TreeBytes) })
	row("  bytes a voxel", func(r benchRun) string {
		return fmt.Sprintf("%.3f", float64(r.TreeBytes)/float64(max(r.Voxels, 1)))
	})
	row("all on the device", func(r benchRun) string { return cli.Bytes(r.DeviceBytes) })
	for i, edit := range b.Edits {
		row(editLabels[edit.Kind], func(r benchRun) string { return r.Edits[i].cell() })
	}
	for _, note := range b.editNotes() {
		t.Add(note)
	}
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

package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

// renderResult has the counts of the first frame, and the rays and the time of all.
type renderResult struct {
	Device        string       `json:"device"`
	Grid          gridJSON     `json:"grid"`
	Voxels        int64        `json:"voxels"`
	View          engine.View  `json:"view"`
	Size          [2]int       `json:"size"`
	Samples       int          `json:"samples"`
	Frames        int          `json:"frames"`
	Rays          int64        `json:"rays"`
	RenderMS      float64      `json:"render_ms"`
	RaysPerSecond float64      `json:"rays_per_second"`
	Casters       []casterJSON `json:"casters,omitempty"`
	Outputs       []string     `json:"outputs"`
	Warnings      []string     `json:"warnings"`
}

// describe returns the result as it is before the first picture.
func (r *rendering) describe(eng *engine.Engine) renderResult {
	o := r.picture.Options
	result := renderResult{
		Device: eng.Info().Name,
		Grid:   gridOf(r.voxels.Grid()),
		View:   cmp.Or(o.View, engine.View(r.picture.ShaderFile), engine.Views()[0]),
		Size:   [2]int{o.Width, o.Height},
	}
	result.Warnings = cli.NameFlagsInAll(slices.Concat(r.voxels.Warnings, r.voxels.Report.Warnings))
	if r.voxels.World != nil {
		result.Voxels = r.voxels.Report.Voxels
		return result
	}
	result.Voxels = r.input.Volume.Count()
	if r.hasVoxelizingFlags() {
		const warning = "the file holds voxels already, so the flags that say how to voxelize have no effect"
		result.Warnings = append(result.Warnings, warning)
	}
	return result
}

func (r *rendering) hasVoxelizingFlags() bool {
	o := r.options
	setsGrid := o.Resolution != 0 || o.VoxelSize != 0 || o.Dims != [3]int{}
	return setsGrid || o.Fill != "" || o.Surface != "" || r.flags.ChoseChannels
}

// add counts one more picture.
func (r *renderResult) add(p *engine.Picture) {
	if r.Frames == 0 {
		r.Casters = castersOf(p)
	}
	r.Frames++
	r.Samples = p.Samples
	r.Rays += p.Rays
	r.RenderMS += 1000 * p.Duration.Seconds()
	r.RaysPerSecond = 1000 * float64(r.Rays) / max(r.RenderMS, 1e-6)
}

func (r renderResult) table() cli.Table {
	t := cli.Table{{"device", r.Device}, {"grid", r.Grid.String()}, {"voxels", cli.Count(r.Voxels)}}
	t.Add("picture", fmt.Sprintf("%s, %dx%d, %d samples a pixel", r.View, r.Size[0], r.Size[1], r.Samples))
	if r.Frames > 1 {
		t.Add("frames", cli.Count(int64(r.Frames)))
	}
	t.Add("render", fmt.Sprintf("%.0f ms, %.2f million camera rays a second", r.RenderMS, r.RaysPerSecond/1e6))
	addCasters(&t, r.Casters)
	addOutputs(&t, r.Outputs)
	return t
}
